package org.gridvigil.internal.vigil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Transition;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.simulation.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What grids do when nobody attacks them, and attacks that no residual shows. */
class RealGridTest {
    private static final Grid GRID = TestGrids.meshed(30, 3);
    private static final String BRANCH = "1000-993";

    private static Setup setup(ModelKind model, int samples) {
        return TestGrids.fullyMetered(GRID, model).samples(samples).build();
    }

    private static List<Finding.Kind> kinds(Watch watch) {
        return watch.outcomes().stream().map(event -> event.finding().kind()).toList();
    }

    @ParameterizedTest
    @CsvSource({"AC,1", "AC,5", "DC,1", "DC,5"})
    void gridEventsAreMovementAndAccuseNoMeter(ModelKind model, int samples) {
        Watch watch = Watch.of(
                TestGrids.attacked(
                        setup(model, samples),
                        "trip:bus=972,start=60",
                        "fault:start=120,end=121",
                        "load-step:change=-0.3,start=180"),
                240,
                1);
        assertThat(watch.alarms()).extracting(Event::step).containsExactly(60L, 120L, 180L);
        assertThat(kinds(watch)).containsOnly(Finding.Kind.MOVEMENT);
        assertThat(watch.events()).allMatch(event -> event.finding().meters().isEmpty());
        assertThat(watch.alarms().get(0).finding().buses()).contains("972");
    }

    @Test
    void anEventInsideAnIntervalThatWasSaidToBeStillIsNoJamming() {
        Setup rows = setup(ModelKind.DC, 1);
        List<double[]> readings = TestGrids.rows(TestGrids.attacked(rows, "trip:bus=972,start=103"), 125, 1);
        Watch watch = Watch.of(rows.toBuilder().samples(5).processSigma(0.01).build(), "vigil", readings);
        assertThat(kinds(watch)).containsExactly(Finding.Kind.MOVEMENT);
        assertThat(watch.alarms().get(0).step()).isEqualTo(21);
    }

    @Test
    void aCoordinatedInjectionAndABiasOnACriticalMeterAreMovement() {
        Watch coordinated =
                Watch.of(TestGrids.attacked(setup(ModelKind.AC, 1), "coordinated:bus=951,angle=0.02"), 120, 1);
        assertThat(coordinated.alarms())
                .extracting(Event::step, event -> event.finding().kind())
                .containsExactly(tuple(100L, Finding.Kind.MOVEMENT));
        Grid chain = TestGrids.chain(3);
        Setup critical =
                Setup.builder(chain, TestGrids.meters(chain, "P:1-2 P:1 P:2-3")).build();
        assertThat(Watch.of(TestGrids.attacked(critical, "fdi:meters=P:2-3,bias=0.3"), 120, 1)
                        .alarms())
                .extracting(Event::step, event -> event.finding().kind())
                .containsExactly(tuple(100L, Finding.Kind.MOVEMENT));
    }

    @Test
    void readingsThatNoStateFitsAreReportedNotThrown() {
        Setup setup = setup(ModelKind.AC, 1);
        List<double[]> rows = TestGrids.rows(Scenario.of(setup), 160, 1);
        SplittableRandom random = new SplittableRandom(1);
        rows.subList(40, 50).forEach(row -> Arrays.setAll(row, meter -> random.nextDouble(-300, 300)));
        Watch watch = Watch.of(setup, "vigil", rows);
        assertThat(watch.alarms().get(0).step()).isEqualTo(41);
        assertThat(watch.outcomes()).extracting(Event::type).containsOnly(Event.Type.CLEAR);
        assertThat(watch.state(160))
                .containsExactly(Watch.of(Scenario.of(setup), 160, 1).state(160), within(1e-3));
    }

    @ParameterizedTest
    @EnumSource(names = {"AC", "DC"})
    void anUnreportedOutageIsOneTopologyIncidentAndMetersAreStillWatched(ModelKind model) {
        Watch watch = Watch.of(
                TestGrids.attacked(
                        setup(model, 1),
                        "outage:start=40,end=160,branch=" + BRANCH,
                        "fdi:meters=P:993,bias=0.15,start=80,end=120"),
                200,
                1);
        assertThat(kinds(watch)).containsExactly(Finding.Kind.TOPOLOGY, Finding.Kind.ATTACK);
        assertThat(watch.alarms().get(0).step()).isBetween(40L, 43L);
        assertThat(watch.outcomes().get(0).finding().branches()).containsExactly(BRANCH);
        assertThat(watch.outcomes().get(0).step()).isBetween(161L, 164L);
        assertThat(Watch.accused(watch.outcomes().get(1))).containsExactly("P:993");
    }

