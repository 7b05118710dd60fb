package org.gridvigil.inspection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Evaluator;
import org.gridvigil.evaluation.Workers;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Telemetry;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.simulation.Field;
import org.gridvigil.simulation.FieldEffect;
import org.gridvigil.simulation.LoadShape;
import org.gridvigil.simulation.Scenario;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plants the promised bias on an operated grid, and counts how often its meter is named in time. */
class PromisedBiasesTest {
    private static final Grid GRID = TestGrids.meshed(30, 1);
    private static final int DELAY = 10;
    private static final int STEPS_BEFORE = 30;
    private static final Field MOVING = Field.of(1, FieldEffect.DEADBANDS, FieldEffect.TAPS, FieldEffect.SCAN_SKEW);

    private static Setup withDeadbands(double sigmas) {
        return Setup.builder(
                        GRID,
                        MOVING.meters(GRID, ModelKind.AC, 0.01).stream()
                                .map(meter -> meter.quantity().isSetting()
                                        ? meter
                                        : meter.withTelemetry(new Telemetry("", sigmas * meter.sigma(), 0)))
                                .toList())
                .build();
    }

    private static Scenario operated(Setup setup, Field field) {
        return Scenario.operated(setup, LoadShape.synthetic(), field);
    }

    /** Each trial has a meter, a sign and a seed of its own. */
    private static double shareNamed(Scenario clean, Setup setup, double factor, int trials) {
        double[] biases = new Coverage(setup).smallestBiases(DELAY);
        int[] promised = IntStream.range(0, biases.length)
                .filter(meter -> Double.isFinite(biases[meter]))
                .toArray();
        assertThat(promised.length).isGreaterThan(100);
        int named = 0;
        for (int trial = 0; trial < trials; trial++) {
            int meter = promised[trial * promised.length / trials];
            double bias = (trial % 2 == 0 ? factor : -factor) * biases[meter];
            List<double[]> rows = clean.start(trial).rows(STEPS_BEFORE + DELAY + 1);
            rows.stream().skip(STEPS_BEFORE).forEach(row -> row[meter] += bias);
            String id = setup.meters().get(meter).id();
            named += Watch.of(setup, Detectors.DEFAULT, rows).events().stream()
                            .anyMatch(event -> Watch.accused(event).contains(id))
                    ? 1
                    : 0;
        }
        return (double) named / trials;
    }

    @Test
    void thePromiseHoldsBehindStatedDeadbands() {
        Setup setup = withDeadbands(2.5);
        assertThat(shareNamed(operated(setup, MOVING), setup, 1, 16)).isGreaterThanOrEqualTo(0.5);
    }

    @ParameterizedTest
    @ValueSource(doubles = {2.5, 6})
    @Tag("slow")
    void thePromiseIsNotNeedlesslyLarge(double deadband) {
        Setup setup = withDeadbands(deadband);
        Scenario clean = operated(setup, MOVING);
        assertThat(shareNamed(clean, setup, 1, 40)).isGreaterThanOrEqualTo(0.5);
        assertThat(shareNamed(clean, setup, 0.5, 20)).isLessThan(0.5);
    }

    @Test
    @Tag("slow")
    void thePromiseHoldsWithAProfile() {
        Field field = Field.of(
                1,
                FieldEffect.DEADBANDS,
                FieldEffect.TAPS,
                FieldEffect.SPIKES,
                FieldEffect.GAIN_ERRORS,
                FieldEffect.PARAMETER_ERRORS);
        Setup stated =
                Setup.builder(GRID, field.meters(GRID, ModelKind.AC, 0.01)).build();
        Scenario clean = operated(stated, field);
        Setup calibrated = new Evaluator(Workers.inline(), 1).afterHistory(clean, stated, 400, remark -> {});
        assertThat(shareNamed(clean, calibrated, 1, 40)).isGreaterThanOrEqualTo(0.5);
    }

    @Test
    void deadbandsThatOnlyTheReadingsShowCountLikeStatedOnes() {
        Setup unstated = withDeadbands(0);
        List<double[]> rows = operated(unstated, MOVING).start(1).rows(100);
        assertThat(new Coverage(unstated, rows).smallestBiases(DELAY)[0])
                .isGreaterThan(1.5 * new Coverage(unstated).smallestBiases(DELAY)[0])
                .isCloseTo(new Coverage(withDeadbands(2.5)).smallestBiases(DELAY)[0], withinPercentage(20));
    }

    @Test
    void nothingIsPromisedBeforeASpikeCouldHavePassed() {
        assertThat(new Coverage(withDeadbands(2.5)).smallestBiases(0)[0]).isNaN();
        assertThat(new Coverage(withDeadbands(0)).smallestBiases(0)[0]).isFinite();
    }

    @Test
    void nothingIsPromisedForTheReactiveInjectionAtAShunt() {
        Setup setup = withDeadbands(0);
        int bus = IntStream.range(0, GRID.buses().size())
                .filter(one -> GRID.buses().get(one).shunt().susceptance() != 0)
                .findFirst()
                .orElseThrow();
        int meter = setup.meters().stream()
                .map(Meter::id)
                .toList()
                .indexOf("Q:" + GRID.buses().get(bus).id());
        Coverage coverage = new Coverage(setup);
        assertThat(coverage.controlLookalikes().get(meter).kind()).isEqualTo(Control.Kind.SHUNT);
        assertThat(coverage.smallestBiases(DELAY)[meter]).isNaN();
    }
}
