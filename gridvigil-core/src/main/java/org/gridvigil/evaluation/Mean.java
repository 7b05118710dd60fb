package org.gridvigil.evaluation;

import java.util.Arrays;

/** A sample's mean and its standard error. Both are NaN for an empty sample. */
public record Mean(double value, double error) {
    /** Returns the mean and standard error of independent values. */
    public static Mean of(double... sample) {
        double mean = Arrays.stream(sample).average().orElse(Double.NaN);
        double squares = Arrays.stream(sample)
                .map(value -> (value - mean) * (value - mean))
                .sum();
        return new Mean(
                mean, sample.length < 2 ? Double.NaN : Math.sqrt(squares / (sample.length - 1) / sample.length));
    }

    /** Returns how many standard errors this lies above an independent mean. */
    public double sigmasAbove(Mean other) {
        return value == other.value ? 0 : (value - other.value) / Math.hypot(error, other.error);
    }
}
