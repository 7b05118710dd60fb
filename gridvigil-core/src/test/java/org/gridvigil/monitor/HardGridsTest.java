package org.gridvigil.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Cost;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Power;
import org.gridvigil.grid.Voltage;
import org.gridvigil.inspection.Coverage;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Grids that trip up other tools. The readings come from the textbook formulas for lossless branches, written out here,
 * and each grid must be quiet on them, give back the state, and name a biased meter.
 */
class HardGridsTest {
    private static final double SIGMA = 0.01;
    private static final int STEPS = 300;
    private static final int ONSET = 250;

    private final List<Bus> buses = new ArrayList<>();
    private final List<Branch> branches = new ArrayList<>();
    private final List<Generator> generators = new ArrayList<>();
    private final List<Double> angles = new ArrayList<>();

    /** Adds a bus with the next number and this true angle. The file knows nothing of that angle. */
    private void bus(Bus.Type type, double angle) {
        buses.add(new Bus(Integer.toString(buses.size() + 1), type, 230, Power.ZERO, Admittance.ZERO, Voltage.FLAT));
        angles.add(angle);
    }

    private void line(int from, int to, double reactance, double shift, boolean inService) {
        branches.add(new Branch(from - 1, to - 1, PiModel.of(0, reactance, 0, 1, shift), inService, Branch.UNRATED));
    }

    private void triangle(Bus.Type first) {
        int start = buses.size() + 1;
        bus(first, 0);
        bus(Bus.Type.LOAD, -0.05);
        bus(Bus.Type.LOAD, -0.08);
        line(start, start + 1, 0.1, 0, true);
        line(start + 1, start + 2, 0.15, 0, true);
        line(start, start + 2, 0.2, 0, true);
    }

    private Grid grid() {
        return new Grid("hard", 100, buses, branches, generators);
    }

    // With every magnitude 1, P = sin δ / x and Q = (1 − cos δ) / x. The DC model has P = δ / x.
    private double flow(Grid grid, ModelKind model, Quantity quantity, int bus, int index) {
        Branch branch = branches.get(index);
        double sign = bus == branch.from() ? 1 : -1;
        double x = branch.model().reactance();
        if (!grid.isLive(index) || Math.abs(x) < 1e-5) {
            // Any flow may cross a short circuit.
            return grid.isLive(index) && quantity == Quantity.ACTIVE_POWER ? sign * 0.3 : 0;
        }
        double across = sign
                * (angles.get(branch.from())
                        - angles.get(branch.to())
                        - branch.model().shift());
        return (quantity == Quantity.REACTIVE_POWER
                        ? 1 - Math.cos(across)
                        : model == ModelKind.AC ? Math.sin(across) : across)
                / x;
    }

    private double truth(Grid grid, ModelKind model, Site site) {
        return site.quantity() == Quantity.VOLTAGE
                ? 1
                : (site.onBranch() ? List.of(site.branch()) : grid.branchesAt(site.bus()))
                        .stream()
                                .mapToDouble(branch -> flow(grid, model, site.quantity(), site.bus(), branch))
                                .sum();
    }

    private Setup fullyMetered(ModelKind model, String... more) {
        Grid grid = grid();
        List<Meter> meters = new ArrayList<>(
                model == ModelKind.AC ? Metering.scada(grid, SIGMA) : Metering.activePower(grid, SIGMA));
        Stream.of(more).forEach(name -> meters.add(Meter.named(name, grid, SIGMA)));
        return Setup.builder(grid, meters).model(model).build();
    }

    private Watch assertNames(Setup setup, String attacked) {
        SplittableRandom random = new SplittableRandom(1);
        List<double[]> rows = IntStream.rangeClosed(1, STEPS)
                .mapToObj(step -> setup.meters().stream()
                        .mapToDouble(meter -> truth(setup.grid(), setup.model(), meter.site())
                                + meter.sigma() * random.nextGaussian()
                                + (step >= ONSET && meter.id().equals(attacked) ? 10 * SIGMA : 0))
                        .toArray())
                .toList();
        Watch watch = Watch.of(setup, Detectors.DEFAULT, rows);
        assertThat(watch.outcomes()).singleElement().satisfies(event -> {
            assertThat(event.finding().since()).isEqualTo(ONSET);
            assertThat(Watch.accused(event)).containsExactly(attacked);
        });
        return watch;
    }

    /** One flow meter alone fixes an angle across 0.2 per unit to 0.002, so this allows five standard deviations. */
    private void assertAngles(Watch watch, int reference, int... numbers) {
        for (int number : numbers) {
            assertThat(watch.state(STEPS)[2 * (number - 1)])
                    .as("bus " + number)
                    .isCloseTo(angles.get(number - 1) - angles.get(reference - 1), within(0.01));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "DC,0,P:1-2",
        "AC,0,P:1-2",
        "DC,0,P:3-4",
        "AC,0,P:3-4",
        "AC,0,Q:4",
        "DC,1e-9,P:4",
        "AC,1e-9,P:4",
        "AC,-3e-6,P:3-4"
    })
    void zeroOrNearZeroImpedance(ModelKind model, double reactance, String attacked) {
        triangle(Bus.Type.REFERENCE);
        bus(Bus.Type.LOAD, -0.08);
        line(3, 4, reactance, 0, true);
        line(2, 4, 0.1, 0, true);
        assertAngles(assertNames(fullyMetered(model), attacked), 1, 2, 3, 4);
    }

