package org.gridvigil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Calibrator;
import org.gridvigil.evaluation.Workers;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Cost;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Power;
import org.gridvigil.grid.Voltage;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;

/** Generated grids with everything that real ones have, and short cuts for running a monitor over a simulation. */
public final class TestGrids {
    private TestGrids() {}

    /**
     * Returns a meshed grid with scattered bus numbers, taps, a phase shifter, shunts, a parallel pair and a branch out
     * of service. Bus 0 of the list is the reference, and its angle is not zero.
     */
    public static Grid meshed(int size, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Bus> buses = new ArrayList<>();
        List<Generator> generators = new ArrayList<>();
        for (int bus = 0; bus < size; bus++) {
            Bus.Type type = bus == 0 ? Bus.Type.REFERENCE : bus % 4 == 0 ? Bus.Type.GENERATOR : Bus.Type.LOAD;
            Power load =
                    bus % 7 == 3 ? Power.ZERO : new Power(random.nextDouble(0.1, 0.5), random.nextDouble(0.02, 0.15));
            Admittance shunt = bus % 5 == 2 ? new Admittance(0.01, 0.1) : Admittance.ZERO;
            buses.add(new Bus(Integer.toString(1000 - 7 * bus % 997), type, 230, load, shunt, new Voltage(1, 0.2)));
            if (type != Bus.Type.LOAD) {
                generators.add(
                        new Generator(bus, new Power(1, 0), random.nextDouble(1.01, 1.04), true, 0, 3, Cost.UNKNOWN));
            }
        }
        List<Branch> branches = new ArrayList<>();
        for (int bus = 0; bus < size; bus++) {
            branches.add(branch(bus, (bus + 1) % size, bus % 6 == 1 ? 0.97 : 1, bus == 2 ? 0.05 : 0, true, random));
            if (bus % 2 == 0) {
                branches.add(branch((bus + 3 + random.nextInt(Math.min(8, size - 5))) % size, bus, 1, 0, true, random));
            }
        }
        branches.add(branch(5, 4, 1, 0, true, random));
        branches.add(branch(1, 2, 1, 0, false, random));
        return new Grid("meshed" + size, 100, buses, branches, generators);
    }

    private static Branch branch(
            int from, int to, double tap, double shift, boolean inService, SplittableRandom random) {
        double reactance = random.nextDouble(0.04, 0.16);
        return new Branch(from, to, PiModel.of(reactance / 5, reactance, 0.03, tap, shift), inService, Branch.UNRATED);
    }

    /** Returns buses 1 to n in a row, joined by lossless lines of reactance 0.1. */
    public static Grid chain(int size) {
        List<Bus> buses = IntStream.rangeClosed(1, size)
                .mapToObj(id -> new Bus(
                        Integer.toString(id),
                        id == 1 ? Bus.Type.REFERENCE : Bus.Type.LOAD,
                        100,
                        new Power(id == 1 ? 0 : 0.2, 0),
                        Admittance.ZERO,
                        Voltage.FLAT))
                .toList();
        List<Branch> branches = IntStream.range(1, size)
                .mapToObj(bus -> new Branch(bus - 1, bus, PiModel.of(0, 0.1, 0, 1, 0), true, Branch.UNRATED))
                .toList();
        return new Grid(
                "chain",
                100,
                buses,
                branches,
                List.of(new Generator(0, new Power(0.2 * (size - 1), 0), 1, true, 0, 10, Cost.UNKNOWN)));
    }

    public static List<Meter> meters(Grid grid, String names) {
        return Arrays.stream(names.split(" "))
                .map(name -> Meter.named(name, grid, 0.01))
                .toList();
    }

    /** Returns a set-up with every flow and injection metered, and for AC every voltage too. */
    public static Setup.Builder fullyMetered(Grid grid, ModelKind model) {
        return Setup.builder(
                        grid, model == ModelKind.AC ? Metering.scada(grid, 0.01) : Metering.activePower(grid, 0.01))
                .model(model);
    }

    public static Scenario attacked(Setup setup, String... attacks) {
        return Scenario.of(setup)
                .with(Arrays.stream(attacks)
                        .flatMap(attack -> Attack.parse(attack).stream())
                        .toList());
    }

    /** Returns the rows of so many simulated steps. */
    public static List<double[]> rows(Scenario scenario, int steps, long seed) {
        Simulation simulation = scenario.start(seed);
        List<double[]> rows = new ArrayList<>();
        for (int step = 0; step < steps; step++) {
            Interval interval = simulation.next();
            for (int index = 0; index < interval.rows(); index++) {
                double[] row = new double[scenario.setup().meters().size()];
                interval.copyRow(index, row);
                rows.add(row);
            }
        }
        return rows;
    }

    /** Returns the set-up with a rough threshold, if the detector needs one. */
    public static Setup calibrated(Setup setup, String detector) {
        DetectorFactory factory = Detectors.named(detector);
        return factory.needsCalibration()
                ? setup.toBuilder()
                        .parameters(new Calibrator(Workers.inline(), 1, 20)
                                .calibrate(Scenario.of(setup), factory, setup)
                                .parameters())
                        .build()
                : setup;
    }
}
