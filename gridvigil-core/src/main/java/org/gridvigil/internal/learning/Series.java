package org.gridvigil.internal.learning;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.gridvigil.internal.stats.Likelihood;

/** Robust statistics of one meter's values over a history, in which NaN is a missing one. Immutable. */
final class Series {
    /** Values are pulled in to this many robust standard deviations from the median. */
    private static final double WINSOR = 5;

    /** A value this many standard deviations out is an outlier. */
    private static final double OUTLIER = 5.5;

    private static final double MAD_TO_SIGMA = 1.4826;
    private static final int MIN_BATCHES = 6;

    private final float[] values;
    private final BitSet afterGaps;
    private final int count;
    private final double low;
    private final double high;
    private final double mean;
    private final double deviation;

    Series(float[] values, BitSet afterGaps) {
        this.afterGaps = afterGaps;
        this.values = values;
        double[] present = IntStream.range(0, values.length)
                .mapToDouble(row -> values[row])
                .filter(Double::isFinite)
                .toArray();
        count = present.length;
        double median = quantile(present, 0.5);
        double[] distances =
                Arrays.stream(present).map(value -> Math.abs(value - median)).toArray();
        // Coarse readings can have half of their values equal, and then the median distance says nothing.
        double reach = WINSOR * Math.max(MAD_TO_SIGMA * quantile(distances, 0.5), quantile(distances, 0.9) / 1.645);
        low = median - reach;
        high = median + reach;
        mean = Arrays.stream(present).map(this::pulledIn).average().orElse(0);
        deviation = Math.sqrt(Arrays.stream(present)
                        .map(value -> Math.pow(pulledIn(value) - mean, 2))
                        .sum()
                / Math.max(1, count - 1));
    }

    static double quantile(double[] sample, double share) {
        double[] sorted = sample.clone();
        Arrays.sort(sorted);
        return sorted.length == 0 ? 0 : sorted[(int) (share * (sorted.length - 1))];
    }

    private double pulledIn(double value) {
        return Math.max(low, Math.min(high, value));
    }

    /** Returns a value with outliers pulled in, or NaN. */
    double at(int row) {
        return pulledIn(values[row]);
    }

    int count() {
        return count;
    }

    double mean() {
        return mean;
    }

    double deviation() {
        return deviation;
    }

    boolean isOutlier(int row) {
        return Math.abs(values[row] - mean) > OUTLIER * deviation;
    }

    IntStream outliers() {
        return IntStream.range(0, values.length).filter(this::isOutlier);
    }

    double largest() {
        return IntStream.range(0, values.length)
                .mapToDouble(row -> Math.abs(values[row]))
                .filter(Double::isFinite)
                .max()
                .orElse(0);
    }

    /** Returns a value less the mean, or NaN for a missing one or an outlier. */
    private double centred(int row) {
        return isOutlier(row) ? Double.NaN : values[row] - mean;
    }

    /** Returns the rows that come straight after another. */
    private IntStream successors() {
        return IntStream.range(1, values.length).filter(row -> !afterGaps.get(row));
    }

    double correlation() {
        double product = successors()
                .mapToDouble(row -> centred(row) * centred(row - 1))
                .filter(Double::isFinite)
                .average()
                .orElse(0);
        return deviation > 0 ? Math.max(0, Math.min(0.999, product / (deviation * deviation))) : 0;
    }

    /** Returns the sizes of z(t) − ρ z(t−1). */
    double[] innovations(double correlation) {
        return successors()
                .mapToDouble(row -> Math.abs(centred(row) - correlation * centred(row - 1)))
                .filter(Double::isFinite)
                .toArray();
    }

    /**
     * Returns how many rows carry one independent sample: the larger of what the lag-1 correlation implies and what the
     * means of long batches show. Neither counts unless white noise could hardly have given it.
     */
    double memory() {
        double correlation = correlation();
        double memory = correlation * Math.sqrt(count) > 4 ? (1 + correlation) / (1 - correlation) : 1;
        for (int length = 8; values.length / length >= MIN_BATCHES && deviation > 0; length *= 2) {
            int size = length;
            double[] squares = IntStream.range(0, values.length / size)
                    .mapToDouble(batch -> {
                        DoubleSummaryStatistics own = IntStream.range(batch * size, (batch + 1) * size)
                                .mapToDouble(this::centred)
                                .filter(Double::isFinite)
                                .summaryStatistics();
                        return Math.pow(own.getSum() / deviation, 2) / (double) own.getCount();
                    })
                    .filter(Double::isFinite)
                    .toArray();
            double total = Arrays.stream(squares).sum();
            if (squares.length > 1 && Likelihood.ofLargerVariance(total, squares.length - 1) > 6) {
                // The estimate is put one standard error high.
                memory = Math.max(memory, total / (squares.length - 1) * (1 + Math.sqrt(2.0 / (squares.length - 1))));
            }
        }
        return memory;
    }
}
