package org.gridvigil.internal.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.units.UnitSearch.Misreading;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Unit;
import org.gridvigil.simulation.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plants known mistakes in simulated rows. The grid's bases are 100 MVA and 230 kV, and all meters state per unit. */
class UnitSearchTest {
    private static final Grid GRID = TestGrids.meshed(14, 1);
    private static final Setup AC = TestGrids.fullyMetered(GRID, ModelKind.AC).build();
    private static final Setup DC = TestGrids.fullyMetered(GRID, ModelKind.DC).build();
    private static final Setup PHASORS = Setup.builder(GRID, Metering.phasors(GRID, 0.002))
            .model(ModelKind.AC)
            .build();

    private static final Interpretation REVERSED = new Interpretation(Unit.PU, -1, false);

    private static List<double[]> rows(Setup setup, long seed) {
        return TestGrids.rows(Scenario.of(setup), 5, seed);
    }

    /** Changes the chosen columns in every row, and returns their positions. */
    private static List<Integer> misread(
            Setup setup, List<double[]> rows, Predicate<Meter> chosen, DoubleUnaryOperator mistake) {
        List<Integer> columns = IntStream.range(0, setup.meters().size())
                .filter(meter -> chosen.test(setup.meters().get(meter)))
                .boxed()
                .toList();
        assertThat(columns).isNotEmpty();
        rows.forEach(row -> columns.forEach(meter -> row[meter] = mistake.applyAsDouble(row[meter])));
        return columns;
    }

