package org.gridvigil.internal.vigil.residual;

import java.util.Optional;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.estimation.Frame;

/**
 * One frame of the history: how far each reading was from the recovered state. Fitting these deviations again gives the
 * same residuals as fitting the readings, and the movement of the load is already taken out of them.
 *
 * <p>It never changes once a {@link ResidualWindow} holds it. The history then writes to a copy.
 */
public final class FrameDeviations {
    private final double[] noise;

    /** NaN marks a missing reading. Single precision halves the history's size, and is enough for a deviation. */
    private final float[] deviations;

    /** Each meter's scatter over σ², and its number of readings. Both are empty where a frame is one row. */
    private final float[] scatters;

    private final float[] counts;
    private boolean shared;

    FrameDeviations(double[] noise, boolean hasScatter) {
        this.noise = noise;
        deviations = new float[noise.length];
        scatters = new float[hasScatter ? noise.length : 0];
        counts = new float[scatters.length];
    }

    private FrameDeviations(FrameDeviations original) {
        noise = original.noise;
        deviations = original.deviations.clone();
        scatters = original.scatters.clone();
        counts = original.counts.clone();
    }

    /** Returns whether a meter had a reading. */
    public boolean has(int meter) {
        return !Float.isNaN(deviations[meter]);
    }

    /** Returns a meter's deviation, or 0 if it had no reading. */
    public double of(int meter) {
        return has(meter) ? deviations[meter] : 0;
    }

    /** Returns a new array of the deviations. A missing one is 0, the value that leaves the frame's fit unchanged. */
    public double[] toArray() {
        double[] copy = new double[deviations.length];
        for (int meter = 0; meter < copy.length; meter++) {
            copy[meter] = has(meter) ? deviations[meter] : 0;
        }
        return copy;
    }

    /** Returns the scatter of a meter's readings within the frame, over σ². */
    public double scatter(int meter) {
        return scatters.length > 0 && has(meter) ? scatters[meter] : 0;
    }

    /** Returns how many readings a meter had. */
    public int count(int meter) {
        if (!has(meter)) {
            return 0;
        }
        return counts.length > 0 ? (int) counts[meter] : 1;
    }

    /** Returns what the frame says of a meter, if its deviation is the residual of a fit with this sensitivity. */
    public Optional<MeterSample> sample(int meter, ResidualSensitivity sensitivity, double addedVariance) {
        int count = count(meter);
        return count == 0
                ? Optional.empty()
                : Optional.of(MeterSample.leavingOut(
                        meter,
                        sensitivity,
                        deviations[meter],
                        noise[meter] / count + addedVariance,
                        scatter(meter),
                        count - 1));
    }

    /** Returns the deviations that another fit would have left. */
    FrameDeviations refitted(MissingReadings fit) {
        double[] better = toArray();
        fit.project(better, this::has);
        FrameDeviations copy = new FrameDeviations(this);
        for (int meter = 0; meter < better.length; meter++) {
            copy.deviations[meter] = has(meter) ? (float) better[meter] : Float.NaN;
        }
        return copy.share();
    }

    /** Marks this object as one that must not change any more, and returns it. */
    FrameDeviations share() {
        shared = true;
        return this;
    }

    /** Returns this object if it may still change, and else a copy that may. */
    FrameDeviations writable() {
        return shared ? new FrameDeviations(this) : this;
    }

    void record(Frame readings, double[] fitDeviations) {
        for (int meter = 0; meter < deviations.length; meter++) {
            deviations[meter] = (float) fitDeviations[meter];
        }
        for (int meter = 0; meter < scatters.length; meter++) {
            double ratio = readings.scatter(meter) / noise[meter];
            scatters[meter] = ratio > Float.MAX_VALUE ? Float.MAX_VALUE : (float) ratio;
            counts[meter] = readings.count(meter);
        }
    }

    void subtract(double[] change) {
        for (int meter = 0; meter < deviations.length; meter++) {
            deviations[meter] -= (float) change[meter];
        }
    }

    void forgetMeter(int meter) {
        deviations[meter] = Float.NaN;
    }

    /** Sets each scatter to its mean on clean data, which is its degrees of freedom. */
    void forgetScatter() {
        for (int meter = 0; meter < scatters.length; meter++) {
            scatters[meter] = Math.max(0, counts[meter] - 1);
        }
    }

    void archive(Archive archive) {
        archive.keep(deviations);
        archive.keep(scatters);
        archive.keep(counts);
    }
}
