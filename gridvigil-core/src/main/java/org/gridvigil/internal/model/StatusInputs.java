package org.gridvigil.internal.model;

import java.util.Arrays;
import org.gridvigil.detect.Archive;

/** Switches a model's branches as their status meters report. A missing status leaves the branch as it was. */
public final class StatusInputs {
    private final MeasurementModel model;
    private final int[] meters;
    private final int[] lastReported;

    public StatusInputs(MeasurementModel model) {
        this.model = model;
        meters = model.layout().statusMeters();
        lastReported = new int[meters.length];
        Arrays.fill(lastReported, -1);
    }

    /** Applies the statuses that have changed since they were last reported, and returns whether there were any. */
    public boolean apply(double[] readings) {
        boolean changed = false;
        for (int index = 0; index < meters.length; index++) {
            double reading = readings[meters[index]];
            int status = reading >= 0.5 ? 1 : 0;
            if (!Double.isNaN(reading) && status != lastReported[index]) {
                lastReported[index] = status;
                model.setClosed(model.layout().site(meters[index]).branch(), status == 1);
                changed = true;
            }
        }
        return changed;
    }

    public void archive(Archive archive) {
        archive.keep(lastReported);
    }
}