    @Test
    void aFalsifiedStatusIsTopologyAndAZeroedFlowIsAnAttack() {
        List<Meter> meters = new ArrayList<>(Metering.scada(GRID, 0.01));
        meters.add(Meter.named("S:" + BRANCH, GRID, 0.01));
        Setup setup = Setup.builder(GRID, meters).build();
        Watch watch = Watch.of(
                TestGrids.attacked(
                        setup,
                        "false-status:start=40,end=60",
                        "line-break:start=100,end=130,meters=P:" + BRANCH + "+Q:" + BRANCH),
                170,
                1);
        assertThat(kinds(watch)).containsExactly(Finding.Kind.TOPOLOGY, Finding.Kind.ATTACK);
        assertThat(watch.outcomes().get(0).finding().branches()).containsExactly(BRANCH);
        assertThat(watch.outcomes().get(0).step()).isEqualTo(61);
    }

    @Test
    void aRadialOutageThatLeavesABusDeadIsOneTopologyIncident() {
        Grid whole = TestGrids.chain(4);
        Grid rest = TestGrids.chain(3);
        Setup setup = TestGrids.fullyMetered(whole, ModelKind.AC).build();
        Setup live = TestGrids.fullyMetered(rest, ModelKind.AC).build();
        List<double[]> rows = TestGrids.rows(Scenario.of(setup), 150, 1);
        List<double[]> during = TestGrids.rows(Scenario.of(live), 150, 1);
        List<String> liveIds = live.meters().stream().map(Meter::id).toList();
        SplittableRandom random = new SplittableRandom(1);
        for (int step = 49; step < 100; step++) {
            double[] source = during.get(step);
            Arrays.setAll(
                    rows.get(step),
                    meter -> liveIds.contains(setup.meters().get(meter).id())
                            ? source[liveIds.indexOf(setup.meters().get(meter).id())]
                            : 0.01 * random.nextGaussian());
        }
        Watch watch = Watch.of(setup, "vigil", rows);
        assertThat(watch.events())
                .extracting(Event::step, event -> event.finding().branches())
                .containsExactly(tuple(50L, List.of("3-4")), tuple(101L, List.of("3-4")));
        assertThat(watch.state(80)[7]).isZero();
    }

    @Test
    void likeParallelBranchesWithoutMetersAreAGroup() {
        Grid chain = TestGrids.chain(4);
        List<Branch> branches = new ArrayList<>(chain.branches());
        branches.add(branches.get(0));
        branches.add(new Branch(0, 2, PiModel.of(0, 0.1, 0, 1, 0), true, Branch.UNRATED));
        Grid grid = new Grid("twin", 100, chain.buses(), branches, chain.generators());
        Setup setup = Setup.builder(
                        grid,
                        Stream.of("P:1", "P:2", "P:3", "P:4", "P:2-3", "P:1-3", "P:3-1")
                                .map(name -> Meter.named(name, grid, 0.002))
                                .toList())
                .build();
        assertThat(Watch.of(TestGrids.attacked(setup, "outage:branch=1-2#2"), 120, 1)
                        .outcomes())
                .singleElement()
                .satisfies(event -> assertThat(event.finding().branches()).containsExactly("1-2", "1-2#2"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"vigil", "hybrid-cusum"})
    void aTransitionMatrixThatChangesWithTimeIsFollowed(String detector) {
        Grid grid = TestGrids.meshed(8, 1);
        Transition turning = step -> {
            double[][] matrix = new double[8][8];
            IntStream.range(1, 8).forEach(bus -> matrix[bus][step % 2 == 0 ? bus : bus % 7 + 1] = 0.999);
            return matrix;
        };
        Setup walk = TestGrids.fullyMetered(grid, ModelKind.UNIT)
                .samples(5)
                .processSigma(0.005)
                .build();
        Setup known = walk.toBuilder().transition(turning).build();
        List<double[]> rows = TestGrids.rows(Scenario.of(known), 200, 1);
        assertThat(Watch.of(known, detector, rows).events()).isEmpty();
        assertThat(Watch.of(walk, detector, rows).events()).isNotEmpty();
    }

    @Test
    void aRestoredMonitorGivesTheSameEventsThroughEveryKindOfIncident() {
        Setup setup = setup(ModelKind.AC, 1);
        List<double[]> rows = TestGrids.rows(
                TestGrids.attacked(
                        setup,
                        "outage:start=30,end=90,branch=" + BRANCH,
                        "silence:count=2,start=50,end=100",
                        "frozen:start=110,end=130",
                        "trip:bus=972,start=180"),
                200,
                1);
        List<Event> events = new ArrayList<>();
        Monitor monitor = new Monitor(setup, Detectors.named("vigil"), events::add);
        for (double[] row : rows) {
            monitor = Monitor.restore(setup, Detectors.named("vigil"), events::add, monitor.save());
            monitor.accept("", row);
        }
        monitor.finish();
        assertThat(events).isEqualTo(Watch.of(setup, "vigil", rows).events());
        assertThat(events).extracting(event -> event.finding().kind()).contains(Finding.Kind.values());
    }
}
