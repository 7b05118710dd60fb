package org.gridvigil.internal.vigil;

import java.util.List;
import java.util.Optional;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.meter.Meter;

/**
 * The last few hundred frames, kept so that an alarm can be explained in hindsight. It holds each reading's deviation
 * from the recovered state: refitting those gives the same residuals as refitting the readings, and the load's movement
 * is already taken out. Frames are counted from 1.
 */
final class History {
    private static final int MAX_FRAMES = 400;
    private static final int MIN_FRAMES = 32;
    private static final int VALUE_BUDGET = 1 << 22;

    private final double[] noise;
    private final int rowsPerFrame;
    private final float[][] deviations;
    private final float[][] scatters;
    private final float[][] counts;
    private long newest;
    private long firstKept = 1;

    History(List<Meter> meters, int rowsPerFrame) {
        this.rowsPerFrame = rowsPerFrame;
        noise = meters.stream().mapToDouble(Meter::variance).toArray();
        int capacity = Math.max(MIN_FRAMES, Math.min(MAX_FRAMES, VALUE_BUDGET / noise.length));
        deviations = new float[capacity][noise.length];
        scatters = new float[capacity][rowsPerFrame > 1 ? noise.length : 0];
        counts = new float[capacity][rowsPerFrame > 1 ? noise.length : 0];
    }

    /** Makes room for the next frame. */
    void advance() {
        newest++;
    }

    /** Writes the newest frame, or writes it again after a better fit. A deviation of NaN is a missing reading. */
    void record(Frame frame, double[] fitDeviations) {
        int slot = slot(newest);
        float[] deviation = deviations[slot];
        float[] scatter = scatters[slot];
        float[] count = counts[slot];
        for (int meter = 0; meter < deviation.length; meter++) {
            deviation[meter] = (float) fitDeviations[meter];
        }
        for (int meter = 0; meter < scatter.length; meter++) {
            double ratio = frame.scatter(meter) / noise[meter];
            scatter[meter] = ratio > Float.MAX_VALUE ? Float.MAX_VALUE : (float) ratio;
            count[meter] = frame.count(meter);
        }
    }

    long newest() {
        return newest;
    }

    long oldest() {
        return Math.max(firstKept, newest - deviations.length + 1);
    }

    int meters() {
        return noise.length;
    }

    int rowsPerFrame() {
        return rowsPerFrame;
    }

    boolean has(long frame, int meter) {
        return !Float.isNaN(deviations[slot(frame)][meter]);
    }

    /** Returns a frame's deviations. A missing one is 0, which is the value that leaves the frame's fit unchanged. */
    double[] deviations(long frame) {
        float[] kept = deviations[slot(frame)];
        double[] copy = new double[kept.length];
        for (int meter = 0; meter < copy.length; meter++) {
            copy[meter] = Float.isNaN(kept[meter]) ? 0 : kept[meter];
        }
        return copy;
    }

    /** Replaces a frame's deviations by those from a better state. */
    void rewrite(long frame, double[] better) {
        float[] kept = deviations[slot(frame)];
        for (int meter = 0; meter < kept.length; meter++) {
            kept[meter] = Float.isNaN(kept[meter]) ? Float.NaN : (float) better[meter];
        }
    }

    /** Returns a meter's scatter over σ². */
    double scatter(long frame, int meter) {
        return rowsPerFrame > 1 && has(frame, meter) ? scatters[slot(frame)][meter] : 0;
    }

    int count(long frame, int meter) {
        if (!has(frame, meter)) {
            return 0;
        }
        return rowsPerFrame > 1 ? (int) counts[slot(frame)][meter] : 1;
    }

    /** Returns a frame's evidence about a meter, taking its deviation as the residual of the fit with this gain. */
    Optional<Sample> sample(long frame, int meter, GainMatrix gain) {
        int count = count(frame, meter);
        return count == 0
                ? Optional.empty()
                : Optional.of(Sample.leavingOut(
                        meter,
                        gain,
                        deviations[slot(frame)][meter],
                        noise[meter] / count,
                        scatter(frame, meter),
                        count - 1));
    }

    /** Erases a meter's past, so that an attack that is over cannot be found again. */
    void erase(int meter) {
        for (float[] frame : deviations) {
            frame[meter] = Float.NaN;
        }
    }

    /** Sets the scatter of the frames from this one on to what clean data has on average. */
    void eraseScatter(long first) {
        for (long frame = Math.max(first, oldest()); frame <= newest; frame++) {
            int slot = slot(frame);
            for (int meter = 0; meter < scatters[slot].length; meter++) {
                scatters[slot][meter] = Math.max(0, counts[slot][meter] - 1);
            }
        }
    }

    /** Forgets all frames before this one. */
    void forgetBefore(long frame) {
        firstKept = Math.max(firstKept, Math.min(frame, newest + 1));
    }

    private int slot(long frame) {
        return (int) (frame % deviations.length);
    }

    /** In the order of the slots, so that a new frame changes one place only. */
    void archive(Archive archive) {
        newest = archive.keep(newest);
        firstKept = archive.keep(firstKept);
        for (int slot = 0; slot < deviations.length; slot++) {
            if (newest - Math.floorMod(newest - slot, deviations.length) >= oldest()) {
                archive.keep(deviations[slot]);
                archive.keep(scatters[slot]);
                archive.keep(counts[slot]);
            }
        }
    }
}
