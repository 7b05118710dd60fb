package org.gridvigil.io.grid;

import com.powsybl.ieeecdf.model.IeeeCdfBranch;
import com.powsybl.ieeecdf.model.IeeeCdfBus;
import com.powsybl.ieeecdf.model.IeeeCdfModel;
import com.powsybl.ieeecdf.model.IeeeCdfReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Cost;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Power;
import org.gridvigil.grid.Voltage;
import org.gridvigil.io.TextFiles;

/** The IEEE test systems of the University of Washington's archive, from the copies that PowSyBl ships. */
final class IeeeGrids {
    /** The 118-bus file gives its voltage levels only as a suffix of each bus name. */
    private static final Map<String, Double> LEVELS_OF_118 = Map.of("V1", 345.0, "V2", 138.0, "V3", 161.0);

    private IeeeGrids() {}

    static Grid read(int size) {
        IeeeCdfModel model;
        try {
            model = new IeeeCdfReader()
                    .read(new BufferedReader(new StringReader(TextFiles.resource("/ieee" + size + "cdf.txt"))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        double base = model.getTitle().getMvaBase();
        List<Bus> buses = new ArrayList<>();
        List<Generator> generators = new ArrayList<>();
        List<Integer> numbers =
                model.getBuses().stream().map(IeeeCdfBus::getNumber).toList();
        for (IeeeCdfBus source : model.getBuses()) {
            Bus bus = bus(source, base, size == 118 ? LEVELS_OF_118 : Map.of());
            Power output = new Power(source.getActiveGeneration() / base, source.getReactiveGeneration() / base);
            if (bus.type() != Bus.Type.LOAD || output.active() != 0 || output.reactive() != 0) {
                double held = source.getDesiredVoltage() > 0 ? source.getDesiredVoltage() : source.getFinalVoltage();
                generators.add(
                        new Generator(buses.size(), output, held, true, 0, Double.POSITIVE_INFINITY, Cost.UNKNOWN));
            }
            buses.add(bus);
        }
        return new Grid(
                "ieee" + size,
                base,
                buses,
                model.getBranches().stream()
                        .map(branch -> branch(branch, numbers))
                        .toList(),
                generators);
    }

    private static Bus bus(IeeeCdfBus source, double base, Map<String, Double> levels) {
        Bus.Type type = switch (source.getType()) {
            case HOLD_VOLTAGE_AND_ANGLE -> Bus.Type.REFERENCE;
            case HOLD_VOLTAGE_WITHIN_VAR_LIMITS -> Bus.Type.GENERATOR;
            default -> Bus.Type.LOAD;
        };
        String name = source.getName().strip();
        return new Bus(
                Integer.toString(source.getNumber()),
                type,
                levels.getOrDefault(name.substring(Math.max(0, name.length() - 2)), source.getBaseVoltage()),
                new Power(source.getActiveLoad() / base, source.getReactiveLoad() / base),
                new Admittance(source.getShuntConductance(), source.getShuntSusceptance()),
                new Voltage(source.getFinalVoltage(), Math.toRadians(source.getFinalAngle())));
    }

    private static Branch branch(IeeeCdfBranch source, List<Integer> numbers) {
        double tap = source.getFinalTurnsRatio();
        return new Branch(
                numbers.indexOf(source.getTapBusNumber()),
                numbers.indexOf(source.getzBusNumber()),
                PiModel.of(
                        source.getResistance(),
                        source.getReactance(),
                        source.getChargingSusceptance(),
                        tap == 0 ? 1 : tap,
                        Math.toRadians(source.getFinalAngle())),
                true,
                Branch.UNRATED);
    }
}
