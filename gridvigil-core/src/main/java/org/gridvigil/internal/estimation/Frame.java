package org.gridvigil.internal.estimation;

import java.util.Arrays;

/**
 * The sufficient statistics of some rows of readings under Gaussian noise: each meter's count, mean and scatter. The
 * scatter is the sum of squared differences from the mean.
 */
public final class Frame {
    private final int[] counts;
    private final double[] means;
    private final double[] scatters;
    private final double[] addedVariances;

    public Frame(int meters) {
        counts = new int[meters];
        means = new double[meters];
        scatters = new double[meters];
        addedVariances = new double[meters];
    }

    /** Computes the statistics of the first {@code count} rows. NaN is skipped. */
    public void reduce(double[][] rows, int count) {
        double share = 1.0 / count;
        double[] first = rows[0];
        Arrays.fill(means, 0);
        Arrays.fill(scatters, 0);
        // Sums of differences from the first sample keep the scatter exact when the noise is tiny beside the mean.
        for (int index = 1; index < count; index++) {
            double[] row = rows[index];
            for (int meter = 0; meter < means.length; meter++) {
                double difference = row[meter] - first[meter];
                means[meter] += difference;
                scatters[meter] += difference * difference;
            }
        }
        for (int meter = 0; meter < means.length; meter++) {
            counts[meter] = count;
            scatters[meter] -= means[meter] * means[meter] * share;
            means[meter] = first[meter] + means[meter] * share;
            if (Double.isNaN(means[meter])) {
                reduceWithGaps(rows, count, meter);
            }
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

    /** Returns the live array of counts. */
    public int[] counts() {
        return counts;
    }

    /** Returns the live array of scatters. */
    public double[] scatters() {
        return scatters;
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

    /** Returns the live array of the variances that each mean has beyond its meter's noise, as from a deadband. */
    public double[] addedVariances() {
        return addedVariances;
    }
}
