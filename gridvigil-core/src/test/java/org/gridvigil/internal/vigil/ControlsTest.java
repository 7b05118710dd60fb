package org.gridvigil.internal.vigil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Notice;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.internal.estimation.PowerFlow;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.Place;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.gridvigil.monitor.Event;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Taps, phase shifters and shunts that move. The true readings come from a power flow on a grid that is built anew with
 * each position, so they owe nothing to the code that moves a control in the model.
 */
class ControlsTest {
    private static final Grid GRID = TestGrids.meshed(14, 1);
    private static final double SIGMA = 0.004;
    private static final double STEP = 0.00625;

    /** A transformer at 0.97, a phase shifter at 0.05, a bus with a shunt of 0.1, and a bus with a load and no shunt. */
    private static final Place TAP = new Place(Control.Kind.TAP, 2);

    private static final Place SHIFT = new Place(Control.Kind.SHIFT, 3);
    private static final Place SHUNT = new Place(Control.Kind.SHUNT, 2);
    private static final Place NO_SHUNT = new Place(Control.Kind.SHUNT, 5);
    private static final String TRANSFORMER = GRID.branchName(TAP.element());
    private static final Setup SETUP =
            Setup.builder(GRID, Metering.scada(GRID, SIGMA)).build();

    private static Grid with(Place place, double position) {
        List<Bus> buses = new ArrayList<>(GRID.buses());
        List<Branch> branches = new ArrayList<>(GRID.branches());
        if (place.kind() == Control.Kind.SHUNT) {
            Bus bus = buses.get(place.element());
            buses.set(
                    place.element(),
                    new Bus(
                            bus.id(),
                            bus.type(),
                            bus.baseKv(),
                            bus.load(),
                            new Admittance(bus.shunt().conductance(), position),
                            bus.voltage()));
        } else {
            PiModel stated = branches.get(place.element()).model();
            boolean isTap = place.kind() == Control.Kind.TAP;
            branches.set(
                    place.element(),
                    branches.get(place.element())
                            .withModel(new PiModel(
                                    stated.resistance(),
                                    stated.reactance(),
                                    stated.fromShunt(),
                                    stated.toShunt(),
                                    isTap ? position : stated.tap(),
                                    isTap ? stated.shift() : position)));
        }
        return new Grid(GRID.name(), GRID.baseMva(), buses, branches, GRID.generators());
    }

    private static double[] stateOf(Grid grid) {
        PowerFlow flow = new PowerFlow(grid, ModelKind.AC);
        assertThat(flow.solve()).isTrue();
        return flow.state();
    }

    /** Returns noisy rows in which a control has some position at each step. A position meter reads the true one. */
    private static List<double[]> rows(Setup setup, Place place, IntToDoubleFunction positionAt, int steps) {
        List<Site> sites = setup.meters().stream().map(Meter::site).toList();
        Map<Double, double[]> exact = new HashMap<>();
        SplittableRandom random = new SplittableRandom(1);
        return IntStream.rangeClosed(1, steps)
                .mapToObj(step -> {
                    double position = positionAt.applyAsDouble(step);
                    double[] truth = exact.computeIfAbsent(position, key -> {
                        double[] readings = new double[sites.size()];
                        Grid grid = with(place, position);
                        new Layout(grid, sites, ModelKind.AC, Layout.Origin.REFERENCE_BUS)
                                .newModel()
                                .evaluate(stateOf(grid), readings);
                        return readings;
                    });
                    return IntStream.range(0, truth.length)
                            .mapToDouble(meter -> sites.get(meter).quantity().isSetting()
                                    ? position
                                    : random.nextGaussian(truth[meter], SIGMA))
                            .toArray();
                })
                .toList();
    }

    private static Watch watch(Place place, IntToDoubleFunction positionAt, int steps) {
        return Watch.of(SETUP, "vigil", rows(SETUP, place, positionAt, steps));
    }