    @ParameterizedTest
    @EnumSource(names = {"DC", "AC"})
    void negativeReactance(ModelKind model) {
        triangle(Bus.Type.REFERENCE);
        bus(Bus.Type.LOAD, -0.03);
        line(2, 4, -0.04, 0, true);
        line(4, 3, 0.1, 0, true);
        assertAngles(assertNames(fullyMetered(model), "P:2-4"), 1, 2, 3, 4);
    }

    @ParameterizedTest
    @EnumSource(names = {"DC", "AC"})
    void isolatedBusesEvenTheReference(ModelKind model) {
        bus(Bus.Type.REFERENCE, 0);
        triangle(Bus.Type.GENERATOR);
        bus(Bus.Type.ISOLATED, 0);
        line(1, 2, 0.1, 0, false);
        line(4, 5, 0.1, 0, true);
        generators.add(new Generator(1, new Power(1, 0), 1, true, 0, 2, Cost.UNKNOWN));
        assertAngles(assertNames(fullyMetered(model, "P:5", "P:4-5", "P:2-1"), "P:3-4"), 2, 3, 4);
    }

    @ParameterizedTest
    @CsvSource({"DC,REFERENCE", "AC,REFERENCE", "DC,LOAD", "AC,LOAD"})
    void islandsWithOneReferenceEachOrNone(ModelKind model, Bus.Type first) {
        triangle(first);
        triangle(first);
        Watch watch = assertNames(fullyMetered(model), "P:5-6");
        assertAngles(watch, 1, 2, 3);
        assertAngles(watch, 4, 5, 6);
    }

    @ParameterizedTest
    @EnumSource(names = {"DC", "AC"})
    void aReferenceAngleThatIsNotZero(ModelKind model) {
        triangle(Bus.Type.REFERENCE);
        angles.replaceAll(angle -> angle + 0.52);
        buses.replaceAll(bus -> new Bus(bus.id(), bus.type(), 230, Power.ZERO, Admittance.ZERO, new Voltage(1, 0.52)));
        assertAngles(assertNames(fullyMetered(model), "P:2"), 1, 1, 2, 3);
    }

    @ParameterizedTest
    @CsvSource({"DC,P:1-2", "AC,P:1-2", "DC,P:1-2#2", "AC,P:1-2#2"})
    void aMeteredBranchOutOfServiceBesideALiveOne(ModelKind model, String attacked) {
        line(2, 1, 0.1, 0, false);
        triangle(Bus.Type.REFERENCE);
        Setup setup = fullyMetered(model, "P:1-2");
        assertThat(truth(setup.grid(), model, Site.parse("P:1-2", setup.grid())))
                .isZero();
        assertAngles(assertNames(setup, attacked), 1, 2, 3);
    }

    @ParameterizedTest
    @EnumSource(names = {"DC", "AC"})
    void aPhaseShifterNextToAZeroInjectionBus(ModelKind model) {
        triangle(Bus.Type.REFERENCE);
        // With equal reactances, the bus lies halfway between the shifted angle of bus 1 and that of bus 3.
        bus(Bus.Type.LOAD, (-0.2 - 0.08) / 2);
        line(1, 4, 0.1, 0.2, true);
        line(4, 3, 0.1, 0, true);
        Grid grid = grid();
        List<Meter> meters = fullyMetered(model).meters().stream()
                .map(meter -> meter.id().equals("P:4") ? Meter.named("P:4", grid, 1e-5) : meter)
                .toList();
        assertThat(truth(grid, model, Site.parse("P:4", grid))).isCloseTo(0, within(1e-12));
        assertAngles(assertNames(Setup.builder(grid, meters).model(model).build(), "P:1-4"), 1, 2, 3, 4);
    }

    @ParameterizedTest
    @CsvSource({"DC,''", "AC,' Q:1-2 Q:2-3 Q:1-3 Q:1 Q:2 V:1 V:2 V:3'"})
    void enoughMetersByCountThatAreStillDependent(ModelKind model, String more) {
        triangle(Bus.Type.REFERENCE);
        bus(Bus.Type.LOAD, -0.1);
        bus(Bus.Type.LOAD, -0.13);
        line(3, 4, 0.1, 0, true);
        line(4, 5, 0.1, 0, true);
        Grid grid = grid();
        Setup setup = Setup.builder(grid, TestGrids.meters(grid, "P:1-2 P:2-3 P:1-3 P:1 P:2 P:4-5 P:5-4 P:5" + more))
                .model(model)
                .build();
        assertThat(new Coverage(setup).unobservedBuses()).containsExactly(3, 4);
        assertAngles(assertNames(setup, "P:1-2"), 1, 2, 3);
    }
}
