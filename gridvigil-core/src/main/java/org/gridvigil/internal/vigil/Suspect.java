package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Archive;
import org.gridvigil.meter.Meter;

/**
 * A meter that is no longer believed. It goes on being compared with the recovered state, which measures the attack
 * and shows its end: a CUSUM runs in reverse, clean against attacked. Frames since that was last zero are held apart,
 * so that clean ones after the end do not dilute the attack's size.
 */
final class Suspect {
    private static final double RELEASE_THRESHOLD = 8;
    /** An attack that pauses for fewer frames than this is still one attack. */
    private static final int MIN_CLEAN_FRAMES = 12;

    private static final int LONGEST_SILENCE = 25;
    private static final double MAX_EVIDENCE_A_FRAME = 2.5;
    /** Even a suspect whose attack has faded to nothing earns this much a clean frame, and so gets out. */
    private static final double MIN_DIVERGENCE = 0.2;
    /** A squared standardised deviation that is attacked whatever the attack was thought to be. */
    private static final double PLAINLY_ATTACKED = 20;

    private static final double BIAS_SQUARED_SIGMAS = 16;
    private static final double JAMMING_EVIDENCE = 7;

    private final List<Rival> rivals = new ArrayList<>();
    private final Moments attacked = new Moments();
    private final Moments pending = new Moments();
    private int meter;
    private long start;
    private long lastAttacked;
    private long lastSeen;
    private long lastHeard;
    private double cleanEvidence;
    private boolean frozen;
    /** The variance that the fit adds for this meter. It moves in steps, since each change costs a new factor. */
    private double allowance;

    Suspect(int meter, long start) {
        this.meter = meter;
        this.start = start;
        lastSeen = start - 1;
        lastHeard = start;
    }

    static Suspect frozen(int meter, long start) {
        Suspect suspect = new Suspect(meter, start);
        suspect.frozen = true;
        return suspect;
    }

    boolean isFrozen() {
        return frozen;
    }

    /** Counts the frames so far as attacked, whatever they looked like: a frozen value can be the true one by chance. */
    void confirm(long frame) {
        cleanEvidence = 0;
        attacked.addAll(pending);
        pending.clear();
        lastAttacked = frame;
    }

    /** Takes the samples from its start until now, judging each by what they all say together. */
    void replay(List<Optional<Sample>> series) {
        Moments all = new Moments();
        series.forEach(sample -> sample.ifPresent(all::add));
        series.forEach(sample -> judge(lastSeen + 1, sample, all));
    }

    /** Takes a frame, unless a replay has covered it. */
    void observe(long frame, Optional<Sample> sample) {
        if (frame > lastSeen) {
            judge(frame, sample, attacked);
        }
    }

    private void judge(long frame, Optional<Sample> reading, Moments attack) {
        lastSeen = frame;
        if (reading.isEmpty()) {
            return;
        }
        lastHeard = frame;
        Sample sample = reading.get();
        pending.add(sample);
        double z = sample.standardised();
        boolean plainly = attacked.count() == 0 || z * z > PLAINLY_ATTACKED;
        cleanEvidence = plainly ? 0 : Math.max(0, cleanEvidence + cleanAgainstAttacked(sample, attack));
        // An attack that changes its form fits neither hypothesis, and must not pass for one that has ended.
        if (cleanEvidence == 0 || (isCleared() && !pending.looksClean())) {
            confirm(frame);
        }
        double wanted = 2 * Math.max(attacked.addedVariance(), 0);
        allowance = wanted > 1.3 * allowance || wanted < allowance / 2 ? wanted : allowance;
    }

    // ln f₀/f₁ with f₁: deviation ~ N(b, V + added + Var b), scatter ~ ρ χ²
    private static double cleanAgainstAttacked(Sample sample, Moments attack) {
        double wider = 1 + (attack.addedVariance() + attack.varianceOfMean()) / sample.variance();
        double shift = attack.mean() / Math.sqrt(sample.variance());
        double z = sample.standardised();
        double ratio = attack.scatterRatio();
        double constant = Math.log(wider) + sample.freedom() * Math.log(ratio);
        double observed = constant + (z - shift) * (z - shift) / wider - z * z - sample.scatter() * (1 - 1 / ratio);
        double expected = constant + (1 + shift * shift) / wider - 1 - sample.freedom() * (1 - 1 / ratio);
        return Math.min(MAX_EVIDENCE_A_FRAME, observed / 2 + Math.max(0, MIN_DIVERGENCE - expected / 2));
    }

