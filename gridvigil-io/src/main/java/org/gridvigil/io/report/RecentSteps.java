package org.gridvigil.io.report;

import java.util.List;
import org.gridvigil.detect.Estimate;
import org.gridvigil.io.internal.event.RecoveredValues;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.Step;

/**
 * A ring buffer of the latest readings and recovered values of all meters. When a meter is accused, its chart
 * needs the steps before the alarm.
 */
final class RecentSteps {
    private static final int MAX_STEPS = 500;
    private static final int MIN_STEPS = 48;
    /** A large grid keeps fewer steps, so that each of the two buffers stays near this many floats (8 MB). */
    private static final int MAX_VALUES = 1 << 21;

    private final List<Meter> meters;
    private final float[][] readings;
    private final float[][] recovered;
    private final String[] times;
    private final long[] steps;
    private long first;
    private long newest;

    RecentSteps(List<Meter> meters) {
        this.meters = meters;
        int capacity = Math.max(MIN_STEPS, Math.min(MAX_STEPS, MAX_VALUES / meters.size()));
        readings = new float[capacity][meters.size()];
        recovered = new float[capacity][meters.size()];
        times = new String[capacity];
        steps = new long[capacity];
    }

    /** Keeps the interval's last row, which is the one that the estimate belongs to. */
    void add(Step step) {
        newest = step.number();
        first = first == 0 ? newest : first;
        int slot = slot(newest);
        steps[slot] = newest;
        times[slot] = step.time();
        Estimate estimate = step.detector().estimate().orElse(null);
        for (int meter = 0; meter < meters.size(); meter++) {
            double reading = step.interval().reading(step.interval().rows() - 1, meter);
            double expected = RecoveredValues.of(estimate, step.interval(), meters, meter);
            readings[slot][meter] = (float) (reading * meters.get(meter).base());
            recovered[slot][meter] = (float) (expected * meters.get(meter).base());
        }
    }

    long oldest() {
        return Math.max(first, newest - times.length + 1);
    }

    long first() {
        return first;
    }

    long newest() {
        return newest;
    }

    /** Returns a step's time, or an empty string if the step is no longer kept. */
    String time(long step) {
        return isKept(step) ? times[slot(step)] : "";
    }

    double reading(long step, int meter) {
        return isKept(step) ? readings[slot(step)][meter] : Double.NaN;
    }

    double recovered(long step, int meter) {
        return isKept(step) ? recovered[slot(step)][meter] : Double.NaN;
    }

    /** The step number is checked because steps can be skipped: a service stores only parts of a long incident. */
    private boolean isKept(long step) {
        return step > 0 && steps[slot(step)] == step;
    }

    private int slot(long step) {
        return (int) (step % times.length);
    }
}
