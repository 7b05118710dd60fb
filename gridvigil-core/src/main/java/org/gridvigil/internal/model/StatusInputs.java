package org.gridvigil.internal.model;

import java.util.BitSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;

/** Switches a model's branches as their status meters report. A missing status leaves the branch as it was. */
public final class StatusInputs {
    private final StatusReader reader;
    private final BitSet switched = new BitSet();
    private final Consumer<StatusChange> switching;

    public StatusInputs(MeasurementModel model) {
        Layout layout = model.layout();
        reader = new StatusReader(
                IntStream.range(0, layout.meters()).mapToObj(layout::site).toList());
        switching = change -> {
            if (change.applyTo(model)) {
                switched.set(change.branch());
            }
        };
    }

    /** Returns the live set of branches whose status has changed, which the caller may clear. */
    public BitSet switched() {
        return switched;
    }

    /** Applies the statuses that have changed since they were last reported. */
    public void apply(double[] readings) {
        reader.read(readings, switching);
    }

    public void archive(Archive archive) {
        reader.archive(archive);
    }
}
