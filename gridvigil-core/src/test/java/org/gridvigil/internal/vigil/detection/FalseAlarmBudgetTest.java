package org.gridvigil.internal.vigil.detection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.vigil.VigilFactory;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.meter.Meter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The tests that run share exactly the false alarms that the user allows. */
class FalseAlarmBudgetTest {
    private static final Setup PLAIN =
            TestGrids.fullyMetered(TestGrids.chain(4), ModelKind.DC).build();

    static List<Setup> setups() {
        Baseline.Habit correlated = new Baseline.Habit(0, 1, 0.01, 0, new Baseline.Residual(0.9, 0.5, 10, 0, 0));
        Baseline baseline = new Baseline(
                PLAIN.meters().stream().collect(Collectors.toMap(Meter::id, meter -> correlated)), Map.of(), 100);
        return List.of(
                PLAIN,
                PLAIN.toBuilder().samples(5).processSigma(0.01).build(),
                PLAIN.toBuilder().baseline(baseline).build());
    }

    @ParameterizedTest
    @MethodSource("setups")
    void theSharesOfTheTestsThatRunAddUpToOne(Setup setup) {
        FalseAlarmBudget budget = new FalseAlarmBudget(setup, new MeterTolerances(setup));
        List<String> running = new ArrayList<>(List.of("frozen-value", "silence"));
        new VigilFactory().create(setup).statistics().forEach(statistic -> running.add(statistic.test()));

        List<TestName> included =
                Arrays.stream(TestName.values()).filter(budget::includes).toList();

        assertThat(included).extracting(TestName::label).containsExactlyInAnyOrderElementsOf(running);
        assertThat(included.stream().mapToDouble(budget::share).sum()).isCloseTo(1, within(1e-12));
    }
}
