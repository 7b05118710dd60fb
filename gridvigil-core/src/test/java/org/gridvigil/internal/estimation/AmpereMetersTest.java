package org.gridvigil.internal.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.meter.Quantity;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Step;
import org.gridvigil.simulation.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Meters that give a current's size but not its direction accuse nobody, and are still watched. */
class AmpereMetersTest {
    static List<Meter> voltagePhasorsAndAmperes(Grid grid, double voltageSigma, double currentSigma) {
        return Stream.concat(
                        Metering.phasors(grid, voltageSigma).stream()
                                .filter(meter -> !meter.site().onBranch()),
                        Metering.phasors(grid, currentSigma).stream()
                                .filter(meter -> meter.quantity() == Quantity.CURRENT))
                .toList();
    }

    /** Voltage at both ends, power into the transformer, amperes on the cables, and reactive power at the loads. */
    private static Setup feederSetup(Feeder feeder) {
        int buses = feeder.grid().buses().size();
        Stream<String> names = Stream.of(
                        Stream.of("V:1", "V:" + buses, "P:1-2", "Q:1-2"),
                        IntStream.range(2, buses).mapToObj(bus -> "I:" + bus + "-" + (bus + 1)),
                        IntStream.rangeClosed(2, buses).mapToObj(bus -> "Q:" + bus))
                .flatMap(Function.identity());
        return Setup.builder(
                        feeder.grid(),
                        names.map(name -> Meter.named(name, feeder.grid(), 0.0002))
                                .toList())
                .build();
    }

    /**
     * Each bus imports or exports at random, and one voltage is all that checks the directions. Some of these feeders have
     * two solutions that nearly fit, and those can still raise an incident.
     */
    @ParameterizedTest
    @ValueSource(ints = {4, 5, 7, 10})
    void nearlyEveryFeederIsQuietWhicheverOfItsBusesExport(int buses) {
        long withEvents = IntStream.range(0, 40)
                .filter(seed -> {
                    SplittableRandom random = new SplittableRandom(seed);
                    Feeder feeder = new Feeder(buses, 150, random);
                    Setup setup = feederSetup(feeder);
                    feeder.draw(random.doubles(buses - 1, -0.04, 0.04).toArray());
                    List<double[]> rows = Stream.generate(() -> feeder.readings(setup.meters(), random))
                            .limit(100)
                            .toList();
                    return !Watch.of(setup, "vigil", rows).events().isEmpty();
                })
                .count();

        // At a rate of 4%, more than 5 of 40 has a probability of 0.5%.
        assertThat(withEvents).isLessThanOrEqualTo(5);
    }

    /** The cables carry 0.06, 0.04 and 0.02. The bias is what the last voltage would gain if the last two carried these. */
    @ParameterizedTest
    @CsvSource({"0.04, -0.02", "-0.04, 0.02", "-0.04, -0.02"})
    void aFalseVoltageThatLooksLikeAReversedFlowIsStillAnAttack(double second, double third) {
        SplittableRandom random = new SplittableRandom(1);
        Feeder feeder = new Feeder(5, 0, random);
        Setup setup = feederSetup(feeder);
        feeder.draw(0.01, 0.06 - second, second - third, third);
        double bias = feeder.voltage(4).abs();
        feeder.draw(0.01, 0.02, 0.02, 0.02);
        bias -= feeder.voltage(4).abs();
        List<double[]> rows = Stream.generate(() -> feeder.readings(setup.meters(), random))
                .limit(200)
                .toList();
        for (double[] row : rows.subList(59, 120)) {
            row[1] += bias;
        }

        assertThat(Watch.of(setup, "vigil", rows).outcomes()).singleElement().satisfies(event -> {
            assertThat(event.type()).isEqualTo(Event.Type.CLEAR);
            assertThat(event.finding().since()).isEqualTo(60);
            assertThat(Watch.accused(event)).contains("V:5");
        });
    }

