package org.gridvigil.internal.learning;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.gridvigil.internal.stats.Likelihood;

/** Robust statistics of one meter's values over a history, in which NaN is a missing one. Immutable. */
final class SeriesStatistics {
    /**
     * Values are clipped at this many robust standard deviations from the median, which leaves Gaussian noise alone.
     */
    private static final double WINSORISING_SIGMAS = 5;

    /** A value this many standard deviations from the mean is an outlier. Gaussian noise gives one in 26 million. */
    private static final double OUTLIER_SIGMAS = 5.5;

    /** The standard deviation of Gaussian noise, divided by its median absolute deviation. */
    static final double MAD_TO_SIGMA = 1.4826;

    /** The fewest batches whose means give a usable estimate of variance. */
    private static final int MIN_BATCHES = 6;

    /** Nine tenths of Gaussian values lie within this many standard deviations of their mean. */
    private static final double NORMAL_90_PERCENT_WIDTH = 1.645;

    /** The largest lag-1 autocorrelation ρ. It keeps (1 + ρ) / (1 − ρ) finite. */
    private static final double MAX_CORRELATION = 0.999;

    /** An autocorrelation counts from this many standard errors, which white noise almost never reaches. */
    private static final double MIN_CORRELATION_STANDARD_ERRORS = 4;

    /** The log-likelihood ratio, against white noise, from which the variance of batch means counts as raised. */
    private static final double MIN_BATCH_LOG_LIKELIHOOD_RATIO = 6;

    /** The rows of the batches whose neighbours are compared. Holds are shorter, and the load changes little in them. */
    private static final int LONG_RUN_BATCH_ROWS = 20;

    private final float[] values;
    private final BitSet afterGaps;
    private final int count;
    private final double low;
    private final double high;
    private final double mean;
    private final double deviation;

    SeriesStatistics(float[] values, BitSet afterGaps) {
        this.afterGaps = afterGaps;
        this.values = values;
        double[] all = new double[values.length];
        Arrays.setAll(all, row -> values[row]);
        double[] present = finite(all);
        count = present.length;
        double median = quantile(present, 0.5);
        double[] distances =
                Arrays.stream(present).map(value -> Math.abs(value - median)).toArray();
        // With coarsely rounded readings, half of the values may be equal. The median absolute deviation is then zero,
        // so the 90% quantile is used as well.
        double halfWidth = WINSORISING_SIGMAS
                * Math.max(MAD_TO_SIGMA * quantile(distances, 0.5), quantile(distances, 0.9) / NORMAL_90_PERCENT_WIDTH);
        low = median - halfWidth;
        high = median + halfWidth;
        mean = Arrays.stream(present).map(this::winsorised).average().orElse(0);
        deviation = Math.sqrt(Arrays.stream(present)
                        .map(value -> Math.pow(winsorised(value) - mean, 2))
                        .sum()
                / Math.max(1, count - 1));
    }

    /** Returns the values that are not missing. */
    static double[] finite(double[] values) {
        double[] present = new double[values.length];
        int count = 0;
        for (double value : values) {
            present[count] = value;
            count += Double.isFinite(value) ? 1 : 0;
        }
        return Arrays.copyOf(present, count);
    }

    static double quantile(double[] sample, double share) {
        if (sample.length == 0) {
            return 0;
        }
        // Hoare's selection, because sorting every meter's residuals in every round would take longer than the fits.
        double[] values = sample.clone();
        int rank = (int) (share * (values.length - 1));
        int first = 0;
        int last = values.length - 1;
        while (first < last) {
            double pivot = values[rank];
            int left = first;
            int right = last;
            while (left <= right) {
                while (values[left] < pivot) {
                    left++;
                }
                while (values[right] > pivot) {
                    right--;
                }
                if (left <= right) {
                    double swapped = values[left];
                    values[left++] = values[right];
                    values[right--] = swapped;
                }
            }
            first = right < rank ? left : first;
            last = left > rank ? right : last;
        }
        return values[rank];
    }

    private double winsorised(double value) {
        return Math.max(low, Math.min(high, value));
    }

    /** Returns the means of the batches of this many rows, from a row on. One with under half of its values is NaN. */
    double[] batchMeans(int first, int length) {
        double[] means = new double[(values.length - first) / length];
        for (int batch = 0; batch < means.length; batch++) {
            int present = 0;
            for (int row = first + batch * length; row < first + (batch + 1) * length; row++) {
                present += Float.isNaN(values[row]) ? 0 : 1;
                means[batch] += Float.isNaN(values[row]) ? 0 : winsorised(values[row]);
            }
            means[batch] = 2 * present < length ? Double.NaN : means[batch] / present;
        }
        return means;
    }

    /**
     * Returns n times the variance of a mean of n values, over the variance of one; NaN if there are too few. It compares
     * only neighbouring batches, so an error of the model, which changes slowly, does not raise it.
     */
    double longRunFactor() {
        double[] means = batchMeans(0, LONG_RUN_BATCH_ROWS);
        return IntStream.range(1, means.length)
                        .mapToDouble(batch -> Math.pow(means[batch] - means[batch - 1], 2))
                        .filter(Double::isFinite)
                        .average()
                        .orElse(Double.NaN)
                * LONG_RUN_BATCH_ROWS
                / (2 * deviation * deviation);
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
        return Math.abs(values[row] - mean) > OUTLIER_SIGMAS * deviation;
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

    /** Returns the rows that follow another with no gap in time. */
    private IntStream rowsWithPredecessor() {
        return IntStream.range(1, values.length).filter(row -> !afterGaps.get(row));
    }

    /** Returns the lag-1 autocorrelation ρ, or 0 if it is negative. */
    double correlation() {
        double product = rowsWithPredecessor()
                .mapToDouble(row -> centred(row) * centred(row - 1))
                .filter(Double::isFinite)
                .average()
                .orElse(0);
        return deviation > 0 ? Math.max(0, Math.min(MAX_CORRELATION, product / (deviation * deviation))) : 0;
    }

    /** Returns the absolute AR(1) innovations |z(t) − ρ z(t−1)|. */
    double[] innovations(double correlation) {
        return rowsWithPredecessor()
                .mapToDouble(row -> Math.abs(centred(row) - correlation * centred(row - 1)))
                .filter(Double::isFinite)
                .toArray();
    }

    /**
     * Returns the integrated autocorrelation time: the number of rows that are worth one independent sample. It is the
     * larger of (1 + ρ) / (1 − ρ) and the batch-means estimate. Each counts only if it is significant against white
     * noise.
     */
    double memory() {
        double correlation = correlation();
        double memory = correlation * Math.sqrt(count) > MIN_CORRELATION_STANDARD_ERRORS
                ? (1 + correlation) / (1 - correlation)
                : 1;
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
            if (squares.length > 1
                    && Likelihood.ofLargerVariance(total, squares.length - 1) > MIN_BATCH_LOG_LIKELIHOOD_RATIO) {
                // One standard error is added, because too short a memory would cause false alarms.
                memory = Math.max(memory, total / (squares.length - 1) * (1 + Math.sqrt(2.0 / (squares.length - 1))));
            }
        }
        return memory;
    }
}
