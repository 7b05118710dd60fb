package org.gridvigil.internal.vigil;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.stats.Likelihood;

/**
 * Tells jamming from a state that moves within an interval, though the set-up says that it holds still. Movement
 * scatters the readings only in ways that some state explains; jamming scatters the residuals of each row too.
 */
final class ScatterCheck {
    static final String NAME = "state-scatter";

    private static final int FRAMES = 32;
    private static final int VALUE_BUDGET = 1 << 20;
    private static final double PLAIN_MOVEMENT = 6;
    private static final double PLAIN_JAMMING = 9;
    private static final double FIRST_VERDICT_MARGIN = 2;
    private static final double BEYOND_ONE_METER = 3;

    private final double[][][] frames;
    private final int meters;
    private final int[] counts;
    private long newest;

    ScatterCheck(int meters, int rowsPerFrame) {
        int kept = rowsPerFrame == 1 ? 1 : Math.max(1, Math.min(FRAMES, VALUE_BUDGET / meters / rowsPerFrame));
        this.meters = meters;
        frames = new double[kept][rowsPerFrame][meters];
        counts = new int[kept];
    }

    /** Starts a frame of so many rows, and returns the buffer in which they are kept, for the caller to fill. */
    double[][] beginFrame(int count) {
        newest++;
        counts[(int) (newest % frames.length)] = count;
        return frames[(int) (newest % frames.length)];
    }

    /** Returns the earliest frame from {@code onset} on that is still kept. */
    long firstKept(long onset) {
        return Math.max(onset, newest - frames.length + 1);
    }

    /**
     * Returns whether movement explains the scatter since a frame.
     *
     * @param movedBefore whether it has just been found to, so that only plain jamming changes the verdict
     */
    boolean isMovement(long first, GainMatrix gain, boolean movedBefore) {
        double[] ofMeters = new double[meters];
        double ofResiduals = 0;
        double rowFreedom = 0;
        for (long frame = first; frame <= newest; frame++) {
            double[][] rows = frames[(int) (frame % frames.length)];
            int count = counts[(int) (frame % frames.length)];
            rowFreedom += count - 1;
            for (double[] deviations : centre(rows, count)) {
                Arrays.setAll(
                        ofMeters,
                        meter -> ofMeters[meter] + gain.weight(meter) / count * deviations[meter] * deviations[meter]);
                gain.project(deviations);
                ofResiduals += IntStream.range(0, meters)
                        .mapToDouble(meter -> gain.weight(meter) / count * deviations[meter] * deviations[meter])
                        .sum();
            }
        }
        int[] used = IntStream.range(0, meters)
                .filter(meter -> gain.weight(meter) != 0)
                .toArray();
        double residualFreedom =
                rowFreedom * Arrays.stream(used).mapToDouble(gain::redundancy).sum();
        double freedom = rowFreedom * used.length;
        double total = Arrays.stream(ofMeters).sum();
        double movement = Likelihood.ofLargerVariance(total - ofResiduals, freedom - residualFreedom);
        return movement >= PLAIN_MOVEMENT
                && Likelihood.ofLargerVariance(ofResiduals, residualFreedom) < PLAIN_JAMMING
                && Likelihood.ofLargerVariance(
                                total - Arrays.stream(ofMeters).max().orElse(0), freedom - rowFreedom)
                        >= BEYOND_ONE_METER
                && (movedBefore || movement > Likelihood.ofLargerVariance(total, freedom) + FIRST_VERDICT_MARGIN);
    }

    private double[][] centre(double[][] rows, int count) {
        Frame frame = new Frame(meters);
        frame.reduce(rows, count);
        return Arrays.stream(rows, 0, count)
                .map(readings -> IntStream.range(0, meters)
                        .mapToDouble(
                                meter -> Double.isNaN(readings[meter]) ? 0 : readings[meter] - frame.means()[meter])
                        .toArray())
                .toArray(double[][]::new);
    }

    void archive(Archive archive) {
        newest = archive.keep(newest);
        archive.keep(counts);
        Arrays.stream(frames)
                .filter(rows -> rows.length > 1)
                .flatMap(Arrays::stream)
                .forEach(archive::keep);
    }
}
