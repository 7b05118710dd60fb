package org.gridvigil.internal.vigil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Power;
import org.gridvigil.inspection.Coverage;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.monitor.Sink;
import org.gridvigil.simulation.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Buses with no load and no generator. */
class ZeroInjectionTest {
    /** The buses at positions 3, 10 and 17 are passive. */
    private static final Grid GRID = TestGrids.meshed(20, 5);

    private static final int PASSIVE = 10;
    private static final String PASSIVE_ID = GRID.buses().get(PASSIVE).id();

    @Test
    void onlyBusesWithNoLoadAndNoGeneratorAreUsed() {
        assertThat(new Coverage(setup(GRID, ModelKind.AC)).zeroInjections()).containsExactly(3, 10, 17);
    }

    @Test
    void noneIsUsedIfTurnedOffOrWithoutLoadsOrWithRandomAngles() {
        Setup setup = setup(GRID, ModelKind.DC);
        Grid unloaded = withBuses(GRID, bus -> withLoad(bus, Power.ZERO));
        assertThat(List.of(
                        setup.toBuilder().zeroInjections(false).build(),
                        setup.toBuilder().processSigma(0.01).build(),
                        setup.toBuilder().model(ModelKind.UNIT).build(),
                        setup(unloaded, ModelKind.DC)))
                .allSatisfy(other ->
                        assertThat(new Coverage(other).zeroInjections()).isEmpty());
    }

    @Test
    void aMeterThatOnlyAnEquationChecksIsWatched() {
        // Bus 2 passes on what it gets, so P:1-2 must equal P:2-3, which P:3 confirms.
        Grid chain = withBuses(TestGrids.chain(3), bus -> bus.id().equals("2") ? withLoad(bus, Power.ZERO) : bus);
        Setup setup =
                Setup.builder(chain, TestGrids.meters(chain, "P:1-2 P:2-3 P:3")).build();
        assertThat(new Coverage(setup.toBuilder().zeroInjections(false).build()).criticalMeters())
                .containsExactly(0);
        assertThat(new Coverage(setup).criticalMeters()).isEmpty();

        Watch watch = Watch.of(TestGrids.attacked(setup, "fdi:meters=P:1-2,bias=0.1,start=40"), 60, 1);

        assertThat(watch.outcomes())
                .singleElement()
                .satisfies(event -> assertThat(Watch.accused(event)).containsExactly("P:1-2"));
    }

