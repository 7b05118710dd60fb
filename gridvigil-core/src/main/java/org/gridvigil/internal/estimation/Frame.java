package org.gridvigil.internal.estimation;

import org.gridvigil.internal.sparse.Vectors;

import java.util.Arrays;

/** Rows of readings reduced to what Gaussian noise leaves of interest: each meter's count, mean and scatter. */
public final class Frame {
    private final int[] counts;
    private final double[] means;
    private final double[] scatters;

    public Frame(int meters) {
        counts = new int[meters];
        means = new double[meters];
        scatters = new double[meters];
        }

    /** Takes the first so many rows. NaN is skipped. Two passes keep the scatter exact when the mean dwarfs the noise. */
    public void reduce(double[][] rows, int count) {
        double share = 1.0 / count;
        System.arraycopy(rows[0], 0, means, 0, means.length);
        Arrays.fill(scatters, 0);
        Arrays.fill(counts, count);
        if (count > 1) {
            for (int index = 1; index < count; index++) {
                Vectors.addScaled(means, 1, rows[index]);
            }
            for (int meter = 0; meter < means.length; meter++) {
                means[meter] *= share;
            }
            for (int index = 0; index < count; index++) {
                addSquares(rows[index]);
            }
        }
        // Those loops are plain enough to be vectorised. A meter with a gap came out as NaN, and is done again.
        for (int meter = 0; meter < means.length; meter++) {
            if (Double.isNaN(means[meter])) {
                reduceWithGaps(rows, count, meter);
            }
        }
    }

    private void addSquares(double[] row) {
        for (int meter = 0; meter < means.length; meter++) {
            scatters[meter] += (row[meter] - means[meter]) * (row[meter] - means[meter]);
        }
    }

    private void reduceWithGaps(double[][] rows, int count, int meter) {
        double sum = 0;
        int present = 0;
        for (int index = 0; index < count; index++) {
            sum += Double.isNaN(rows[index][meter]) ? 0 : rows[index][meter];
            present += Double.isNaN(rows[index][meter]) ? 0 : 1;
        }
        counts[meter] = present;
        means[meter] = sum / present;
        scatters[meter] = 0;
        for (int index = 0; index < count; index++) {
            scatters[meter] += Double.isNaN(rows[index][meter]) ? 0 : Math.pow(rows[index][meter] - means[meter], 2);
        }
    }

    public int count(int meter) {
        return counts[meter];
    }

    /** Returns the live array of means, NaN where the count is 0. */
    public double[] means() {
        return means;
    }

    /** Returns Σ (y − mean)². */
    public double scatter(int meter) {
        return scatters[meter];
    }

    /** Returns the scatter's degrees of freedom. */
    public int freedom(int meter) {
        return Math.max(0, counts[meter] - 1);
    }
}
