package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.CLEAN_SIGMAS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.GROSS_ERROR_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.LOW_NOISE_RATIO;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_FURTHEST_METERS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_MISMATCH_SHARE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_ORDINARY_ERRORS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_MISMATCH_METERS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_MISMATCH_SHARE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_SMALL_GRID_MISMATCH_METERS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_UNNAMED_ALARMS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MISMATCH_QUIET_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.NOISE_LEVEL_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.RELEASE_THRESHOLD;
import static org.gridvigil.internal.vigil.track.TrackingTuning.SAME_ONSET_FRAMES;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Equations;
import org.gridvigil.internal.stats.AlarmEpisode;
import org.gridvigil.internal.vigil.residual.Feedback;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.residual.NormalizedResiduals;
import org.gridvigil.internal.vigil.residual.SteadyError;

/**
 * Finds readings that disagree with the stated noise or grid model from the first frames. That is nearly always a set-up
 * that has not been calibrated, so it gets one incident and one piece of advice, and accuses no meter. The mismatch is then
 * learned as the baseline, and the incident ends. Noise that is far below the stated level gets the advice alone.
 */
final class ModelMismatchDetector {
    private final AlarmEpisode episode = new AlarmEpisode();
    private final Feedback feedback;
    private final MeterTolerances tolerances;
    private final boolean calibrated;
    private final boolean exactModel;
    private final double enoughMeters;

    /** The meters that were furthest off, the furthest first. */
    private final List<Integer> furthest = new ArrayList<>();

    private long key;

    /** The frame from which ordinary errors have been allowed for, and the last in which an error joined the baseline. */
    private long widenedAt;

    private long learnedAt;

    /** The χ² of the first frames, and its degrees of freedom. */
    private double squares;

    private double freedom;
    private boolean advised;
    private Optional<SetupAdvice> advice = Optional.empty();

    ModelMismatchDetector(Setup setup, MeterTolerances tolerances, Feedback feedback) {
        this.tolerances = tolerances;
        this.feedback = feedback;
        calibrated = setup.baseline().isPresent();
        // Under the paper's assumptions, the model has no ordinary errors.
        exactModel = setup.processSigma().isPresent();
        int meters = Equations.metersAmong(setup.meters());
        enoughMeters = Math.min(
                Math.max(MIN_SMALL_GRID_MISMATCH_METERS, MAX_MISMATCH_SHARE * meters),
                Math.max(MIN_MISMATCH_METERS, MIN_MISMATCH_SHARE * meters));
    }

    void beginInterval() {
        advice = Optional.empty();
    }

    boolean isOpen() {
        return episode.isOpen();
    }

    /**
     * Returns whether these suspects have been there from the start, and are either all over the grid or no further off than
     * usual gains and impedances put them.
     */
    boolean explains(List<SuspectSet> sets, NormalizedResiduals residuals) {
        List<SuspectSet> early =
                sets.stream().filter(SuspectSet::beganWithTheData).toList();
        if (widenedAt > 0 || early.isEmpty()) {
            return false;
        }
        int accused = early.stream()
                .flatMap(set -> set.suspects().stream())
                .mapToInt(suspect -> 1 + suspect.alternatives().size())
                .sum();
        if (accused >= enoughMeters || early.stream().anyMatch(SuspectSet::isPlainlyWidespread)) {
            return true;
        }
        // χ² with d degrees of freedom has the mean d and the variance 2d.
        boolean othersMisfit = residuals.chiSquare()
                > residuals.freedom() + CLEAN_SIGMAS * Math.sqrt(2 * residuals.freedom()) + 2 * RELEASE_THRESHOLD;
        return !exactModel && (othersMisfit || early.stream().anyMatch(this::isOrdinary));
    }

    private boolean isOrdinary(SuspectSet set) {
        double[] ordinary = feedback.ordinaryErrors();
        return (set.suspects().isEmpty()
                        && (isOpen() || !tolerances.isOperated() || set.alarms() >= MIN_UNNAMED_ALARMS))
                || set.suspects().stream()
                        .anyMatch(suspect -> suspect.error().kind() == MeterError.Kind.BIAS
                                && Math.abs(suspect.error().mean()) < MAX_ORDINARY_ERRORS * ordinary[suspect.meter()]);
    }

