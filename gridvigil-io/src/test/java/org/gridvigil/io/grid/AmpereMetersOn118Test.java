package org.gridvigil.io.grid;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.inspection.Coverage;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.meter.Quantity;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** IEEE 118 with every voltage phasor and one ampere meter a branch. On its shortest lines the voltages hardly know the current. */
class AmpereMetersOn118Test {
    private static final Grid GRID = Grids.load("ieee118");
    private static final Setup SETUP = Setup.builder(
                    GRID,
                    Stream.concat(
                                    Metering.phasors(GRID, 0.002).stream()
                                            .filter(meter -> !meter.site().onBranch()),
                                    Metering.phasors(GRID, 0.03).stream()
                                            .filter(meter -> meter.quantity() == Quantity.CURRENT))
                            .toList())
            .build();

    private static List<Event> watch(Scenario scenario, int steps, long seed) {
        List<Event> events = new ArrayList<>();
        Monitor monitor = new Monitor(SETUP, Detectors.named("vigil"), events::add);
        Simulation simulation = scenario.start(seed);
        double[] row = new double[SETUP.meters().size()];
        for (int step = 0; step < steps; step++) {
            simulation.next().copyRow(0, row);
            monitor.accept("", row);
        }
        return events;
    }

    @Test
    void cleanReadingsRaiseNothing() {
        assertThat(watch(Scenario.of(SETUP), 600, 1)).isEmpty();
    }

    /** The promise is for about half of the trials. At one half, fewer than 4 of 20 has a probability of 0.1%. */
    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"I:4-5", "I:34-37", "I:23-25"})
    void theBiasThatIsPromisedIsFoundInTime(String id) {
        int meter = SETUP.meters().stream().map(Meter::id).toList().indexOf(id);
        double promised = new Coverage(SETUP).smallestBiases(10)[meter];
        Scenario attacked = Scenario.of(SETUP).with(Attack.parse("fdi:start=10,meters=" + id + ",bias=" + promised));

        assertThat(IntStream.range(0, 20)
                        .filter(seed -> !watch(attacked, 20, seed).isEmpty())
                        .count())
                .isGreaterThanOrEqualTo(4);
    }
}
