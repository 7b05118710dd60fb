package org.gridvigil.internal.estimation;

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
        clear();
    }

    public void clear() {
        Arrays.fill(counts, 0);
        Arrays.fill(means, Double.NaN);
        Arrays.fill(scatters, 0);
    }

    /** Adds a row by Welford's update, which stays exact when the mean dwarfs the noise. NaN is skipped. */
    public void add(double[] row) {
        for (int meter = 0; meter < counts.length; meter++) {
            double reading = row[meter];
            if (Double.isNaN(reading)) {
                continue;
            }
            if (++counts[meter] == 1) {
                means[meter] = reading;
            } else {
                double before = reading - means[meter];
                means[meter] += before / counts[meter];
                scatters[meter] += before * (reading - means[meter]);
            }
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