    /** Returns whether the learning still waits for the wrong meters, taps and shunts to be found. */
    boolean isSeekingGrossErrors() {
        return isOpen() && learnedAt == 0;
    }

    /** Goes on with the incident that was taken for an attack. */
    void open(long incidentKey, List<String> tests, long frame) {
        key = incidentKey;
        episode.alarm(frame, 1, tests);
        widen(frame);
        advise(new SetupAdvice(SetupAdvice.Kind.MODEL_MISMATCH, Double.NaN));
    }

    private void widen(long frame) {
        widenedAt = frame;
        feedback.allowOrdinaryErrors();
    }

    /** Returns whether a set of suspects is more of the open mismatch: it has no clean past, or is of ordinary size. */
    boolean covers(SuspectSet set) {
        return isOpen()
                && !set.isSealed()
                && (set.onset() <= Math.max(learnedAt, widenedAt) + SAME_ONSET_FRAMES || isOrdinary(set));
    }

    /**
     * Learns the open mismatch. For its first few frames the search has only to find the meters that are off by more than
     * ordinary errors. If the learning began at once, it would spread their errors over their neighbours.
     */
    void follow(AttackTracker attack, long frame) {
        if (!isOpen()) {
            return;
        }
        if (widenedAt == 0) {
            // The mismatch was opened by a release that did not learn it.
            widen(frame);
        }
        boolean starting = learnedAt == 0 && frame >= widenedAt + GROSS_ERROR_FRAMES;
        List<SuspectSet> ready = attack.sets().stream()
                .filter(set -> covers(set) && (starting || (learnedAt > 0 && frame > set.opened())))
                .toList();
        if (starting || !ready.isEmpty()) {
            List<MeterError> errors = ready.stream()
                    .flatMap(set -> set.suspects().stream())
                    .map(Suspect::error)
                    .toList();
            feedback.learnBaseline(errors.stream()
                    .map(error -> new SteadyError(error.meter(), error.mean(), error.addedVariance()))
                    .toList());
            feedback.forgetBefore(frame + 1);
            errors.stream()
                    .filter(error -> starting)
                    .sorted(Comparator.comparingDouble(
                            error -> -Math.hypot(error.mean(), Math.sqrt(error.addedVariance()))))
                    .limit(MAX_FURTHEST_METERS)
                    .forEach(error -> furthest.add(error.meter()));
            attack.dismiss(ready::contains);
            learnedAt = frame;
        }
        if (learnedAt > 0 && frame - learnedAt >= MISMATCH_QUIET_FRAMES && feedback.isBaselineUsable()) {
            episode.close();
        }
    }

    void noteFit(long frame, NormalizedResiduals residuals) {
        if (frame <= NOISE_LEVEL_FRAMES) {
            squares += residuals.chiSquare();
            freedom += residuals.freedom();
            // One less than a degree of freedom a frame allows for rounding.
            boolean measured = frame == NOISE_LEVEL_FRAMES && freedom >= NOISE_LEVEL_FRAMES - 1;
            if (measured && !calibrated && !tolerances.isRough() && squares < LOW_NOISE_RATIO * freedom) {
                advise(new SetupAdvice(SetupAdvice.Kind.LOW_NOISE, Math.sqrt(squares / freedom)));
            }
        }
    }

    private void advise(SetupAdvice found) {
        advice = advised ? advice : Optional.of(found);
        advised = true;
    }

    Optional<SetupAdvice> advice() {
        return advice;
    }

    Optional<TrackedFindings.Mismatch> finding() {
        return episode.isOpen()
                ? Optional.of(new TrackedFindings.Mismatch(key, episode.tests(), List.copyOf(furthest)))
                : Optional.empty();
    }

    void archive(Archive archive) {
        archive.section("model-mismatch", 2, version -> {
            episode.archive(archive);
            key = archive.keep(key);
            squares = archive.keep(squares);
            freedom = archive.keep(freedom);
            advised = archive.keep(advised);
            if (version >= 2) {
                widenedAt = archive.keep(widenedAt);
                learnedAt = archive.keep(learnedAt);
                archive.keepAll(furthest, () -> 0, meter -> archive.keep((int) meter));
            }
        });
    }
}
