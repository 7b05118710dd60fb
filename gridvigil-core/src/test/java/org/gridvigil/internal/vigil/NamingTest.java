package org.gridvigil.internal.vigil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.Power;
import org.gridvigil.grid.Voltage;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.monitor.Event;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** From planted attacks on generated grids to named meters, sizes and the recovered state. */
class NamingTest {
    private static final int STEPS = 420;

    private static String flow(Setup setup, String kind, int bus, int index) {
        return kind + ":"
                + setup.grid()
                        .branchName(setup.grid().branchesAt(bus).stream()
                                .filter(branch -> setup.grid().isLive(branch)
                                        && setup.grid().branches().get(branch).from() == bus)
                                .toList()
                                .get(index));
    }

    @ParameterizedTest
    @CsvSource({"AC,30,1,1", "AC,60,2,1", "AC,140,3,1", "AC,30,4,3", "DC,30,5,1", "DC,140,6,1", "UNIT,30,7,1"})
    void findsNamesAndUndoesThreeAttacks(ModelKind model, int size, long seed, int samples) {
        Setup setup = TestGrids.fullyMetered(TestGrids.meshed(size, seed), model)
                .samples(samples)
                .build();
        String reactive = model == ModelKind.AC ? "Q" : "P";
        List<List<String>> planted = List.of(
                List.of(flow(setup, "P", 8, 0)),
                List.of(flow(setup, "P", 14, 0), flow(setup, "P", 15, 0), flow(setup, reactive, 18, 0)),
                List.of(flow(setup, "P", 22, 0), flow(setup, "P", 21, 0), flow(setup, reactive, 26, 0)));
        Scenario scenario = TestGrids.attacked(
                setup,
                "fdi:bias=0.08,start=60,end=119,meters=" + planted.get(0).get(0),
                "jamming:sigmas=8,start=180,end=239,meters=" + String.join("+", planted.get(1)),
                "hybrid:bias=-0.4,jam-sigmas=10,start=300,end=359,meters="
                        + planted.get(2).get(0),
                "fdi:bias=0.25,start=300,end=359,meters=" + planted.get(2).get(1) + "+"
                        + planted.get(2).get(2));
        Watch watch = Watch.of(scenario, STEPS, seed);

        assertThat(watch.alarms()).hasSize(3);
        double[] errors = squaredErrors(watch, scenario, seed);
        for (int attack = 0; attack < 3; attack++) {
            int start = 60 + 120 * attack;
            Event outcome = watch.outcomes().get(attack);
            assertThat(watch.alarms().get(attack).step()).isBetween((long) start, start + 3L);
            assertThat(outcome.type()).isEqualTo(Event.Type.CLEAR);
            assertThat(outcome.step()).isBetween(start + 60L, start + 89L);
            assertThat(outcome.finding().kind()).isEqualTo(Finding.Kind.ATTACK);
            assertThat(Watch.accused(outcome)).containsExactlyInAnyOrderElementsOf(planted.get(attack));
            assertThat(rms(errors, start + 9, start + 60)).isLessThan(1.5 * rms(errors, 1, 60));
        }
        assertThat(watch.outcomes().get(0).finding().meters().get(0).bias()).isCloseTo(0.08, withinPercentage(15));
        assertThat(watch.outcomes().get(1).finding().meters())
                .extracting(Accusation::attack)
                .containsOnly(Accusation.Type.JAMMING);
        for (Accusation accused : watch.outcomes().get(2).finding().meters()) {
            boolean jammed = accused.meter().id().equals(planted.get(2).get(0));
            assertThat(accused.attack()).isEqualTo(jammed ? Accusation.Type.HYBRID : Accusation.Type.FDI);
            assertThat(accused.bias()).isCloseTo(jammed ? -0.4 : 0.25, withinPercentage(15));
        }
    }

    private static double[] squaredErrors(Watch watch, Scenario scenario, long seed) {
        Simulation simulation = scenario.start(seed);
        double[] errors = new double[STEPS + 1];
        for (int step = 1; step <= STEPS; step++) {
            simulation.next();
            double[] truth = Watch.stateOf(simulation.truth(), scenario.setup());
            for (int index = 0; index < truth.length; index++) {
                errors[step] += Math.pow(truth[index] - watch.state(step)[index], 2);
            }
        }
        return errors;
    }

    private static double rms(double[] squares, int from, int to) {
        return Math.sqrt(Arrays.stream(squares, from, to).average().orElseThrow());
    }

