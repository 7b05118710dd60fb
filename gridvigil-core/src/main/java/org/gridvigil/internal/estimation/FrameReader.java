package org.gridvigil.internal.estimation;

import java.util.function.Consumer;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.meter.Meter;

/**
 * Cuts intervals into frames. A frame holds the readings that are fitted together as one state.
 *
 * <p>A frame is usually one row, because a real grid moves between rows. It is the whole interval only under the paper's
 * assumptions: white noise, and a state that holds still for an interval.
 */
public final class FrameReader {
    private final Consumer<double[]> statuses;
    private final Consumer<double[]> preparation;
    private final int rowsPerFrame;
    private final Frame frame;

    /**
     * Makes a reader for the intervals of a set-up.
     *
     * @param statuses sees every row as it was read, even one that a gap keeps out of its frame
     * @param preparation then sees each row of the frame, and may change it
     */
    public FrameReader(Setup setup, Consumer<double[]> statuses, Consumer<double[]> preparation) {
        this.statuses = statuses;
        this.preparation = preparation;
        rowsPerFrame = rowsPerFrame(setup);
        frame = new Frame(setup.meters().size());
    }

    /** Returns how many rows a full frame has. Measured angles turn from row to row, so they cannot be averaged. */
    public static int rowsPerFrame(Setup setup) {
        boolean holdsStill = setup.processSigma().isPresent()
                && setup.baseline().isEmpty()
                && setup.meters().stream()
                        .map(Meter::quantity)
                        .noneMatch(
                                quantity -> quantity.isAngle() && setup.model().uses(quantity));
        return holdsStill ? setup.samples() : 1;
    }

    public int rowsPerFrame() {
        return rowsPerFrame;
    }

    /** Returns the one frame that {@link #read} fills. */
    public Frame frame() {
        return frame;
    }

    /** Returns how many rows the frame that starts at a row has. It is short at a stream's end, and if a gap cuts it. */
    public int rowsFrom(Interval interval, int first) {
        return Math.min(interval.rows(), first + rowsPerFrame) - firstKept(interval, first);
    }

    /** Returns whether time is missing before the rows of the frame that starts at a row. */
    public boolean followsGap(Interval interval, int first) {
        return interval.followsGap(firstKept(interval, first));
    }

    /** The rows before a gap belong to another state, so the frame leaves them out. */
    private int firstKept(Interval interval, int first) {
        return rowsPerFrame == 1 ? first : Math.max(first, interval.lastGap());
    }

    /**
     * Returns the frame that starts at a row. The next call overwrites it.
     *
     * @param rows is overwritten with the frame's prepared rows
     */
    public Frame read(Interval interval, int first, double[][] rows) {
        int count = rowsFrom(interval, first);
        int kept = firstKept(interval, first);
        for (int dropped = first; dropped < kept; dropped++) {
            interval.copyRow(dropped, rows[0]);
            statuses.accept(rows[0]);
        }
        for (int index = 0; index < count; index++) {
            interval.copyRow(kept + index, rows[index]);
            statuses.accept(rows[index]);
            preparation.accept(rows[index]);
        }
        frame.reduce(rows, count);
        return frame;
    }
}
