package org.gridvigil.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class RunsTest {
    /** Exponential scores, so that the period at threshold h is exactly e^h. */
    private static final Scores EXPONENTIAL = seed -> new SplittableRandom(seed)::nextExponential;

    @Test
    void oneSetOfRunsGivesEveryThresholdsPeriod() {
        Runs runs = Runs.toward(new Runs.Goal(1000, 1000, Scores.NEVER), EXPONENTIAL, 1600, Workers.inline(), "", 1);
        for (double period : new double[] {10, 100, 1000}) {
            // The relative error is 1/√1600, and the bounds are four of those.
            assertThat(runs.thresholdFor(period).orElseThrow()).isCloseTo(Math.log(period), within(0.1));
            assertThat(runs.periodAt(Math.log(period)).mean()).isCloseTo(period, withinPercentage(10));
        }
    }

    @Test
    void runsWithoutAnAlarmAreCensoredNotDropped() {
        MeasuredPeriod period = Runs.of(EXPONENTIAL, 10_000, 100, Scores.NEVER, Workers.inline(), "", 2)
                .periodAt(Math.log(1000));
        assertThat(period.alarms()).isLessThan(1100);
        assertThat(period.mean()).isCloseTo(1000, withinPercentage(13));
    }

    /** Garwood's limits for a Poisson count: 4.795 to 18.39 for 10, and up to 3.689 for 0. */
    @Test
    void boundsAreTheExactPoissonOnes() {
        assertThat(new MeasuredPeriod(10, 1000).low()).isCloseTo(1000 / 18.39, withinPercentage(0.02));
        assertThat(new MeasuredPeriod(10, 1000).high()).isCloseTo(1000 / 4.795, withinPercentage(0.02));
        assertThat(new MeasuredPeriod(0, 1000).low()).isCloseTo(1000 / 3.689, withinPercentage(0.02));
    }

    @Test
    void delaysLeaveOutEarlyAlarmsAndAreCutAtTheHorizon() {
        Delays delays = Delays.of(new long[] {-5, 0, 50, 51, Long.MAX_VALUE - 100}, 99);
        assertThat(delays.delay().value()).isEqualTo(50);
        assertThat(delays.missed().value()).isEqualTo(0.5);
        assertThat(List.of(delays.trials(), delays.early(), delays.cut())).containsExactly(4, 1, 1);
    }
}