    private static void assertFinds(Setup setup, List<double[]> rows, List<Integer> columns, Interpretation expected) {
        List<Misreading> found = new UnitSearch(setup, rows).find();
        assertThat(found).extracting(Misreading::meter).isEqualTo(columns);
        assertThat(found).extracting(Misreading::interpretation).containsOnly(expected);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void rightReadingsGetNoHint(long seed) {
        for (Setup setup : List.of(AC, DC, PHASORS)) {
            assertThat(new UnitSearch(setup, rows(setup, seed)).find()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.15, 3})
    void aLightOrHeavyLoadGetsNoHint(double load) {
        List<double[]> rows = rows(DC, 1);
        misread(DC, rows, meter -> true, value -> load * value);

        assertThat(new UnitSearch(DC, rows).find()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, 3, 30})
    void anErrorThatNoUnitExplainsGetsNoHint(double gain) {
        List<double[]> rows = Triangle.rows(5, 1);
        rows.forEach(row -> row[1] *= gain);

        assertThat(new UnitSearch(Triangle.SETUP, rows).find()).isEmpty();
    }

    @Test
    void aSignThatReversesAfterTheFirstRowGetsNoHint() {
        List<double[]> rows = Triangle.rows(5, 1);
        rows.subList(1, 5).forEach(row -> row[1] = -row[1]);

        assertThat(new UnitSearch(Triangle.SETUP, rows).find()).isEmpty();
    }

    @Test
    void rowsWithoutReadingsGetNoHint() {
        double[] empty = new double[Triangle.METERS];
        Arrays.fill(empty, Double.NaN);

        assertThat(new UnitSearch(Triangle.SETUP, List.of(empty, empty)).find()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "ACTIVE_POWER, 100, MW",
        "ACTIVE_POWER, 100000, KW",
        "REACTIVE_POWER, 100, MVAR",
        "VOLTAGE, 230, KV",
        "VOLTAGE, 132.79, KV_LN",
        "VOLTAGE, 132790, V_LN"
    })
    void findsTheUnitOfAllColumnsOfAScadaQuantity(Quantity quantity, double base, Unit unit) {
        List<double[]> rows = rows(AC, 1);
        List<Integer> columns = misread(AC, rows, meter -> meter.quantity() == quantity, value -> base * value);

        assertFinds(AC, rows, columns, new Interpretation(unit, 1, false));
    }

    @ParameterizedTest
    @CsvSource({"CURRENT, 251.02, A", "VOLTAGE_ANGLE, 57.29578, DEG", "CURRENT_ANGLE, 57.29578, DEG"})
    void findsTheUnitOfAllColumnsOfAPhasorQuantity(Quantity quantity, double base, Unit unit) {
        List<double[]> rows = rows(PHASORS, 1);
        List<Integer> columns = misread(PHASORS, rows, meter -> meter.quantity() == quantity, value -> base * value);

        assertFinds(PHASORS, rows, columns, new Interpretation(unit, 1, false));
    }

    @Test
    void findsCurrentsThatAreMeasuredIntoTheBus() {
        List<double[]> rows = rows(PHASORS, 1);
        List<Integer> columns = misread(
                PHASORS,
                rows,
                meter -> meter.quantity() == Quantity.CURRENT_ANGLE,
                angle -> angle - Math.copySign(Math.PI, angle));

        assertFinds(PHASORS, rows, columns, new Interpretation(Unit.RAD, 1, true));
    }

    @Test
    void findsInjectionsThatCountLoadAsPositive() {
        List<double[]> rows = rows(DC, 1);
        List<Integer> columns = misread(DC, rows, meter -> !meter.site().onBranch(), value -> -value);

        assertFinds(DC, rows, columns, REVERSED);
    }

    @Test
    void findsFromTheGridFileThatAllPowersAreReversedThoughTheyFitTheDcModel() {
        List<double[]> rows = rows(DC, 1);
        List<Integer> columns = misread(DC, rows, meter -> true, value -> -value);

        assertFinds(DC, rows, columns, REVERSED);
    }

    @Test
    void findsOneColumnInMegawattsAndAnotherReversedUnderTheAcModel() {
        List<double[]> rows = rows(AC, 1);
        int inMegawatts = misread(AC, rows, meter -> meter.id().equals("P:972"), value -> 100 * value)
                .get(0);
        int reversed = misread(AC, rows, meter -> meter.id().equals("P:944"), value -> -value)
                .get(0);

        assertThat(new UnitSearch(AC, rows).find())
                .extracting(Misreading::meter, Misreading::interpretation)
                .containsExactly(tuple(inMegawatts, new Interpretation(Unit.MW, 1, false)), tuple(reversed, REVERSED));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
    void findsTwoRandomColumnsWithDifferentMistakes(long seed) {
        List<double[]> rows = rows(DC, seed);
        double[] first = rows.get(0);
        // A flow near zero has no sign or size to judge.
        int[] columns = new SplittableRandom(seed)
                .ints(0, first.length)
                .filter(meter -> Math.abs(first[meter]) > 0.2)
                .distinct()
                .limit(2)
                .toArray();
        for (double[] row : rows) {
            row[columns[0]] *= 100;
            row[columns[1]] *= -1;
        }

        assertThat(new UnitSearch(DC, rows).find())
                .extracting(Misreading::meter, Misreading::interpretation)
                .containsExactlyInAnyOrder(
                        tuple(columns[0], new Interpretation(Unit.MW, 1, false)), tuple(columns[1], REVERSED));
    }

    @Test
    void judgesACriticalMeterByItsSize() {
        Grid chain = TestGrids.chain(3);
        Setup setup =
                Setup.builder(chain, TestGrids.meters(chain, "P:1-2 P:2-3")).build();

        assertFinds(setup, List.of(new double[] {0.4, 20}), List.of(1), new Interpretation(Unit.MW, 1, false));
    }

    @Test
    void namesTheOtherColumnWhenEitherOfTwoMayBeReversed() {
        Grid chain = TestGrids.chain(2);
        Setup setup =
                Setup.builder(chain, TestGrids.meters(chain, "P:1-2 P:2-1")).build();

        // Power flows from bus 1 to the load, so the grid file points to the second meter.
        assertThat(new UnitSearch(setup, List.of(new double[] {0.2, 0.2})).find())
                .extracting(Misreading::meter, Misreading::interpretation, Misreading::alternatives)
                .containsExactly(tuple(1, REVERSED, List.of(0)));
    }

    @Test
    void ignoresTheRowsFromTheFirstSwitchingOn() {
        Grid grid = Triangle.SETUP.grid();
        Setup setup = Setup.builder(grid, TestGrids.meters(grid, "P:1-2 P:1-3 P:2-3 P:1 P:2 P:3 S:2-3"))
                .model(ModelKind.DC)
                .build();
        double[] closed = {70, 1, 0.3, 1.7, -0.4, -1.3, 1};
        double[] open = {40, 1.3, 0, 1.7, -0.4, -1.3, 0};

        assertFinds(setup, List.of(closed, closed, open, open), List.of(0), new Interpretation(Unit.MW, 1, false));
        assertFinds(setup, List.of(open, open, closed, closed), List.of(0), new Interpretation(Unit.MW, 1, false));
    }

    @Test
    void listsVoltagesInKilovoltsAtBusesWithNoBaseVoltage() {
        List<Bus> buses = new ArrayList<>(GRID.buses());
        buses.replaceAll(bus -> new Bus(bus.id(), bus.type(), 0, bus.load(), bus.shunt(), bus.voltage()));
        Grid grid = new Grid("no bases", 100, buses, GRID.branches(), GRID.generators());
        Setup setup = TestGrids.fullyMetered(grid, ModelKind.AC).build();
        List<double[]> rows = rows(setup, 1);
        List<Integer> columns = misread(setup, rows, meter -> meter.id().equals("V:972"), value -> 230 * value);

        UnitSearch search = new UnitSearch(setup, rows);

        assertThat(search.voltagesWithoutBase()).isEqualTo(columns);
        assertThat(search.find()).isEmpty();
    }
}
