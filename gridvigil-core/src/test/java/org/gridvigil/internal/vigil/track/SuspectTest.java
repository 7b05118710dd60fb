package org.gridvigil.internal.vigil.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.gridvigil.internal.vigil.residual.MeterSample;
import org.junit.jupiter.api.Test;

/** One suspect, given samples in units of its own noise. */
class SuspectTest {
    private final SplittableRandom random = new SplittableRandom(1);
    private final Suspect suspect = new Suspect(0, 1);
    private long frame;

    private void observe(int frames, double bias, double sigma) {
        for (int count = 0; count < frames; count++) {
            suspect.observe(++frame, Optional.of(new MeterSample(random.nextGaussian(bias, sigma), 1, 0, 0)));
        }
    }

    @Test
    void theRunningStatisticsAreThoseOfTwoPasses() {
        List<MeterSample> samples = Stream.generate(
                        () -> new MeterSample(random.nextGaussian(1e6, 3), random.nextDouble(0.5, 2), 0, 0))
                .limit(50)
                .toList();
        ErrorStatistics all = new ErrorStatistics();
        ErrorStatistics rest = new ErrorStatistics();
        samples.subList(0, 20).forEach(all::add);
        samples.subList(20, 50).forEach(rest::add);
        all.addAll(rest);

        double weight =
                samples.stream().mapToDouble(sample -> 1 / sample.variance()).sum();
        double mean = samples.stream()
                        .mapToDouble(sample -> sample.deviation() / sample.variance())
                        .sum()
                / weight;
        double squares = samples.stream()
                .mapToDouble(sample -> Math.pow(sample.deviation() - mean, 2) / sample.variance())
                .sum();
        assertThat(all.mean()).isCloseTo(mean, within(1e-8));
        assertThat(all.addedVariance()).isCloseTo((squares / 49 - 1) * 50 / weight, within(1e-7));
    }

    @Test
    void aBiasIsMeasuredWithoutTheCleanFramesAfterItsEndAndIsReleasedAfterTwelve() {
        observe(100, 8, 1);
        assertThat(suspect.distrust().weight(1)).isZero();
        observe(11, 0, 1);
        assertThat(suspect.isFading()).isTrue();
        assertThat(suspect.isReleased()).isFalse();
        observe(1, 0, 1);

        assertThat(suspect.isReleased()).isTrue();
        assertThat(suspect.lastAttacked()).isEqualTo(100);
        assertThat(suspect.error().kind()).isEqualTo(MeterError.Kind.BIAS);
        // The mean of 100 samples has a standard error of 0.1. With the clean frames it would be 7.1.
        assertThat(suspect.error().mean()).isCloseTo(8, within(0.4));
    }

    @Test
    void anOnOffAttackStaysOne() {
        for (int cycle = 0; cycle < 20; cycle++) {
            observe(1, 8, 1);
            observe(10, 0, 1);
            assertThat(suspect.isReleased()).isFalse();
        }
    }

    @Test
    void aBiasThatShrinksOrChangesItsSignHasNotEnded() {
        observe(30, 30, 1);
        for (int count = 0; count < 100; count++) {
            observe(1, -3, 0.3);
            assertThat(suspect.isReleased()).isFalse();
        }
    }

    @Test
    void aJammedMeterKeepsAWeightThatIsNoMoreThanItsNoiseEarns() {
        observe(400, 0, 6);

        // The variance of 400 samples has a relative error of √(2/400) = 7%.
        assertThat(suspect.error().kind()).isEqualTo(MeterError.Kind.NOISE);
        assertThat(suspect.error().addedVariance()).isCloseTo(35, withinPercentage(28));
        assertThat(suspect.distrust().weight(1)).isBetween(1 / (5 * 36.0), 1 / 36.0);
    }

    @Test
    void aSuspectThatFallsSilentIsReleased() {
        observe(10, 8, 1);
        LongStream.rangeClosed(11, 34).forEach(silent -> suspect.observe(silent, Optional.empty()));
        assertThat(suspect.isReleased()).isFalse();
        suspect.observe(35, Optional.empty());
        assertThat(suspect.isReleased()).isTrue();
    }
}