    @Test
    void metersThatOnlyCheckEachOtherAreAGroupAndTheirBusIsCarried() {
        Grid chain = TestGrids.chain(3);
        Setup setup = Setup.builder(chain, TestGrids.meters(chain, "P:1-2 P:2-1 P:1 P:2-3 P:3-2"))
                .build();
        Event outcome = Watch.of(TestGrids.attacked(setup, "fdi:meters=P:2-3,bias=0.1,start=20,end=60"), 100, 1)
                .outcomes()
                .get(0);
        assertThat(outcome.finding().meters())
                .extracting(accused -> accused.meter().id(), Accusation::group)
                .containsExactly(tuple("P:2-3", 1), tuple("P:3-2", 1));
        assertThat(outcome.finding().buses()).containsExactly("3");
    }

    @Test
    void anAbsurdReadingOnACriticalMeterIsNamed() {
        Grid chain = TestGrids.chain(3);
        Setup setup =
                Setup.builder(chain, TestGrids.meters(chain, "P:1-2 P:1 P:2-3")).build();
        Watch watch = Watch.of(TestGrids.attacked(setup, "fdi:meters=P:2-3,bias=1e9,start=20,end=30"), 80, 1);
        assertThat(watch.outcomes()).singleElement().satisfies(outcome -> {
            assertThat(outcome.type()).isEqualTo(Event.Type.CLEAR);
            assertThat(Watch.accused(outcome)).containsExactly("P:2-3");
        });
        assertThat(Arrays.stream(watch.state(25))).allMatch(value -> Math.abs(value) <= 1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {3, 100, 5000, 1e200})
    void aGrossErrorInAnAcGridAccusesThatMeterAlone(double reading) {
        Setup setup =
                TestGrids.fullyMetered(TestGrids.meshed(30, 1), ModelKind.AC).build();
        for (int meter : new int[] {4, setup.meters().size() - 3}) {
            List<double[]> rows = TestGrids.rows(Scenario.of(setup), 80, 2);
            rows.subList(20, 40).forEach(row -> row[meter] = reading);
            String id = setup.meters().get(meter).id();
            assertThat(Watch.of(setup, "vigil", rows).outcomes())
                    .singleElement()
                    .satisfies(outcome -> {
                        assertThat(outcome.type()).isEqualTo(Event.Type.CLEAR);
                        assertThat(Watch.accused(outcome)).containsExactly(id);
                    });
        }
    }

    @Test
    void phasorsThatTurnAndWrapAreQuietUntilOneIsShifted() {
        Grid grid = TestGrids.meshed(30, 2);
        Setup setup = Setup.builder(grid, Metering.phasors(grid, 0.005)).build();
        Watch watch = Watch.of(
                TestGrids.attacked(setup, "fdi:meters=A:930,bias=0.05,start=900")
                        .turningBy(0.3),
                950,
                1);
        assertThat(watch.alarms()).extracting(Event::step).containsExactly(900L);
        assertThat(Watch.accused(watch.outcomes().get(0))).containsExactly("A:930");
    }

    @Test
    void aBiasedVoltageAtTheEndOfAnIdleBranchIsAnAttackAndNoOutage() {
        Grid chain = TestGrids.chain(4);
        List<Bus> buses = new ArrayList<>(chain.buses());
        buses.set(3, new Bus("4", Bus.Type.LOAD, 100, Power.ZERO, Admittance.ZERO, Voltage.FLAT));
        Grid idle = new Grid("idle", 100, buses, chain.branches(), chain.generators());
        Setup setup = Setup.builder(idle, Metering.phasors(idle, 0.002)).build();
        for (long seed = 1; seed <= 10; seed++) {
            assertThat(Watch.of(TestGrids.attacked(setup, "fdi:meters=V:4,bias=-0.03,start=20"), 60, seed)
                            .outcomes())
                    .singleElement()
                    .satisfies(outcome -> assertThat(Watch.accused(outcome)).contains("V:4"));
        }
    }

    @Test
    void aReportedOutageChangesTheModelAndRaisesNothing() {
        Grid grid = TestGrids.meshed(30, 3);
        List<Meter> meters = new ArrayList<>(Metering.scada(grid, 0.01));
        meters.add(Meter.named("S:1000-993", grid, 0.01));
        assertThat(Watch.of(
                                TestGrids.attacked(
                                        Setup.builder(grid, meters).build(), "outage:branch=1000-993,start=30,end=60"),
                                100,
                                1)
                        .events())
                .isEmpty();
    }
}
