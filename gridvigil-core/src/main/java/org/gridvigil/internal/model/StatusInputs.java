package org.gridvigil.internal.model;

import java.util.Arrays;
import java.util.BitSet;
import org.gridvigil.detect.Archive;

/** Switches a model's branches as their status meters report. A missing status leaves the branch as it was. */
public final class StatusInputs {
    private final MeasurementModel model;
    private final int[] meters;
    private final int[] lastReported;
    private final BitSet switched = new BitSet();

    public StatusInputs(MeasurementModel model) {
        this.model = model;
        meters = model.layout().statusMeters();
        lastReported = new int[meters.length];
        Arrays.fill(lastReported, -1);
    }

    /** Returns the live set of branches whose status has changed, which the caller may clear. */
    public BitSet switched() {
        return switched;
    }

    /** Applies the statuses that have changed since they were last reported. */
    public void apply(double[] readings) {
        for (int index = 0; index < meters.length; index++) {
            double reading = readings[meters[index]];
            int status = reading >= 0.5 ? 1 : 0;
            if (!Double.isNaN(reading) && status != lastReported[index]) {
                boolean first = lastReported[index] < 0;
                lastReported[index] = status;
                int branch = model.layout().site(meters[index]).branch();
                // A first report that agrees with the grid file is no news.
                switched.set(branch, switched.get(branch) || !first || model.isClosed(branch) != (status == 1));
                model.setClosed(branch, status == 1);
            }
        }
    }

    public void archive(Archive archive) {
        archive.keep(lastReported);
    }
}
