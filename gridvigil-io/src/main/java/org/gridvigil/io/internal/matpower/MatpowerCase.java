package org.gridvigil.io.internal.matpower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Cost;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Power;
import org.gridvigil.grid.Voltage;
import org.gridvigil.io.internal.matpower.Value.Cells;
import org.gridvigil.io.internal.matpower.Value.Chars;
import org.gridvigil.io.internal.text.Text;

/** Turns the tables of a MATPOWER case into a grid. The column numbers are those of MATPOWER's case format. */
final class MatpowerCase {
    private static final int PIECEWISE_COST = 1;
    private static final int POLYNOMIAL_COST = 2;
    private static final Cost FREE = new Cost.Polynomial(List.of(0.0));

    /** Tables in which MATPOWER's extensions and its relatives keep equipment that carries power. */
    private static final List<String> NOT_MODELLED = List.of(
            "bus3p",
            "buslink",
            "storage",
            "switch",
            "convdc",
            "dcconv",
            "tcsc",
            "svc",
            "ssc",
            "vsc",
            "branch_g",
            "branch_r_asym",
            "branch_x_asym");

    /** Every field that is looked at. */
    static final List<String> FIELDS = Stream.concat(
                    Stream.of("version", "baseMVA", "bus", "gen", "branch", "gencost", "dcline", "bus_name"),
                    NOT_MODELLED.stream())
            .toList();

    private final String file;
    private final Workspace.Fields fields;
    private final Consumer<String> warnings;
    private final double base;
    private final Map<String, Integer> busById = new HashMap<>();

    private MatpowerCase(Workspace workspace, Consumer<String> warnings) {
        this.warnings = warnings;
        file = workspace.file();
        fields = workspace.findCase(warnings);
        CaseTable baseMva = fields.require("baseMVA");
        base = baseMva.values().isScalar() ? baseMva.get(0, 1) : 0;
        if (base <= 0) {
            throw new BadInputException(
                    file + ": baseMVA is not one positive number. Give the base power, such as 100.");
        }
    }

    static Grid read(Workspace workspace, String name, Consumer<String> warnings) {
        return new MatpowerCase(workspace, warnings).grid(name);
    }

    private Grid grid(String name) {
        fields.value("version").ifPresent(this::checkVersion);
        List<Bus> buses = each("bus", this::bus);
        if (buses.isEmpty()) {
            throw new BadInputException(file + ": the bus table is empty. Give it at least one bus.");
        }
        List<Branch> branches = each("branch", this::branch);
        CaseTable costs = fields.table("gencost");
        List<Generator> generators = new ArrayList<>(each("gen", (table, row) -> generator(table, row, costs)));
        addDcLines(generators);
        NOT_MODELLED.forEach(this::warnIfUsed);
        return new Grid(name, base, named(buses, busNames(buses.size())), branches, generators);
    }

    private void checkVersion(Value version) {
        String stated = version instanceof Matrix number && number.isScalar()
                ? Text.number(number.scalar(), 6)
                : version instanceof Chars text ? String.join("", text.rows()).strip() : version.description();
        if (!List.of("1", "2", "1.0", "2.0").contains(stated)) {
            throw new BadInputException(file + ": " + fields.name("version") + " is " + Text.quote(stated)
                    + ". Save the case in format version 1 or 2.");
        }
    }

    private void warnIfUsed(String field) {
        if (fields.value(field).orElse(Matrix.EMPTY) instanceof Matrix table
                && IntStream.range(0, table.size()).anyMatch(index -> table.get(index) != 0)) {
            warnings.accept(file + ": " + fields.name(field) + " is not part of the model. If that equipment carries"
                    + " power, restate it in the bus, gen and branch tables.");
        }
    }

    /** Returns a name for each bus, which may be empty, or no names at all. */
    private List<String> busNames(int buses) {
        Value stated = fields.value("bus_name").orElse(Matrix.EMPTY);
        List<Value> names = stated instanceof Cells cells && cells.layout().isVector()
                ? IntStream.range(0, cells.layout().size()).mapToObj(cells::get).toList()
                : stated instanceof Chars text
                        ? text.rows().stream()
                                .<Value>map(row -> new Chars(List.of(row)))
                                .toList()
                        : List.of();
        if (names.size() == buses && names.stream().allMatch(name -> name instanceof Chars || isEmpty(name))) {
            return names.stream()
                    .map(name -> name instanceof Chars text
                            ? String.join(" ", text.rows()).strip()
                            : "")
                    .toList();
        }
        if (!isEmpty(stated)) {
            warnings.accept(file + ": " + fields.name("bus_name") + " is not one text for each of the "
                    + Text.count(buses, "bus") + ", so buses go by their numbers alone.");
        }
        return List.of();
    }

    private static boolean isEmpty(Value value) {
        return (value instanceof Matrix || value instanceof Cells)
                && value.layout().size() == 0;
    }

    private static List<Bus> named(List<Bus> buses, List<String> names) {
        return IntStream.range(0, buses.size())
                .mapToObj(row -> names.isEmpty() || names.get(row).isEmpty()
                        ? buses.get(row)
                        : buses.get(row).withAliases(List.of(names.get(row))))
                .toList();
    }