    @Test
    void aFlowThatReversesSlowlyIsFollowedWithoutAnIncident() {
        for (int seed = 0; seed < 10; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Feeder feeder = new Feeder(5, 0, random);
            Setup setup = feederSetup(feeder);
            List<double[]> rows = new ArrayList<>();
            for (int step = 0; step < 400; step++) {
                feeder.draw(0.005, 0.03, 0.02, 0.02 - 0.1 * step / 400);
                rows.add(feeder.readings(setup.meters(), random));
            }

            Watch watch = Watch.of(setup, "vigil", rows);

            assertThat(watch.events()).as("seed %d", seed).isEmpty();
            // The voltage meters have σ = 0.0002. With any one current reversed, an angle would be 0.003 or more off.
            for (int bus = 0; bus < 5; bus++) {
                assertThat(watch.state(400)[2 * bus])
                        .isCloseTo(feeder.voltage(bus).arg(), within(0.001));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.03, 0.003})
    void aMeshWithVoltagePhasorsAndAmperesIsQuiet(double currentSigma) {
        Grid grid = TestGrids.meshed(40, 2);
        Setup setup = Setup.builder(grid, voltagePhasorsAndAmperes(grid, 0.004, currentSigma))
                .build();

        assertThat(Watch.of(Scenario.of(setup), 1500, 1).events()).isEmpty();
    }

    @Test
    void aMeshWithAmperesAndSomeInjectionsIsQuiet() {
        Grid grid = TestGrids.meshed(30, 3);
        List<Meter> meters = Stream.concat(
                        Metering.scada(grid, 0.005).stream()
                                .filter(meter -> !meter.site().onBranch()
                                        && (meter.quantity() == Quantity.VOLTAGE
                                                || meter.site().bus() % 3 != 0)),
                        Metering.phasors(grid, 0.01).stream().filter(meter -> meter.quantity() == Quantity.CURRENT))
                .toList();

        assertThat(Watch.of(Scenario.of(Setup.builder(grid, meters).build()), 1000, 1)
                        .events())
                .isEmpty();
    }

    @Test
    void aRestoredMonitorHasTheSameStatesToTheLastBit() {
        Grid grid = TestGrids.meshed(14, 1);
        Setup setup = Setup.builder(grid, voltagePhasorsAndAmperes(grid, 0.004, 0.003))
                .build();
        List<double[]> rows = TestGrids.rows(TestGrids.attacked(setup, "fdi:sigmas=20,count=2,start=20"), 60, 1);
        Watch unbroken = Watch.of(setup, "vigil", rows);
        List<double[]> states = new ArrayList<>();
        Sink sink = new Sink() {
            @Override
            public void event(Event event) {}

            @Override
            public void step(Step step) {
                states.add(Watch.stateOf(step.detector().estimate().orElseThrow(), setup));
            }
        };

        Monitor monitor = new Monitor(setup, Detectors.named("vigil"), sink);
        for (double[] row : rows) {
            monitor = Monitor.restore(setup, Detectors.named("vigil"), sink, monitor.save());
            monitor.accept("", row);
            assertThat(states.get(states.size() - 1)).isEqualTo(unbroken.state(states.size()));
        }
    }

    @Test
    void aFalseAmpereMeterIsNamedAndNotTakenForAReversedFlow() {
        Grid grid = TestGrids.meshed(14, 1);
        Setup setup =
                Setup.builder(grid, voltagePhasorsAndAmperes(grid, 0.001, 0.03)).build();
        for (Meter meter : setup.meters().stream()
                .filter(meter -> meter.quantity() == Quantity.CURRENT)
                .toList()) {
            Watch watch = Watch.of(TestGrids.attacked(setup, "fdi:sigmas=20,start=20,meters=" + meter.id()), 50, 1);

            assertThat(watch.outcomes()).as(meter.id()).singleElement().satisfies(event -> {
                assertThat(event.finding().since()).isEqualTo(20);
                assertThat(Watch.accused(event)).contains(meter.id());
                // Another meter may be listed only as one that the readings cannot tell from it.
                assertThat(event.finding().meters().size() == 1
                                || event.finding().meters().stream().allMatch(named -> named.group() == 1))
                        .isTrue();
            });
        }
    }
}
