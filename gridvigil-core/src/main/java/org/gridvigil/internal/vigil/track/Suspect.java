package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.FADING_THRESHOLD;
import static org.gridvigil.internal.vigil.track.TrackingTuning.JAMMING_SAFETY_FACTOR;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_CLEAN_EVIDENCE_A_FRAME;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_SILENT_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_BIAS_SQUARED_SIGMAS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_CLEAN_EVIDENCE_A_FRAME;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_CLEAN_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_FRAMES_TO_WEIGH;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_JAMMING_EVIDENCE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.PLAINLY_ATTACKED;
import static org.gridvigil.internal.vigil.track.TrackingTuning.RELEASE_THRESHOLD;
import static org.gridvigil.internal.vigil.track.TrackingTuning.WEIGHT_FALL_STEP;
import static org.gridvigil.internal.vigil.track.TrackingTuning.WEIGHT_RISE_STEP;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.vigil.identify.Alternative;
import org.gridvigil.internal.vigil.residual.Distrust;
import org.gridvigil.internal.vigil.residual.MeterSample;

/**
 * A meter that is no longer trusted. It is still compared with the recovered state in every frame. That measures the
 * attack, and shows its end: a CUSUM weighs "clean again" against "still attacked". The frames since that CUSUM was last
 * zero are kept apart, so that clean frames after the end do not make the attack seem smaller.
 */
final class Suspect {
    private final List<Alternative> alternatives = new ArrayList<>();
    private final ErrorStatistics attacked = new ErrorStatistics();

    /** The frames that may already be clean. */
    private final ErrorStatistics pending = new ErrorStatistics();

    private int meter;
    private long start;
    private long lastAttacked;

    /** The last frame that it was shown, and the last of those in which it had a reading. */
    private long lastFrame;

    private long lastReading;

    /** The CUSUM, in nats. */
    private double cleanEvidence;

    private boolean frozen;

    /** The variance that a fit adds for this meter. It follows the measured jamming in steps. */
    private double addedVariance;

    Suspect(int meter, long start) {
        this.meter = meter;
        this.start = start;
        lastFrame = start - 1;
        lastReading = start;
    }

    static Suspect frozen(int meter, long start) {
        Suspect suspect = new Suspect(meter, start);
        suspect.frozen = true;
        return suspect;
    }

    /** Returns a suspect that has seen the samples from its start until now, each judged by what they all say together. */
    static Suspect measured(int meter, long start, List<Optional<MeterSample>> samples) {
        Suspect suspect = new Suspect(meter, start);
        ErrorStatistics all = new ErrorStatistics();
        samples.forEach(sample -> sample.ifPresent(all::add));
        samples.forEach(sample -> suspect.judge(suspect.lastFrame + 1, sample, all));
        return suspect;
    }

    /** Takes a frame, unless it has seen that one already. */
    void observe(long frame, Optional<MeterSample> sample) {
        if (frame > lastFrame) {
            judge(frame, sample, attacked);
        }
    }

    /** Counts all frames so far as attacked, whatever they looked like. A frozen value can be the true one by chance. */
    void confirm(long frame) {
        cleanEvidence = 0;
        attacked.addAll(pending);
        pending.clear();
        lastAttacked = frame;
    }

    private void judge(long frame, Optional<MeterSample> reading, ErrorStatistics attack) {
        lastFrame = frame;
        if (reading.isEmpty()) {
            return;
        }
        lastReading = frame;
        MeterSample sample = reading.get();
        pending.add(sample);
        double z = sample.normalized();
        boolean plainly = attacked.count() == 0 || z * z > PLAINLY_ATTACKED;
        cleanEvidence = plainly ? 0 : Math.max(0, cleanEvidence + cleanAgainstAttacked(sample, attack));
        // An attack that changes its form fits neither hypothesis, and must not pass for one that has ended.
        if (cleanEvidence == 0 || (isCleared() && !pending.looksClean())) {
            confirm(frame);
        }
        double wanted = JAMMING_SAFETY_FACTOR * attacked.addedVariance();
        if (wanted > WEIGHT_RISE_STEP * addedVariance || wanted < addedVariance / WEIGHT_FALL_STEP) {
            addedVariance = wanted;
        }
    }