    private static Stream<Arguments> routineMoves() {
        return Stream.of(
                Arguments.of(TAP, 0.97 + STEP, Notice.Cause.TAP, 0.97, 0.97625),
                Arguments.of(TAP, 0.97 - 2 * STEP, Notice.Cause.TAP, 0.97, 0.9575),
                Arguments.of(
                        SHIFT,
                        0.05 + Math.toRadians(0.5),
                        Notice.Cause.SHIFT,
                        Math.toDegrees(0.05),
                        Math.toDegrees(0.05) + 0.5),
                Arguments.of(SHUNT, 0.0, Notice.Cause.SHUNT, 10.0, 0.0));
    }

    @ParameterizedTest
    @MethodSource("routineMoves")
    void aRoutineMoveIsANoticeAndTheStateFollowsIt(
            Place place, double to, Notice.Cause cause, double shownFrom, double shownTo) {
        Watch watch = watch(place, step -> step < 40 ? place.kind().statedIn(GRID, place.element()) : to, 100);

        assertThat(watch.events()).isEmpty();
        assertThat(watch.notices()).singleElement().satisfies(notice -> {
            assertThat(notice.cause()).isEqualTo(cause);
            assertThat(notice.since()).isEqualTo(40);
            assertThat(notice.from()).isCloseTo(shownFrom, within(1e-5));
            assertThat(notice.to()).isCloseTo(shownTo, within(1e-5));
        });
        // Fourteen voltage meters give the level to σ/√14, which is 0.0011.
        double[] truth = stateOf(with(place, to));
        IntStream.range(0, 14)
                .forEach(bus -> assertThat(watch.state(100)[2 * bus + 1]).isCloseTo(truth[14 + bus], within(0.0035)));
    }

    @Test
    void aTapThatIsWrongInTheFileIsNamedFromTheFirstStep() {
        Watch watch = watch(TAP, step -> 0.97 + 4 * STEP, 40);

        assertThat(watch.events()).isEmpty();
        assertThat(watch.notices())
                .extracting(Notice::at, Notice::since, Notice::to)
                .containsExactly(tuple(TRANSFORMER, 1L, 0.995));
    }

