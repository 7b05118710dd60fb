package org.gridvigil.internal.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Power;
import org.gridvigil.grid.Voltage;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The estimator finds the true state from a grid file that gives it no help. */
class ConvergenceTest {
    private static StateEstimator fitOnce(Setup setup, double[] readings) {
        StateEstimator estimator =
                new StateEstimator(new Layout(setup, Layout.Origin.SHARED_CLOCK).newModel(), setup.meters());
        double[] weights = setup.meters().stream()
                .mapToDouble(meter -> 1 / meter.variance())
                .toArray();
        assertThat(estimator.fit(readings, weights)).isTrue();
        return estimator;
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 30, -30, 90, 150, 180, 330})
    void exactReadingsGiveTheStateBehindAnyVectorGroup(double shiftDegrees) {
        Feeder feeder = new Feeder(6, shiftDegrees, new SplittableRandom(1));
        feeder.draw(0.01, 0.03, 0.02, 0.02, 0.01);
        Setup setup = TestGrids.fullyMetered(feeder.grid(), ModelKind.AC).build();

        StateEstimator fit = fitOnce(
                setup,
                setup.meters().stream()
                        .mapToDouble(meter -> feeder.reading(meter.site()))
                        .toArray());

        for (int bus = 0; bus < 6; bus++) {
            assertThat(Complex.ofPolar(fit.magnitude(bus), fit.angle(bus))
                            .subtract(feeder.voltage(bus))
                            .abs())
                    .isLessThan(1e-5);
        }
    }

    static Stream<List<Meter>> meterSets() {
        Grid grid = TestGrids.meshed(60, 1);
        return Stream.of(
                Metering.scada(grid, 0.01),
                Metering.scada(grid, 0.1),
                Metering.phasors(grid, 0.01),
                AmpereMetersTest.voltagePhasorsAndAmperes(grid, 0.002, 0.03));
    }

    @ParameterizedTest
    @MethodSource("meterSets")
    void exactReadingsGiveTheStateOfAMeshFromAFlatFile(List<Meter> meters) {
        Setup setup = Setup.builder(TestGrids.meshed(60, 1), meters).build();
        Simulation simulation = Scenario.of(setup).start(1);
        simulation.next();
        Estimate truth = simulation.truth();

        StateEstimator fit = fitOnce(
                setup,
                IntStream.range(0, meters.size()).mapToDouble(truth::reading).toArray());

        assertThat(Watch.stateOf(fit, setup)).containsExactly(Watch.stateOf(truth, setup), within(1e-5));
    }

    @Test
    void aFileThatHasTheShiftsInItsAnglesAndAPhaseShifterInAMeshAreLeftAsTheyAre() {
        Grid chain = TestGrids.chain(4);
        double[] angles = {0, -0.01, -2.63, -0.02};
        List<Bus> buses = IntStream.range(0, 4)
                .mapToObj(bus -> new Bus(
                        "" + bus,
                        chain.buses().get(bus).type(),
                        100,
                        Power.ZERO,
                        Admittance.ZERO,
                        new Voltage(1, angles[bus])))
                .toList();
        Grid grid = new Grid(
                "shifts",
                100,
                buses,
                List.of(branch(0, 3, 25), branch(0, 1, 0), branch(1, 3, 0), branch(1, 2, 150)),
                chain.generators());
        Layout layout = new Layout(TestGrids.fullyMetered(grid, ModelKind.AC).build(), Layout.Origin.REFERENCE_BUS);

        assertThat(layout.fileState()).startsWith(angles);
        assertThat(layout.flatState()).startsWith(new double[] {0, 0, -Math.toRadians(150), 0}, within(1e-12));
    }

    @Test
    void anOpenTieBetweenTwoVectorGroupsTurnsNothing() {
        Grid chain = TestGrids.chain(5);
        Branch tie = new Branch(1, 4, PiModel.of(0, 0.1, 0, 1, 0), false, Branch.UNRATED);
        Grid grid = new Grid(
                "tie",
                100,
                chain.buses(),
                List.of(branch(0, 1, 30), tie, branch(0, 2, 150), branch(2, 3, 30), branch(3, 4, 0)),
                chain.generators());

        assertThat(new Layout(TestGrids.fullyMetered(grid, ModelKind.AC).build(), Layout.Origin.REFERENCE_BUS)
                        .fileState())
                .startsWith(new double[] {0, -Math.PI / 6, -5 * Math.PI / 6, -Math.PI, -Math.PI}, within(1e-12));
    }

    private static Branch branch(int from, int to, double shiftDegrees) {
        return new Branch(from, to, PiModel.of(0, 0.1, 0, 1, Math.toRadians(shiftDegrees)), true, Branch.UNRATED);
    }
}
