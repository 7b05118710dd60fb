package org.gridvigil.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The closed forms against a search over the raw samples' likelihood. */
class PropositionOneTest {
    private static final double NOISE = 1e-4;

    @Property(tries = 300, seed = "5")
    void closedFormsMaximiseTheLikelihood(@ForAll @IntRange(min = 1, max = 8) int count, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double gamma = random.nextDouble(0.005, 0.05);
        double leastJamming = Math.pow(10, random.nextDouble(-4, -2));
        double shift = random.nextGaussian() * Math.pow(10, random.nextDouble(-2.5, -0.5));
        double spread = Math.pow(10, random.nextDouble(-2.2, -0.7));
        double[] errors = DoubleStream.generate(() -> shift + spread * random.nextGaussian())
                .limit(count)
                .toArray();
        double mean = Arrays.stream(errors).average().orElseThrow();
        MeterClassifier classifier = new MeterClassifier(NOISE, gamma, leastJamming);
        classifier.classify(
                count,
                mean,
                Arrays.stream(errors)
                        .map(error -> (error - mean) * (error - mean))
                        .sum());

        DoubleUnaryOperator overVariances =
                bias -> least(log -> cost(errors, bias, Math.exp(log)), Math.log(leastJamming), 3);
        double[] costs = {
            cost(errors, 0, 0),
            overBiases(bias -> cost(errors, bias, 0), gamma),
            overVariances.applyAsDouble(0),
            overBiases(overVariances, gamma)
        };
        double best = Arrays.stream(costs).min().orElseThrow();

        net.jqwik.api.statistics.Statistics.collect(classifier.verdict());
        net.jqwik.api.statistics.Statistics.coverage(seen -> Arrays.stream(MeterClassifier.Verdict.values())
                .forEach(verdict -> seen.check(verdict).count(times -> times >= 10)));
        assertThat(classifier.cost()).isCloseTo(best, within(1e-6));
        assertThat(costs[classifier.verdict().ordinal()]).isCloseTo(best, within(1e-6));
        assertThat(cost(errors, classifier.bias(), classifier.variance())).isCloseTo(best, within(1e-6));
        assertThat(classifier.bias() == 0 || Math.abs(classifier.bias()) >= gamma)
                .isTrue();
        assertThat(classifier.variance() == 0 || classifier.variance() >= leastJamming * (1 - 1e-12))
                .isTrue();
    }

    private static double cost(double[] errors, double bias, double jamming) {
        double sum = errors.length * Math.log(NOISE + jamming);
        for (double error : errors) {
            sum += (error - bias) * (error - bias) / (NOISE + jamming);
        }
        return sum;
    }

    private static double overBiases(DoubleUnaryOperator cost, double gamma) {
        return Math.min(least(cost, gamma, 3), least(cost, -3, -gamma));
    }

    /** Searches a grid of points, then a finer one about the best, and so on. */
    private static double least(DoubleUnaryOperator function, double from, double to) {
        double best = from;
        double lowest = function.applyAsDouble(from);
        for (double width = to - from; width > 1e-8; width /= 5) {
            double centre = best;
            for (int point = -5; point <= 5; point++) {
                double at = Math.max(from, Math.min(to, centre + width * point / 5));
                double value = function.applyAsDouble(at);
                best = value < lowest ? at : best;
                lowest = Math.min(lowest, value);
            }
        }
        return lowest;
    }

    @Test
    void binEdgesAndThresholdAreThePapers() {
        assertThat(SlidingChiSquared.edges(115, 5))
                .containsExactly(new double[] {102.081, 110.5475, 118.2061, 127.531}, within(5e-4));
        assertThat(SlidingChiSquared.defaultThreshold(5)).isCloseTo(25.0133, within(5e-5));
    }
}
