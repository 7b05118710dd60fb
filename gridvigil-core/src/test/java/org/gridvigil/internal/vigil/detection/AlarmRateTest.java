package org.gridvigil.internal.vigil.detection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.stats.CusumRate;
import org.gridvigil.internal.vigil.FirstStages;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test raises false alarms at the rate that its threshold was set for. The reference is plain simulation. */
class AlarmRateTest {
    private static final int ALARMS = 1500;

    /** Run lengths are about exponential, so their mean has a relative error of 1/√n. This is four times that. */
    private static final double SAMPLING_PERCENT = 400 / Math.sqrt(ALARMS);

    private final SplittableRandom random = new SplittableRandom(1);

    private static double meanRunLength(double threshold, DoubleSupplier logRatio) {
        long steps = 0;
        for (int alarm = 0; alarm < ALARMS; alarm++) {
            for (double sum = 0; sum < threshold; steps++) {
                sum = Math.max(0, sum + logRatio.getAsDouble());
            }
        }
        return (double) steps / ALARMS;
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.65, 1.8})
    void theRateConstantOfAShiftPredictsItsRunLength(double shift) {
        double measured = meanRunLength(6, () -> shift * random.nextGaussian() - shift * shift / 2);
        assertThat(Math.exp(6) / CusumRate.ofShift(shift)).isCloseTo(measured, withinPercentage(SAMPLING_PERCENT));
    }

    @ParameterizedTest
    @CsvSource({"3, 1", "3, 5", "1.5, 12"})
    void theRateConstantOfJammingPredictsItsRunLength(double ratio, int freedom) {
        double measured = meanRunLength(5.5, () -> {
            double squares = 0;
            for (int sample = 0; sample < freedom; sample++) {
                squares += Math.pow(random.nextGaussian(), 2);
            }
            return (squares * (1 - 1 / ratio) - freedom * Math.log(ratio)) / 2;
        });
        assertThat(Math.exp(5.5) / CusumRate.ofVarianceRatio(ratio, freedom))
                .isCloseTo(measured, withinPercentage(SAMPLING_PERCENT));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void noTestOfTheBankSpendsMoreThanItsShareAndTheBankSpendsAFairPartOfTheBudget(int rowsPerFrame) {
        int period = 300;
        int frames = 120_000;
        Setup setup = TestGrids.fullyMetered(TestGrids.meshed(8, 1), ModelKind.UNIT)
                .samples(rowsPerFrame)
                .processSigma(0.01)
                .falseAlarmPeriod(period)
                .build();
        FirstStages stages = new FirstStages(setup);
        FalseAlarmBudget budget = new FalseAlarmBudget(setup, stages.tolerances());
        TestBank bank = new TestBank(setup, stages.model().nominalSensitivity(), 1e-3, stages.tolerances(), budget);

        Map<TestName, Integer> fired = new EnumMap<>(TestName.class);
        int alarms = 0;
        double[][] rows = new double[rowsPerFrame][setup.meters().size()];
        for (int frame = 0; frame < frames; frame++) {
            Arrays.stream(rows).forEach(row -> Arrays.setAll(row, meter -> 0.01 * random.nextGaussian()));
            Optional<Alarm> alarm = bank.update(stages.add(rows));
            if (alarm.isPresent()) {
                alarms++;
                alarm.get().tests().forEach(test -> fired.merge(test, 1, Integer::sum));
                bank.reset();
            }
        }

        // The counts are Poisson. The margin and the overlap of the tests may make the period up to three times longer.
        double allowed = (double) frames / period;
        assertThat(fired).containsKeys(TestName.METER_BIAS, TestName.METER_JAMMING, TestName.GRID_RESIDUAL);
        assertThat(fired.containsKey(TestName.GRID_JAMMING)).isEqualTo(rowsPerFrame > 1);
        fired.forEach((test, count) -> assertThat((double) count)
                .as(test.label())
                .isLessThan(allowed * budget.share(test) + 3 * Math.sqrt(allowed * budget.share(test))));
        assertThat((double) alarms).isBetween(allowed / 3, allowed);
    }
}
