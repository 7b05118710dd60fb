package org.gridvigil.internal.estimation;

import java.util.BitSet;
import java.util.function.Consumer;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.StatusInputs;

/**
 * Cuts intervals into the frames that are fitted, and switches the model as the statuses in them say.
 *
 * <p>A frame is one row, because a real grid moves between rows. Only when the set-up has the paper's model, white noise
 * on a state that holds still for an interval, is it the whole interval.
 */
public final class FrameReader {
    private final MeasurementModel model;
    private final StatusInputs statuses;
    private final Consumer<double[]> preparation;
    private final int rowsPerFrame;
    private final Frame frame;
    private final double[][] ownRows;

    /** {@code preparation} sees each row first, and may change it. */
    public FrameReader(Setup setup, MeasurementModel model, Consumer<double[]> preparation) {
        this.model = model;
        this.preparation = preparation;
        statuses = new StatusInputs(model);
        rowsPerFrame = rowsPerFrame(setup, model.layout());
        frame = new Frame(setup.meters().size());
        ownRows = new double[rowsPerFrame][setup.meters().size()];
    }

    public static int rowsPerFrame(Setup setup, Layout layout) {
        return setup.processSigma().isPresent() && setup.baseline().isEmpty() && layout.angleMeters().length == 0
                ? setup.samples()
                : 1;
    }

    public int rowsPerFrame() {
        return rowsPerFrame;
    }

    /** Returns how many rows the frame that starts at a row has. It is short at a stream's end, and if a gap cuts it. */
    public int rowsFrom(Interval interval, int first) {
        return Math.min(interval.rows(), first + rowsPerFrame) - firstKept(interval, first);
    }

    /** Returns whether time is missing before the rows of the frame that starts at a row. */
    public boolean followsGap(Interval interval, int first) {
        return interval.followsGap(firstKept(interval, first));
    }

    /** A frame is one state, so it does without its rows from before a gap. */
    private int firstKept(Interval interval, int first) {
        return rowsPerFrame == 1 ? first : Math.max(first, interval.lastGap());
    }

    /** Returns the frame that starts at a row, in an object that is then used again. */
    public Frame read(Interval interval, int first) {
        return read(interval, first, ownRows);
    }

    /** Does the same, and leaves the prepared rows in the caller's buffer. */
    public Frame read(Interval interval, int first, double[][] rows) {
        statuses.switched().clear();
        int count = rowsFrom(interval, first);
        int kept = firstKept(interval, first);
        for (int dropped = first; dropped < kept; dropped++) {
            interval.copyRow(dropped, rows[0]);
            statuses.apply(rows[0]);
        }
        for (int index = 0; index < count; index++) {
            interval.copyRow(kept + index, rows[index]);
            statuses.apply(rows[index]);
            preparation.accept(rows[index]);
        }
        frame.reduce(rows, count);
        return frame;
    }

    /** Returns the live set of branches whose reported status changed in the frame last read. */
    public BitSet switched() {
        return statuses.switched();
    }

    public void archive(Archive archive) {
        model.archive(archive);
        statuses.archive(archive);
    }
}
