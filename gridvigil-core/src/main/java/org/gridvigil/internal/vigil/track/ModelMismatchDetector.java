package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.LOW_NOISE_RATIO;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_MISMATCH_SHARE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_MISMATCH_METERS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_MISMATCH_SHARE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_SMALL_GRID_MISMATCH_METERS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MISMATCH_QUIET_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.NOISE_LEVEL_FRAMES;

import java.util.List;
import java.util.Optional;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.stats.AlarmEpisode;
import org.gridvigil.internal.vigil.detection.Alarm;
import org.gridvigil.internal.vigil.residual.NormalizedResiduals;

/**
 * Finds readings that disagree with the stated noise or grid model from the first frames. That is nearly always a wrong
 * set-up, so it gets one incident and one piece of advice, and no meter is named for as long as it lasts. Noise that is
 * far below the stated level gets the advice alone.
 */
final class ModelMismatchDetector {
    private final AlarmEpisode episode = new AlarmEpisode();
    private final boolean calibrated;
    private final double enoughMeters;
    private long key;

    /** The χ² of the first frames, and its degrees of freedom. */
    private double squares;

    private double freedom;
    private boolean advised;
    private Optional<SetupAdvice> advice = Optional.empty();

    ModelMismatchDetector(int meters, boolean calibrated) {
        this.calibrated = calibrated;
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

    /** Returns whether these suspects have been there from the start and are all over the grid. */
    boolean explains(List<SuspectSet> sets) {
        List<SuspectSet> early =
                sets.stream().filter(SuspectSet::beganWithTheData).toList();
        int accused = early.stream()
                .flatMap(set -> set.suspects().stream())
                .mapToInt(suspect -> 1 + suspect.alternatives().size())
                .sum();
        return accused >= enoughMeters || early.stream().anyMatch(SuspectSet::isPlainlyWidespread);
    }

    /** Goes on with the incident that was taken for an attack. */
    void open(long incidentKey, List<String> tests, long frame) {
        key = incidentKey;
        episode.alarm(frame, 1, tests);
        advise(new SetupAdvice(SetupAdvice.Kind.MODEL_MISMATCH, Double.NaN));
    }

    /** Takes an alarm as more of the open mismatch. */
    void noteAlarm(long frame, Alarm alarm) {
        episode.alarm(frame, frame, alarm.labels());
    }

    void noteFit(long frame, NormalizedResiduals residuals) {
        episode.quiet(frame, MISMATCH_QUIET_FRAMES);
        if (frame <= NOISE_LEVEL_FRAMES) {
            squares += residuals.chiSquare();
            freedom += residuals.freedom();
            // One less than a degree of freedom a frame allows for rounding.
            boolean measured = frame == NOISE_LEVEL_FRAMES && freedom >= NOISE_LEVEL_FRAMES - 1;
            if (measured && !calibrated && squares < LOW_NOISE_RATIO * freedom) {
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
        return episode.isOpen() ? Optional.of(new TrackedFindings.Mismatch(key, episode.tests())) : Optional.empty();
    }

    void archive(Archive archive) {
        archive.section("model-mismatch", 1, version -> {
            episode.archive(archive);
            key = archive.keep(key);
            squares = archive.keep(squares);
            freedom = archive.keep(freedom);
            advised = archive.keep(advised);
        });
    }
}
