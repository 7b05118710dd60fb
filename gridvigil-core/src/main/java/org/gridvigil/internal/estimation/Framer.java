package org.gridvigil.internal.estimation;

import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.StatusInputs;

/**
 * Cuts intervals into the frames that are fitted, and switches the model as the statuses in them say.
 *
 * <p>A frame is one row, because a real grid moves between rows. Only when the set-up has the paper's model, a state
 * that holds still for an interval, is it the whole interval.
 */
public final class Framer {
    private final MeasurementModel model;
    private final StatusInputs statuses;
    private final int rowsPerFrame;
    private final Frame frame;
    private final double[] row;

    public Framer(Setup setup, MeasurementModel model) {
        this.model = model;
        statuses = new StatusInputs(model);
        boolean holdsStill = setup.processSigma().isPresent() && model.layout().angleMeters().length == 0;
        rowsPerFrame = holdsStill ? setup.samples() : 1;
        frame = new Frame(setup.meters().size());
        row = new double[setup.meters().size()];
    }

    public int rowsPerFrame() {
        return rowsPerFrame;
    }

    /** Returns the frame that starts at a row, in an object that is then used again. */
    public Frame read(Interval interval, int first) {
        frame.clear();
        for (int index = first; index < Math.min(interval.rows(), first + rowsPerFrame); index++) {
            interval.copyRow(index, row);
            statuses.apply(row);
            frame.add(row);
        }
        return frame;
    }

    /** Returns the frame last read. */
    public Frame frame() {
        return frame;
    }

    public void archive(Archive archive) {
        model.archive(archive);
        statuses.archive(archive);
    }
}