    /** A meter that has been switched off is no longer under attack; its silence is an incident of its own. */
    boolean isReleased() {
        return isCleared() || lastSeen - lastHeard >= LONGEST_SILENCE;
    }

    private boolean isCleared() {
        return cleanEvidence >= RELEASE_THRESHOLD && pending.count() >= MIN_CLEAN_FRAMES;
    }

    /** Returns whether its attack seems to be over, so that recent frames say nothing of its guilt. */
    boolean isFading() {
        return cleanEvidence >= RELEASE_THRESHOLD / 2;
    }

    boolean isBiased() {
        return attacked.mean() * attacked.mean() >= BIAS_SQUARED_SIGMAS * attacked.varianceOfMean();
    }

    boolean scattersWithinFrames() {
        return attacked.evidenceOfScatter() >= JAMMING_EVIDENCE;
    }

    /** Returns its weight in the fit: none if it is biased or little is known yet, else less than its noise earns. */
    double weight(double noiseOfMean) {
        if (frozen || attacked.count() == 0 || isBiased() || !(attacked.count() >= 8 || scattersWithinFrames())) {
            return 0;
        }
        double scatterRatio = Math.scalb(2.0, Math.getExponent(attacked.scatterRatio()));
        return 1 / Math.max(noiseOfMean * scatterRatio, noiseOfMean + allowance);
    }

    /** Returns what is done to it, or to a rival if that is the one. */
    Accusation accuse(List<Meter> meters, double ownNoise, Rival accused, int group) {
        if (frozen) {
            return new Accusation(
                    meters.get(meter),
                    Accusation.Type.FROZEN,
                    attacked.mean() * meters.get(meter).base(),
                    0,
                    0);
        }
        double squaredRatio = accused.sizeRatio() * accused.sizeRatio();
        boolean varies = attacked.evidenceOfVarying() >= JAMMING_EVIDENCE;
        boolean scatters = scattersWithinFrames();
        boolean biased = isBiased();
        if (!biased && !varies && !scatters) {
            double ofBias = attacked.mean() * attacked.mean() / attacked.varianceOfMean() / 2;
            biased = !(ofBias < Math.max(attacked.evidenceOfVarying(), attacked.evidenceOfScatter()));
            scatters = !biased && attacked.evidenceOfScatter() > attacked.evidenceOfVarying();
            varies = !biased && !scatters;
        }
        double variance = scatters ? (attacked.scatterRatio() - 1) * ownNoise : varies ? attacked.addedVariance() : 0;
        Meter named = meters.get(accused.meter());
        double bias = attacked.mean() * accused.sizeRatio();
        if (varies && !scatters && attacked.scatterFreedom() > 0) {
            // Steady within each interval and different in the next: false data that keeps changing, not noise.
            double base = named.base();
            return new Accusation(
                    named, Accusation.Type.FDI, bias * base, variance * squaredRatio * base * base, group);
        }
        return Accusation.ofPerUnit(named, biased ? bias : 0, variance * squaredRatio, group);
    }

    /** Counts an earlier attack on the same meter, within the same incident, as part of this one. */
    Suspect including(Suspect earlier) {
        Suspect both = new Suspect(meter, Math.min(start, earlier.start));
        both.attacked.addAll(earlier.attacked);
        both.attacked.addAll(attacked);
        both.setRivals(rivals);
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

    List<Rival> rivals() {
        return rivals;
    }

    void setRivals(List<Rival> newRivals) {
        rivals.clear();
        rivals.addAll(newRivals);
    }

    Suspect archive(Archive archive) {
        archive.keepAll(
                rivals,
                () -> new Rival(0, 0),
                rival -> new Rival(archive.keep(rival.meter()), archive.keep(rival.sizeRatio())));
        attacked.archive(archive);
        pending.archive(archive);
        meter = archive.keep(meter);
        start = archive.keep(start);
        lastAttacked = archive.keep(lastAttacked);
        lastSeen = archive.keep(lastSeen);
        lastHeard = archive.keep(lastHeard);
        frozen = archive.keep(frozen);
        cleanEvidence = archive.keep(cleanEvidence);
        allowance = archive.keep(allowance);
        return this;
    }
}
