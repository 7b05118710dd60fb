package org.gridvigil.io.internal.recording;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gridvigil.io.internal.table.Timestamp;

/** Finds the places where a recording's timestamps show missing rows or jump back. */
final class GapDetector {
    /** A step longer than this many usual steps is a gap. One missing row gives 2, and the rest allows for jitter. */
    private static final double GAP_FACTOR = 1.9;

    private static final long HOUR_NANOS = 3_600_000_000_000L;
    private static final int MAX_STEPS_KEPT = 15;

    /**
     * The usual step is this quantile of the recent steps. Timestamps with a coarse resolution give steps of two
     * lengths. The longer must count as usual, or it would be taken for a gap.
     */
    private static final double USUAL_QUANTILE = 0.7;

    /** What lies between two rows. */
    enum Step {
        USUAL,
        GAP,
        BACKWARD
    }

    private final long[] steps = new long[MAX_STEPS_KEPT];
    private long count;
    private Optional<Timestamp> last = Optional.empty();

    /**
     * Learns the usual step from the first times. The caller then gives those times to {@link #advanceTo} as well.
     */
    GapDetector(List<Timestamp> firstTimes) {
        for (int row = 1; row < firstTimes.size(); row++) {
            remember(firstTimes.get(row).since(firstTimes.get(row - 1)));
        }
    }

    /** Takes the next row's time. The steps before and after a row without a time count as usual. */
    Step advanceTo(Optional<Timestamp> time) {
        Optional<Timestamp> before = last;
        last = time;
        if (time.isEmpty() || before.isEmpty()) {
            return Step.USUAL;
        }
        long step = time.get().since(before.get());
        if (step < 0) {
            boolean clocksPutBack = time.get().mayRepeat() && step + HOUR_NANOS > 0 && !isGap(step + HOUR_NANOS);
            return clocksPutBack && count > 0 ? Step.USUAL : Step.BACKWARD;
        }
        boolean gap = isGap(step);
        remember(step);
        return gap ? Step.GAP : Step.USUAL;
    }

    private boolean isGap(long step) {
        if (count == 0) {
            return false;
        }
        long[] sorted = Arrays.copyOf(steps, (int) Math.min(count, MAX_STEPS_KEPT));
        Arrays.sort(sorted);
        return (double) step > GAP_FACTOR * (double) sorted[(int) (USUAL_QUANTILE * (sorted.length - 1))];
    }

    private void remember(long step) {
        if (step > 0) {
            steps[(int) (count++ % MAX_STEPS_KEPT)] = step;
        }
    }
}