    // ln f₀/f₁, where f₀ is clean and under f₁ the deviation is N(b, V + added + Var b) and the scatter is ρ χ²
    private static double cleanAgainstAttacked(MeterSample sample, ErrorStatistics attack) {
        double wider = 1 + (attack.addedVariance() + attack.varianceOfMean()) / sample.variance();
        double shift = attack.mean() / Math.sqrt(sample.variance());
        double z = sample.normalized();
        double ratio = attack.scatterRatio();
        double constant = Math.log(wider) + sample.freedom() * Math.log(ratio);
        double observed = constant + (z - shift) * (z - shift) / wider - z * z - sample.scatter() * (1 - 1 / ratio);
        double expectedIfClean = constant + (1 + shift * shift) / wider - 1 - sample.freedom() * (1 - 1 / ratio);
        return Math.min(
                MAX_CLEAN_EVIDENCE_A_FRAME,
                observed / 2 + Math.max(0, MIN_CLEAN_EVIDENCE_A_FRAME - expectedIfClean / 2));
    }

    /** A meter that has been switched off is no longer under attack. Its silence is an incident of its own. */
    boolean isReleased() {
        return isCleared() || lastFrame - lastReading >= MAX_SILENT_FRAMES;
    }

    private boolean isCleared() {
        return cleanEvidence >= RELEASE_THRESHOLD && pending.count() >= MIN_CLEAN_FRAMES;
    }

    /** Returns whether its attack seems to be over. */
    boolean isFading() {
        return cleanEvidence >= FADING_THRESHOLD;
    }

    boolean isFrozen() {
        return frozen;
    }

    boolean isBiased() {
        return attacked.mean() * attacked.mean() >= MIN_BIAS_SQUARED_SIGMAS * attacked.varianceOfMean();
    }

    boolean scattersWithinFrames() {
        return attacked.evidenceOfScatter() >= MIN_JAMMING_EVIDENCE;
    }

    /** A jammed meter still says something of the state. A frozen or biased one does not, nor one of which little is known. */
    Distrust distrust() {
        if (frozen
                || attacked.count() == 0
                || isBiased()
                || !(attacked.count() >= MIN_FRAMES_TO_WEIGH || scattersWithinFrames())) {
            return Distrust.total(meter);
        }
        // The ratio is rounded up to a power of two, so that the weight seldom changes.
        return new Distrust(meter, Math.scalb(2.0, Math.getExponent(attacked.scatterRatio())), addedVariance);
    }

    /** Returns what is being done to it. If no kind of error is plain yet, the likeliest is taken. */
    MeterError error() {
        if (frozen) {
            return new MeterError(meter, MeterError.Kind.FROZEN, attacked.mean(), 0, 0, List.copyOf(alternatives));
        }
        boolean varies = attacked.evidenceOfVarying() >= MIN_JAMMING_EVIDENCE;
        boolean scatters = scattersWithinFrames();
        boolean biased = isBiased();
        if (!biased && !varies && !scatters) {
            double ofBias = attacked.mean() * attacked.mean() / attacked.varianceOfMean() / 2;
            biased = !(ofBias < Math.max(attacked.evidenceOfVarying(), attacked.evidenceOfScatter()));
            scatters = !biased && attacked.evidenceOfScatter() > attacked.evidenceOfVarying();
            varies = !biased && !scatters;
        }
        boolean changing = varies && !scatters && attacked.scatterFreedom() > 0;
        return new MeterError(
                meter,
                changing ? MeterError.Kind.CHANGING_BIAS : biased ? MeterError.Kind.BIAS : MeterError.Kind.NOISE,
                attacked.mean(),
                varies && !scatters ? attacked.addedVariance() : 0,
                scatters ? attacked.scatterRatio() - 1 : 0,
                List.copyOf(alternatives));
    }

    /** Returns a suspect that also counts an earlier attack on the same meter, within the same incident. */
    Suspect including(Suspect earlier) {
        Suspect both = new Suspect(meter, Math.min(start, earlier.start));
        both.attacked.addAll(earlier.attacked);
        both.attacked.addAll(attacked);
        both.setAlternatives(alternatives);
        both.frozen = frozen || earlier.frozen;
        return both;
    }

    int meter() {
        return meter;
    }

    long start() {
        return start;
    }

    long lastAttacked() {
        return lastAttacked;
    }

    List<Alternative> alternatives() {
        return Collections.unmodifiableList(alternatives);
    }

    void setAlternatives(List<Alternative> others) {
        alternatives.clear();
        alternatives.addAll(others);
    }

    Suspect archive(Archive archive) {
        archive.keepAll(
                alternatives,
                () -> new Alternative(0, 0),
                other -> new Alternative(archive.keep(other.meter()), archive.keep(other.sizeRatio())));
        attacked.archive(archive);
        pending.archive(archive);
        meter = archive.keep(meter);
        start = archive.keep(start);
        lastAttacked = archive.keep(lastAttacked);
        lastFrame = archive.keep(lastFrame);
        lastReading = archive.keep(lastReading);
        frozen = archive.keep(frozen);
        cleanEvidence = archive.keep(cleanEvidence);
        addedVariance = archive.keep(addedVariance);
        return this;
    }
}
