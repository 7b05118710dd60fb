package org.gridvigil.internal.vigil;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.stats.AlarmEpisode;

/**
 * Data that disagrees with the stated noise or grid model from its first steps. That is nearly always a wrong set-up,
 * so it gets one incident and one piece of advice, and no meter is named for as long as it lasts.
 */
final class Misfit {
    private static final int QUIET_FRAMES = 200;
    private static final int MIN_METERS = 8;
    private static final double SHARE_OF_METERS = 0.01;
    private static final int JUDGED_AFTER = 50;

    /** Noise below half of the stated level is worth a word. */
    private static final double TOO_QUIET = 0.25;

    private final AlarmEpisode episode = new AlarmEpisode();
    private final boolean calibrated;
    private final double enoughMeters;
    private long key;
    private double squares;
    private double freedom;
    private boolean advised;
    private Optional<String> advice = Optional.empty();

    Misfit(Setup setup) {
        calibrated = setup.baseline().isPresent();
        int meters = setup.meters().size();
        enoughMeters = Math.min(Math.max(2, meters / 2.0), Math.max(MIN_METERS, SHARE_OF_METERS * meters));
    }

    void beginInterval() {
        advice = Optional.empty();
    }

    boolean isOpen() {
        return episode.isOpen();
    }

    /** Takes over the attack incident if it has been there from the start and is all over the grid. */
    boolean takeOver(Casebook casebook, long frame) {
        List<Cohort> early =
                casebook.cohorts().stream().filter(Cohort::beganWithTheData).toList();
        int accused = early.stream()
                .flatMap(cohort -> cohort.suspects().stream())
                .mapToInt(suspect -> 1 + suspect.rivals().size())
                .sum();
        if (accused < enoughMeters && early.stream().noneMatch(Cohort::isPlainlyWidespread)) {
            return false;
        }
        key = casebook.key();
        episode.alarm(frame, 1, casebook.tests());
        casebook.clear();
        advise(note());
        return true;
    }

    void alarm(long frame, List<String> tests) {
        episode.alarm(frame, frame, tests);
    }

    void endFrame(long frame, Evidence evidence) {
        episode.quiet(frame, QUIET_FRAMES);
        if (frame <= JUDGED_AFTER) {
            squares += evidence.rawSquares();
            freedom += evidence.rawFreedom();
            if (frame == JUDGED_AFTER && !calibrated && freedom >= JUDGED_AFTER - 1 && squares < TOO_QUIET * freedom) {
                advise(String.format(
                        Locale.ROOT,
                        "the meters' noise is only about %.2g of what is stated, so small attacks will go unseen. Lower the sigmas, or let"
                                + " 'gridvigil calibrate HISTORY' learn them from an attack-free recording.",
                        Math.sqrt(squares / freedom)));
            }
        }
    }

    private String note() {
        return "From the first steps, the readings do not fit the stated noise or grid model, so no meter is named. Check the grid, units and sigmas, then run"
                + " 'gridvigil calibrate HISTORY' on " + (calibrated ? "a more recent" : "an")
                + " attack-free recording.";
    }

    private void advise(String message) {
        advice = advised ? advice : Optional.of(message);
        advised = true;
    }

    Optional<String> advice() {
        return advice;
    }

    Optional<Finding> finding() {
        return episode.isOpen()
                ? Optional.of(new Finding(
                        key, Finding.Kind.ATTACK, 1, episode.tests(), List.of(), List.of(), List.of(), note()))
                : Optional.empty();
    }

    void archive(Archive archive) {
        episode.archive(archive);
        key = archive.keep(key);
        squares = archive.keep(squares);
        freedom = archive.keep(freedom);
        advised = archive.keep(advised);
    }
}