    private <T> List<T> each(String field, BiFunction<CaseTable, Integer, T> reader) {
        CaseTable table = fields.require(field);
        return IntStream.range(0, table.rows())
                .mapToObj(row -> reader.apply(table, row))
                .toList();
    }

    private Bus bus(CaseTable table, int row) {
        String id = busId(table, row, 1);
        Integer earlier = busById.put(id, row);
        if (earlier != null) {
            throw table.badInput(
                    row,
                    1,
                    "bus " + id + " is already on " + table.place(earlier, 1) + ". Give each bus its own number.");
        }
        double code = table.get(row, 2);
        Bus.Type type = switch (code == Math.rint(code) ? (int) code : 0) {
            case 1 -> Bus.Type.LOAD;
            case 2 -> Bus.Type.GENERATOR;
            case 3 -> Bus.Type.REFERENCE;
            case 4 -> Bus.Type.ISOLATED;
            default -> throw table.badInput(row, 2, "the bus type is " + Text.number(code, 6) + ". Use 1, 2, 3 or 4.");
        };
        return new Bus(
                id,
                type,
                table.get(row, 10),
                power(table, row, 3),
                new Admittance(table.get(row, 5) / base, table.get(row, 6) / base),
                new Voltage(table.get(row, 8), Math.toRadians(table.get(row, 9))));
    }

    private Branch branch(CaseTable table, int row) {
        int from = busAt(table, row, 1);
        int to = busAt(table, row, 2);
        if (from == to) {
            throw table.badInput(row, 2, "the branch joins a bus to itself. Correct one end or remove it.");
        }
        double tap = table.get(row, 9);
        if (tap < 0) {
            throw table.badInput(row, 9, "the tap ratio is negative. Give a positive one, or 0 for a line.");
        }
        PiModel model = PiModel.of(
                table.get(row, 3),
                table.get(row, 4),
                table.get(row, 5),
                tap == 0 ? 1 : tap,
                Math.toRadians(table.get(row, 10)));
        double rating = table.getOr(row, 6, 0);
        return new Branch(from, to, model, table.get(row, 11) > 0, rating > 0 ? rating / base : Branch.UNRATED);
    }

    private Generator generator(CaseTable table, int row, CaseTable costs) {
        return new Generator(
                busAt(table, row, 1),
                power(table, row, 2),
                table.get(row, 6),
                table.get(row, 8) > 0,
                table.getOr(row, 10, 0) / base,
                table.getOr(row, 9, Double.POSITIVE_INFINITY) / base,
                row < costs.rows() ? cost(costs, row) : Cost.UNKNOWN);
    }

    /** Each end becomes a generator of fixed output. As in MATPOWER, the loss formula decides what arrives. */
    private void addDcLines(List<Generator> generators) {
        CaseTable table = fields.table("dcline");
        // A generator's set point prevails over a converter's at the same bus.
        Map<Integer, Double> setPoints = new HashMap<>();
        generators.stream().filter(Generator::inService).forEach(unit -> setPoints.put(unit.bus(), unit.voltage()));
        for (int row = 0; row < table.rows(); row++) {
            double sent = table.get(row, 4);
            double received = sent - table.get(row, 16) - table.get(row, 17) * sent;
            for (int end = 0; end < 2; end++) {
                int bus = busAt(table, row, 1 + end);
                double active = (end == 0 ? 0 - sent : received) / base;
                double voltage = table.get(row, 8 + end);
                generators.add(new Generator(
                        bus,
                        new Power(active, table.get(row, 6 + end) / base),
                        setPoints.getOrDefault(bus, voltage > 0 ? voltage : 1),
                        table.get(row, 3) > 0,
                        active,
                        active,
                        FREE));
            }
        }
    }

    private Cost cost(CaseTable table, int row) {
        // The count is capped here. If it is too large, reading the first missing column reports the error.
        int count = (int) Math.min(table.get(row, 4), table.columns());
        if (table.get(row, 1) == POLYNOMIAL_COST) {
            return new Cost.Polynomial(IntStream.range(0, count)
                    .mapToObj(power -> table.get(row, 4 + count - power) * Math.pow(base, power))
                    .toList());
        }
        if (table.get(row, 1) != PIECEWISE_COST) {
            throw table.badInput(row, 1, "the cost model is unknown. Use 1 (piecewise linear) or 2 (polynomial).");
        }
        return new Cost.Piecewise(
                IntStream.range(0, count)
                        .mapToObj(point -> table.get(row, 5 + 2 * point) / base)
                        .toList(),
                IntStream.range(0, count)
                        .mapToObj(point -> table.get(row, 6 + 2 * point))
                        .toList());
    }

    private Power power(CaseTable table, int row, int activeColumn) {
        return new Power(table.get(row, activeColumn) / base, table.get(row, activeColumn + 1) / base);
    }

    private int busAt(CaseTable table, int row, int column) {
        String id = busId(table, row, column);
        Integer bus = busById.get(id);
        if (bus == null) {
            throw table.badInput(
                    row, column, "bus " + id + " is not in the bus table. Add it there, or correct the number.");
        }
        return bus;
    }

    private static String busId(CaseTable table, int row, int column) {
        double number = table.get(row, column);
        if (number != Math.rint(number) || number < 0 || number > 1e15) {
            throw table.badInput(
                    row, column, number + " is not a bus number. Give a whole number that is not negative.");
        }
        return Long.toString((long) number);
    }
}