    @ParameterizedTest
    @CsvSource({"0.9733, between its steps", "1.2, beyond the range"})
    void aMoveThatFitsNeitherTheStepsNorTheRangeIsAnIncident(double to, String words) {
        Watch watch = watch(TAP, step -> step < 40 ? 0.97 : to, 70);

        assertThat(watch.outcomes()).singleElement().satisfies(event -> {
            assertThat(event.finding().cause()).contains(Finding.Cause.TAP);
            assertThat(event.finding().branches()).containsExactly(TRANSFORMER);
            assertThat(event.finding().since()).isEqualTo(40);
            assertThat(event.finding().note()).contains(words);
        });
        assertThat(watch.events()).allMatch(event -> event.finding().meters().isEmpty());
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 5, 10})
    void aTapThatHuntsIsAnIncidentUntilItRests(int period) {
        Watch watch = watch(TAP, step -> step < 20 || step > 160 || step / period % 2 == 0 ? 0.97 : 0.97 + STEP, 400);

        assertThat(watch.outcomes()).singleElement().satisfies(event -> {
            assertThat(event.type()).isEqualTo(Event.Type.CLEAR);
            assertThat(event.finding().cause()).contains(Finding.Cause.TAP);
            assertThat(event.finding().note()).contains("more often");
        });
    }

    private static Watch falseInjection(double bias) {
        List<double[]> rows = rows(SETUP, SHUNT, step -> 0.1, 70);
        int meter = SETUP.meters().stream()
                .map(Meter::site)
                .toList()
                .indexOf(Site.atBus(Quantity.REACTIVE_POWER, SHUNT.element()));
        rows.subList(39, 70).forEach(row -> row[meter] += bias);
        return Watch.of(SETUP, "vigil", rows);
    }

    @Test
    void aFalseInjectionOfJustAShuntsSizeIsANoticeThatSaysBoth() {
        Watch watch = falseInjection(0.1 * Math.pow(stateOf(GRID)[14 + SHUNT.element()], 2));

        assertThat(watch.events()).isEmpty();
        assertThat(watch.notices())
                .singleElement()
                .extracting(Notice::note)
                .asString()
                .contains("Q:986");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.05, 0.15, 0.2, -0.1})
    void aFalseInjectionOfAnyOtherSizeIsAnAttack(double bias) {
        Watch watch = falseInjection(bias);

        assertThat(watch.notices()).isEmpty();
        assertThat(watch.outcomes()).singleElement().extracting(Watch::accused).isEqualTo(List.of("Q:986"));
    }

    @Test
    void aBankThatTheFileLacksIsAnIncidentOfItsBusWhileItIsOn() {
        Watch watch = watch(NO_SHUNT, step -> step < 40 || step >= 90 ? 0 : 0.1, 130);

        assertThat(watch.events()).allMatch(event -> event.finding().meters().isEmpty());
        assertThat(watch.outcomes()).singleElement().satisfies(event -> {
            assertThat(event.type()).isEqualTo(Event.Type.CLEAR);
            assertThat(event.finding().cause()).contains(Finding.Cause.SHUNT);
            assertThat(event.finding().buses()).containsExactly("965");
        });
    }

    private static Setup telemetered(Place place) {
        Control control = new Control(place.kind(), place.element(), List.of(0.0));
        return Setup.builder(
                        GRID,
                        Stream.concat(SETUP.meters().stream(), Stream.of(Meter.named(control.name(GRID), GRID, 0.01)))
                                .toList())
                .build();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2})
    void aReportedPositionIsFollowedEvenIfItLags(int lag) {
        Setup setup = telemetered(TAP);
        List<double[]> rows = rows(setup, TAP, step -> step < 40 ? 0.97 : 0.97 + STEP, 80);
        rows.subList(39, 39 + lag).forEach(row -> row[row.length - 1] = 0.97);
        Watch watch = Watch.of(setup, "vigil", rows);

        assertThat(watch.events()).isEmpty();
        assertThat(watch.notices()).extracting(Notice::at, Notice::to).containsExactly(tuple(TRANSFORMER, 0.97625));
    }

    private static Stream<Arguments> lies() {
        return Stream.of(
                Arguments.of(TAP, 2 * STEP, 0.0),
                Arguments.of(TAP, 0.1, 0.0),
                Arguments.of(TAP, -0.97, 0.0),
                Arguments.of(TAP, -2 * STEP, 2 * STEP),
                Arguments.of(SHIFT, 0.03, 0.0),
                Arguments.of(SHUNT, -0.1, 0.0));
    }

    @ParameterizedTest
    @MethodSource("lies")
    void aPositionThatLiesIsAccusedUntilItIsTrueAgain(Place place, double lie, double trueMove) {
        Setup setup = telemetered(place);
        double stated = place.kind().statedIn(GRID, place.element());
        List<double[]> rows = rows(setup, place, step -> step < 40 ? stated : stated + trueMove, 110);
        rows.subList(39, 80).forEach(row -> row[row.length - 1] += lie);
        Watch watch = Watch.of(setup, "vigil", rows);

        String id = setup.meters().get(setup.meters().size() - 1).id();
        assertThat(watch.events()).allMatch(event -> Watch.accused(event).equals(List.of(id)));
        assertThat(watch.outcomes()).singleElement().satisfies(event -> {
            assertThat(event.type()).isEqualTo(Event.Type.CLEAR);
            assertThat(event.step()).isBetween(81L, 85L);
            assertThat(event.finding().since()).isEqualTo(40);
            assertThat(event.finding().meters().get(0).bias()).isCloseTo(lie, within(STEP / 2));
        });
    }
}
