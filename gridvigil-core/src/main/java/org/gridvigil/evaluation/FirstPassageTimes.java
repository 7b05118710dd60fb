package org.gridvigil.evaluation;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/**
 * The steps at which one run's score reached a new maximum. They give the step of the first alarm for every threshold,
 * up to the one at which the run stopped.
 */
final class FirstPassageTimes {
    private final long[] steps;
    private final double[] highs;
    private final long length;

    FirstPassageTimes(DoubleSupplier scores, long maxSteps, double cap) {
        LongStream.Builder recordSteps = LongStream.builder();
        DoubleStream.Builder records = DoubleStream.builder();
        double high = 0;
        long step = 0;
        while (step < maxSteps && high < cap) {
            step++;
            double score = scores.getAsDouble();
            if (score > high) {
                high = score;
                recordSteps.add(step);
                records.add(score);
            }
        }
        steps = recordSteps.build().toArray();
        highs = records.build().toArray();
        length = step;
    }

    /** Returns the first step whose score reached a positive threshold, or {@code Long.MAX_VALUE}. */
    long alarmAt(double threshold) {
        int found = Arrays.binarySearch(highs, threshold);
        int first = found >= 0 ? found : -found - 1;
        return first < steps.length ? steps[first] : Long.MAX_VALUE;
    }

    long length() {
        return length;
    }

    DoubleStream highs() {
        return Arrays.stream(highs);
    }
}
