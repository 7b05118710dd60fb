package org.gridvigil.io.grid;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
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
import org.gridvigil.io.Text;

/** Turns the tables of a MATPOWER case into a grid. The column numbers are those of MATPOWER's case format. */
final class MatpowerCase {
    private static final int PIECEWISE_COST = 1;
    private static final int POLYNOMIAL_COST = 2;

    private final CaseScript script;
    private final double base;
    private final Map<String, Integer> busById = new HashMap<>();

    private MatpowerCase(CaseScript script) {
        this.script = script;
        Matrix baseMva = script.require("baseMVA");
        base = baseMva.rows() == 0 ? 0 : baseMva.get(0, 1);
    }

    static Grid read(String file, String name, String source) {
        MatpowerCase tables = new MatpowerCase(new CaseScript(file, source));
        if (tables.base <= 0) {
            throw new BadInputException(file + ": baseMVA is not positive. Give the base power, such as 100.");
        }
        List<Bus> buses = tables.each("bus", tables::bus);
        if (buses.isEmpty()) {
            throw new BadInputException(file + ": the bus table is empty. Give it at least one bus.");
        }
        return new Grid(
                name, tables.base, buses, tables.each("branch", tables::branch), tables.each("gen", tables::generator));
    }

    private <T> List<T> each(String field, BiFunction<Matrix, Integer, T> reader) {
        Matrix table = script.require(field);
        return IntStream.range(0, table.rows())
                .mapToObj(row -> reader.apply(table, row))
                .toList();
    }

    private Bus bus(Matrix table, int row) {
        String id = busId(table, row, 1);
        Integer earlier = busById.put(id, row);
        if (earlier != null) {
            throw table.fault(
                    row,
                    1,
                    "bus " + id + " is already on line " + table.line(earlier) + ". Give each bus its own number.");
        }
        double code = table.get(row, 2);
        Bus.Type type = switch (code == Math.rint(code) ? (int) code : 0) {
            case 1 -> Bus.Type.LOAD;
            case 2 -> Bus.Type.GENERATOR;
            case 3 -> Bus.Type.REFERENCE;
            case 4 -> Bus.Type.ISOLATED;
            default -> throw table.fault(row, 2, "the bus type is " + Text.number(code, 6) + ". Use 1, 2, 3 or 4.");
        };
        return new Bus(
                id,
                type,
                table.get(row, 10),
                power(table, row, 3),
                new Admittance(table.get(row, 5) / base, table.get(row, 6) / base),
                new Voltage(table.get(row, 8), Math.toRadians(table.get(row, 9))));
    }

    private Branch branch(Matrix table, int row) {
        int from = busAt(table, row, 1);
        int to = busAt(table, row, 2);
        if (from == to) {
            throw table.fault(row, 2, "the branch joins a bus to itself. Correct one end or remove it.");
        }
        double tap = table.get(row, 9);
        if (tap < 0) {
            throw table.fault(row, 9, "the tap ratio is negative. Give a positive one, or 0 for a line.");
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

    private Generator generator(Matrix table, int row) {
        Cost cost = script.table("gencost")
                .filter(costs -> row < costs.rows())
                .map(costs -> cost(costs, row))
                .orElse(Cost.UNKNOWN);
        return new Generator(
                busAt(table, row, 1),
                power(table, row, 2),
                table.get(row, 6),
                table.get(row, 8) > 0,
                table.getOr(row, 10, 0) / base,
                table.getOr(row, 9, Double.POSITIVE_INFINITY) / base,
                cost);
    }

    private Cost cost(Matrix table, int row) {
        int count = (int) table.get(row, 4);
        if (table.get(row, 1) == POLYNOMIAL_COST) {
            return new Cost.Polynomial(IntStream.range(0, count)
                    .mapToObj(power -> table.get(row, 4 + count - power) * Math.pow(base, power))
                    .toList());
        }
        if (table.get(row, 1) != PIECEWISE_COST) {
            throw table.fault(row, 1, "the cost model is unknown. Use 1 (piecewise linear) or 2 (polynomial).");
        }
        return new Cost.Piecewise(
                IntStream.range(0, count)
                        .mapToObj(point -> table.get(row, 5 + 2 * point) / base)
                        .toList(),
                IntStream.range(0, count)
                        .mapToObj(point -> table.get(row, 6 + 2 * point))
                        .toList());
    }

    private Power power(Matrix table, int row, int activeColumn) {
        return new Power(table.get(row, activeColumn) / base, table.get(row, activeColumn + 1) / base);
    }

    private int busAt(Matrix table, int row, int column) {
        String id = busId(table, row, column);
        Integer bus = busById.get(id);
        if (bus == null) {
            throw table.fault(
                    row, column, "bus " + id + " is not in the bus table. Add it there, or correct the number.");
        }
        return bus;
    }

    private static String busId(Matrix table, int row, int column) {
        double number = table.get(row, column);
        if (number != Math.rint(number) || number < 0 || number > 1e15) {
            throw table.fault(row, column, number + " is not a bus number. Give a whole number that is not negative.");
        }
        return Long.toString((long) number);
    }
}
