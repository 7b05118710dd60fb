package org.gridvigil.io.grid;

import com.powsybl.ieeecdf.model.IeeeCdfBranch;
import com.powsybl.ieeecdf.model.IeeeCdfBus;
import com.powsybl.ieeecdf.model.IeeeCdfModel;
import com.powsybl.ieeecdf.model.IeeeCdfReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Power;
import org.gridvigil.grid.Voltage;
import org.gridvigil.io.internal.text.TextFiles;

/** Reads the IEEE Common Data Format, whose values are per unit already. */
final class CdfCase {
    private static final String BUSES = "BUS DATA FOLLOWS";
    private static final String BRANCHES = "BRANCH DATA FOLLOWS";

    /** The archive's 118-bus file gives its voltage levels only as a suffix of each bus name. */
    private static final Map<String, Double> LEVELS_OF_118 = Map.of("V1", 345.0, "V2", 138.0, "V3", 161.0);

    private final GridFile file;
    private final List<String> lines;
    private final String title;
    private final DraftGrid draft = new DraftGrid();
    private final Map<Integer, DraftBus> buses = new HashMap<>();

    private CdfCase(GridFile file) {
        this.file = file;
        lines = file.text().lines().toList();
        title = lines.stream().filter(line -> !line.isBlank()).findFirst().orElse("");
    }

    /** Returns a test system of the University of Washington's archive, from the copies that PowSyBl ships. */
    static Grid builtIn(int size) {
        String name = "ieee" + size;
        byte[] bytes = TextFiles.resource("/" + name + "cdf.txt").getBytes(StandardCharsets.UTF_8);
        return read(new GridFile(name, name, bytes), name, warning -> {});
    }

    static Grid read(GridFile file, String name, Consumer<String> warnings) {
        return new CdfCase(file).toGrid(name, warnings);
    }

    private Grid toGrid(String name, Consumer<String> warnings) {
        List<Integer> busLines = section(BUSES);
        List<Integer> branchLines = section(BRANCHES);
        IeeeCdfModel ofBuses = parse(BUSES, busLines);
        double base = ofBuses.getTitle().getMvaBase();
        if (!(base > 0)) {
            throw file.badInput(1, "columns 32 to 37 hold no base power. Put it there, such as 100.0.");
        }
        for (int index = 0; index < busLines.size(); index++) {
            addBus(ofBuses.getBuses().get(index), base, busLines.get(index));
        }
        List<IeeeCdfBranch> branches = parse(BRANCHES, branchLines).getBranches();
        for (int index = 0; index < branchLines.size(); index++) {
            try {
                draft.addBranch(withSteps(branches.get(index)));
            } catch (BadInputException e) {
                throw e.at(file.place() + ", line " + branchLines.get(index));
            }
        }
        try {
            return draft.build(name, base, warnings);
        } catch (BadInputException e) {
            throw e.at(file.place());
        }
    }

    /** Returns the numbers of a section's lines. PowSyBl would silently drop a section that has no end. */
    private List<Integer> section(String heading) {
        List<Integer> numbers = new ArrayList<>();
        boolean inside = false;
        for (int index = 0; index < lines.size(); index++) {
            String line = lines.get(index);
            if (inside && line.strip().startsWith("-9")) {
                return numbers;
            }
            if (inside && !line.isBlank()) {
                numbers.add(index + 1);
            }
            inside |= line.startsWith(heading);
        }
        throw file.badInput("it has no section " + heading + " that ends with -999. It may be cut off: copy it again.");
    }

    private IeeeCdfModel parse(String heading, List<Integer> numbers) {
        return ParseErrorLocator.parseOrLocate(
                numbers.size(),
                count -> parseFirst(heading, numbers.subList(0, count)),
                index -> file.badInput(
                        index < 0 ? 1 : numbers.get(index),
                        "a value is no number, or is not in its columns. Restore the format's fixed columns."));
    }