    @ParameterizedTest
    @CsvSource({"AC,false", "AC,true", "DC,false", "DC,true"})
    void theStateHasNoInjectionThereEvenBesideACoupler(ModelKind model, boolean coupler) {
        Grid grid = coupler ? withCoupler() : GRID;
        Watch watch = Watch.of(Scenario.of(setup(grid, model)), 40, 2);

        assertThat(watch.events()).isEmpty();
        for (int step = 1; step <= 40; step++) {
            assertThat(injections(grid, model, watch.state(step))).containsExactly(new double[2], within(0.005 * 0.01));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 1e-6, 1e-5})
    void columnsOfZerosWithATinySigmaBesideACouplerRaiseNothing(double sigma) {
        Grid grid = withCoupler();
        List<Meter> meters = Metering.scada(grid, 0.002).stream()
                .map(meter -> isInjectionAt(meter, PASSIVE) ? meter.withSigma(sigma) : meter)
                .toList();
        Setup setup = Setup.builder(grid, meters).build();
        List<double[]> rows = TestGrids.rows(Scenario.of(setup), 40, 3);

        assertThat(Watch.of(setup, "vigil", rows).events()).isEmpty();
        assertThat(Watch.of(setup.toBuilder().zeroInjections(false).build(), "vigil", rows)
                        .events())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"AC,0.5,0.2", "AC,0.05,0", "AC,0,0.3", "DC,0.5,0", "DC,-0.04,0"})
    void aLoadThatTheFileLacksIsAWarningAndAccusesNobody(ModelKind model, double active, double reactive) {
        Setup setup = setup(GRID, model);
        Heard heard = new Heard();
        Monitor monitor = new Monitor(setup, Detectors.named("vigil"), heard);

        rowsWithLoad(setup, new Power(active, reactive), 80).forEach(row -> monitor.accept("", row));

        assertThat(heard.events).isEmpty();
        assertThat(heard.advice).singleElement().asString().contains("at bus " + PASSIVE_ID + ",");
    }

    @ParameterizedTest
    @EnumSource(names = {"AC", "DC"})
    void aMeterThatIsWrongFromTheStartLeavesTheEquationAlone(ModelKind model) {
        Setup setup = TestGrids.fullyMetered(GRID, model).build();
        Heard heard = new Heard();
        Monitor monitor = new Monitor(setup, Detectors.named("vigil"), heard);

        TestGrids.rows(TestGrids.attacked(setup, "fdi:meters=P:" + PASSIVE_ID + ",bias=0.3,start=1"), 30, 4)
                .forEach(row -> monitor.accept("", row));

        assertThat(heard.advice).noneMatch(text -> text.contains("no load"));
        assertThat(Watch.accused(heard.events.get(heard.events.size() - 1))).containsExactly("P:" + PASSIVE_ID);
    }

    @ParameterizedTest
    @CsvSource({"AC,0.3,0.1", "AC,0.02,0", "DC,0.3,0", "DC,-0.02,0"})
    void aLoadThatAppearsLaterIsReportedUntilItGoesAndAccusesNobody(ModelKind model, double active, double reactive) {
        Setup setup = setup(GRID, model);
        List<double[]> rows = rowsWithLoad(setup, Power.ZERO, 220);
        List<double[]> loaded = rowsWithLoad(setup, new Power(active, reactive), 160);
        IntStream.range(50, 160).forEach(row -> rows.set(row, loaded.get(row)));

        assertThat(Watch.of(setup, "vigil", rows).outcomes())
                .filteredOn(event -> event.finding().kind() != Finding.Kind.MOVEMENT)
                .singleElement()
                .satisfies(event -> {
                    assertThat(event.type()).isEqualTo(Event.Type.CLEAR);
                    assertThat(event.step()).isGreaterThan(160);
                    assertThat(event.finding().cause()).contains(Finding.Cause.PARAMETER);
                    assertThat(event.finding().note()).contains("at bus " + PASSIVE_ID + ",");
                });
    }

    @Test
    void aSlowAttackOnWhichAllMetersAgreeIsSeenAtTheBusThatItOverlooks() {
        String attack = "coordinated:bus=" + GRID.buses().get(PASSIVE + 1).id() + ",angle=0.01,over=100,start=40";
        Setup setup = setup(GRID, ModelKind.DC);
        List<double[]> rows = TestGrids.rows(TestGrids.attacked(setup, attack), 150, 6);

        assertThat(Watch.of(setup.toBuilder().zeroInjections(false).build(), "vigil", rows)
                        .events())
                .isEmpty();
        assertThat(Watch.of(setup, "vigil", rows).outcomes())
                .singleElement()
                .satisfies(event -> assertThat(event.finding().note()).contains("at bus " + PASSIVE_ID + ","));
    }

    @Test
    void falseFlowsThatBothLeaveTheBusAreStillAnAttack() {
        Setup setup = setup(GRID, ModelKind.DC);
        List<String> flows = setup.meters().stream()
                .filter(meter -> meter.site().bus() == PASSIVE)
                .map(Meter::id)
                .toList();
        String attack = "fdi:bias=0.1,start=40,meters=" + String.join("+", flows);

        assertThat(Watch.of(TestGrids.attacked(setup, attack), 70, 7).outcomes())
                .singleElement()
                .satisfies(event -> assertThat(Watch.accused(event)).isEqualTo(flows));
    }

    @Test
    void aMonitorThatIsRestoredAtEveryStepDecidesTheSame() {
        Setup setup = setup(GRID, ModelKind.AC);
        List<double[]> rows = rowsWithLoad(setup, new Power(0.03, 0), 30);
        Grid later = withBuses(
                withLoadAtPassiveBus(new Power(0.03, 0)),
                bus -> bus.equals(GRID.buses().get(3)) ? withLoad(bus, new Power(0.1, 0)) : bus);
        rows.addAll(TestGrids.rows(
                        Scenario.of(setup.toBuilder(later, setup.meters()).build()), 50, 5)
                .subList(30, 50));
        Heard unbroken = new Heard();
        Heard restored = new Heard();
        Monitor whole = new Monitor(setup, Detectors.named("vigil"), unbroken);
        Monitor broken = new Monitor(setup, Detectors.named("vigil"), restored);
        for (double[] row : rows) {
            whole.accept("", row);
            broken.accept("", row);
            broken = Monitor.restore(setup, Detectors.named("vigil"), restored, broken.save());
        }

        assertThat(restored.advice).hasSize(1).isEqualTo(unbroken.advice);
        assertThat(restored.events)
                .anyMatch(event -> event.finding().kind() == Finding.Kind.TOPOLOGY)
                .isEqualTo(unbroken.events);
        assertThat(broken.save()).isEqualTo(whole.save());
    }

    @Test
    void aRestoredMonitorDropsTheEquationOfABusThatHasSinceBeenGivenALoad() {
        Setup before = setup(GRID, ModelKind.AC);
        Monitor saved = new Monitor(before, Detectors.named("vigil"), new Heard());
        TestGrids.rows(Scenario.of(before), 30, 1).forEach(row -> saved.accept("", row));
        Power load = new Power(0.2, 0.1);
        Heard heard = new Heard();

        Monitor restored = Monitor.restore(
                before.toBuilder(withLoadAtPassiveBus(load), before.meters()).build(),
                Detectors.named("vigil"),
                heard,
                saved.save());
        restored.gap();
        rowsWithLoad(before, load, 20).forEach(row -> restored.accept("", row));

        assertThat(heard.events).isEmpty();
    }

    /** Meters everything but the injection of the passive bus, as a control centre would. */
    private static Setup setup(Grid grid, ModelKind model) {
        List<Meter> all = TestGrids.fullyMetered(grid, model).build().meters();
        return Setup.builder(
                        grid,
                        all.stream()
                                .filter(meter -> !isInjectionAt(meter, PASSIVE))
                                .toList())
                .model(model)
                .build();
    }

    private static boolean isInjectionAt(Meter meter, int bus) {
        return meter.site().bus() == bus && !meter.site().onBranch() && meter.quantity() != Quantity.VOLTAGE;
    }

    private static List<double[]> rowsWithLoad(Setup setup, Power load, int steps) {
        return TestGrids.rows(
                Scenario.of(setup.toBuilder(withLoadAtPassiveBus(load), setup.meters())
                        .build()),
                steps,
                5);
    }

    private static Grid withLoadAtPassiveBus(Power load) {
        return withBuses(GRID, bus -> bus.id().equals(PASSIVE_ID) ? withLoad(bus, load) : bus);
    }

    private static Bus withLoad(Bus bus, Power load) {
        return new Bus(bus.id(), bus.type(), bus.baseKv(), load, bus.shunt(), bus.voltage());
    }

    private static Grid withBuses(Grid grid, UnaryOperator<Bus> change) {
        return new Grid(
                grid.name(),
                grid.baseMva(),
                grid.buses().stream().map(change).toList(),
                grid.branches(),
                grid.generators());
    }

    private static Grid withCoupler() {
        List<Branch> branches = new ArrayList<>(GRID.branches());
        int coupler = GRID.branchesBetween(PASSIVE, PASSIVE + 1).get(0);
        branches.set(coupler, branches.get(coupler).withModel(PiModel.of(0, 0, 0, 1, 0)));
        return new Grid(GRID.name(), GRID.baseMva(), GRID.buses(), branches, GRID.generators());
    }

    /** Returns P and Q of the passive bus in a state that gives each bus's angle and then its magnitude. */
    private static double[] injections(Grid grid, ModelKind model, double[] byBus) {
        Layout layout = new Layout(
                grid,
                List.of(Site.atBus(Quantity.ACTIVE_POWER, PASSIVE), Site.atBus(Quantity.REACTIVE_POWER, PASSIVE)),
                model,
                Layout.Origin.REFERENCE_BUS);
        double[] state = new double[layout.states()];
        for (int index = 0; index < state.length; index++) {
            state[index] = byBus[2 * (index % layout.buses()) + index / layout.buses()];
        }
        double[] values = new double[2];
        layout.newModel().evaluate(state, values);
        return values;
    }

    private static final class Heard implements Sink {
        final List<Event> events = new ArrayList<>();
        final List<String> advice = new ArrayList<>();

        @Override
        public void event(Event event) {
            events.add(event);
        }

        @Override
        public void advice(String text) {
            advice.add(text);
        }
    }
}
