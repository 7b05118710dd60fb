package org.gridvigil.internal.vigil;

import static org.assertj.core.api.Assertions.assertThat;

import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Evaluator;
import org.gridvigil.evaluation.MeasuredPeriod;
import org.gridvigil.evaluation.Naming;
import org.gridvigil.evaluation.Workers;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.simulation.Scenario;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The false-alarm period and the naming, by simulation. */
class PromisesTest {
    private static final Workers WORKERS =
            new Workers(java.util.concurrent.ForkJoinPool.commonPool(), (task, done, total) -> {});

    @Test
    void theMeasuredPeriodIsOneToThreeTimesThatAskedFor() {
        assertPeriod(ModelKind.DC, 1, false);
    }

    @ParameterizedTest
    @CsvSource({"DC,5,false", "DC,5,true", "AC,1,false", "AC,5,true"})
    @Tag("slow")
    void thePeriodAlsoHoldsWithSeveralSamplesARandomWalkAndAc(ModelKind model, int samples, boolean walks) {
        assertPeriod(model, samples, walks);
    }

    /** The bounds are 95% ones, so the check is that the measurement does not rule the promise out. */
    private static void assertPeriod(ModelKind model, int samples, boolean walks) {
        Setup.Builder builder = TestGrids.fullyMetered(TestGrids.meshed(14, 1), model)
                .samples(samples)
                .falseAlarmPeriod(1000);
        Setup setup = (walks ? builder.processSigma(0.001) : builder).build();
        MeasuredPeriod period =
                new Evaluator(WORKERS, 1).period(Scenario.of(setup), Detectors.named("vigil"), setup, 150);
        assertThat(period.high()).isGreaterThan(1000);
        assertThat(period.low()).isLessThan(3000);
    }

    @Test
    void oneAttackedMeterIsNamed() {
        assertNamed("fdi:count=1,sigmas=4");
    }

    @ParameterizedTest
    @ValueSource(strings = {"fdi:count=10,sigmas=4", "jamming:count=5,sigmas=4"})
    @Tag("slow")
    void severalAttackedMetersAreNamed(String attack) {
        assertNamed(attack);
    }

    private static void assertNamed(String attack) {
        Setup setup =
                TestGrids.fullyMetered(TestGrids.meshed(118, 1), ModelKind.DC).build();
        Naming naming = new Evaluator(WORKERS, 1)
                .attack(TestGrids.attacked(setup, attack), Detectors.named("vigil"), setup, 100, 400)
                .naming()
                .orElseThrow();
        assertThat(naming.precision()).isGreaterThanOrEqualTo(0.95);
        assertThat(naming.recall()).isGreaterThanOrEqualTo(0.95);
        assertThat(naming.onTime()).isGreaterThanOrEqualTo(0.9);
    }
}