    private IeeeCdfModel parseFirst(String heading, List<Integer> numbers) throws IOException {
        StringBuilder text = new StringBuilder(title + "\n" + heading + "\n");
        numbers.forEach(number -> text.append(lines.get(number - 1)).append('\n'));
        IeeeCdfModel model = new IeeeCdfReader().read(new BufferedReader(new StringReader(text + "-999\n")));
        if (model.getBuses().size() + model.getBranches().size() != numbers.size()) {
            throw new IOException("a line was skipped");
        }
        return model;
    }

    private void addBus(IeeeCdfBus source, double base, int line) {
        String name = source.getName() == null ? "" : source.getName().strip();
        double baseKv = source.getBaseVoltage() == 0 && title.contains("IEEE 118 Bus")
                ? LEVELS_OF_118.getOrDefault(name.substring(Math.max(0, name.length() - 2)), 0.0)
                : source.getBaseVoltage();
        DraftBus bus = draft.addBus(
                List.of(Integer.toString(source.getNumber())),
                baseKv,
                new Voltage(source.getFinalVoltage(), Math.toRadians(source.getFinalAngle())));
        if (buses.put(source.getNumber(), bus) != null) {
            throw file.badInput(line, "bus " + source.getNumber() + " is listed twice. Give each bus its own number.");
        }
        bus.addAlias(name);
        if (source.getType() == IeeeCdfBus.Type.HOLD_VOLTAGE_AND_ANGLE) {
            bus.setType(Bus.Type.REFERENCE);
        } else if (source.getType() == IeeeCdfBus.Type.HOLD_VOLTAGE_WITHIN_VAR_LIMITS) {
            bus.setType(Bus.Type.GENERATOR);
        }
        // Every bus has these columns, so zeros stand for no load.
        if (source.getActiveLoad() != 0 || source.getReactiveLoad() != 0) {
            bus.addLoad(source.getActiveLoad() / base, source.getReactiveLoad() / base);
        }
        bus.addShunt(source.getShuntConductance(), source.getShuntSusceptance());
        Power output = new Power(source.getActiveGeneration() / base, source.getReactiveGeneration() / base);
        if (bus.type() != Bus.Type.LOAD || output.active() != 0 || output.reactive() != 0) {
            draft.addGenerator(bus, output, source.getDesiredVoltage(), true, 0, Double.POSITIVE_INFINITY);
        }
    }

    /** The limits and the step are degrees for a phase shifter, and otherwise ratios. A step of 0 says nothing. */
    private DraftBranch withSteps(IeeeCdfBranch source) {
        double least = source.getMinTapOrPhaseShift();
        double greatest = source.getMaxTapOrPhaseShift();
        List<Double> positions = source.getStepSize() > 0
                ? Steps.between(least, greatest, Math.round((greatest - least) / source.getStepSize()) + 1)
                : List.of();
        return source.getType() == IeeeCdfBranch.Type.VARIABLE_PHASE_ANGLE_FOR_ACTIVE_POWER_CONTROL
                ? new DraftBranch(
                        branch(source),
                        List.of(),
                        positions.stream().map(Math::toRadians).toList())
                : new DraftBranch(branch(source), positions, List.of());
    }

    private Branch branch(IeeeCdfBranch source) {
        double tap = source.getFinalTurnsRatio();
        return new Branch(
                position(source.getTapBusNumber()),
                position(source.getzBusNumber()),
                PiModel.of(
                        source.getResistance(),
                        source.getReactance(),
                        source.getChargingSusceptance(),
                        tap == 0 ? 1 : tap,
                        Math.toRadians(source.getFinalAngle())),
                Branch.Connection.BOTH,
                Branch.UNRATED,
                source.getTapBusNumber() + "-" + source.getzBusNumber() + " circuit " + source.getCircuit());
    }

    private int position(int number) {
        DraftBus bus = buses.get(number);
        if (bus == null) {
            throw new BadInputException(
                    "bus " + number + " is not in the bus data. Add it there, or correct the number.");
        }
        return bus.position();
    }
}
