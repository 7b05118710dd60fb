package org.gridvigil.io.internal.recording;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gridvigil.io.internal.table.Stamp;

/** Follows a recording's times, and tells where rows are missing or the time jumps back. */
final class Gaps {
    private static final double GAP = 1.9;
    private static final long HOUR = 3_600_000_000_000L;
    private static final int STEPS_KEPT = 15;

    /** Coarse times make steps of two lengths, and the usual one must be the longer, or it would count as a gap. */
    private static final double USUAL_QUANTILE = 0.7;

    /** What lies between two rows. */
    enum Step {
        USUAL,
        GAP,
        BACKWARD
    }

    private final long[] steps = new long[STEPS_KEPT];
    private long count;
    private Optional<Stamp> last = Optional.empty();

    /** Learns the usual step from the first times, which {@link #to} is then given again. */
    Gaps(List<Stamp> firstTimes) {
        for (int row = 1; row < firstTimes.size(); row++) {
            remember(firstTimes.get(row).since(firstTimes.get(row - 1)));
        }
    }

    /** Moves on to the next row. Nothing is known of the steps on either side of a row without a time. */
    Step to(Optional<Stamp> time) {
        Optional<Stamp> before = last;
        last = time;
        if (time.isEmpty() || before.isEmpty()) {
            return Step.USUAL;
        }
        long step = time.get().since(before.get());
        if (step < 0) {
            boolean clocksPutBack = time.get().mayRepeat() && step + HOUR > 0 && !isGap(step + HOUR);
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
        long[] sorted = Arrays.copyOf(steps, (int) Math.min(count, STEPS_KEPT));
        Arrays.sort(sorted);
        return (double) step > GAP * (double) sorted[(int) (USUAL_QUANTILE * (sorted.length - 1))];
    }

    private void remember(long step) {
        if (step > 0) {
            steps[(int) (count++ % STEPS_KEPT)] = step;
        }
    }
}
