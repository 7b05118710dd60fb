package org.gridvigil.io.internal.matpower;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.gridvigil.io.internal.matpower.Value.Cells;
import org.gridvigil.io.internal.matpower.Value.Chars;
import org.gridvigil.io.internal.matpower.Value.Struct;
import org.gridvigil.io.internal.matpower.Value.Unusable;
import org.gridvigil.io.internal.text.Text;

/** Every function that a case may call. None of them can use files, the network or anything but its arguments. */
final class Functions {
    /** A function, which is told how many results are wanted. */
    interface Function {
        List<Value> apply(List<Value> arguments, int wanted);
    }

    /** The work of a function that has one result. */
    private interface SingleResult {
        Value apply(List<Value> arguments);
    }

    private final ResourceLimits limits;
    private final Arithmetic arithmetic;

    Functions(ResourceLimits limits) {
        this.limits = limits;
        arithmetic = new Arithmetic(limits);
    }

    Function named(String name) {
        return switch (name) {
            case "pi" -> withArguments(0, 0, none -> Matrix.of(Math.PI));
            case "eps" -> withArguments(0, 0, none -> Matrix.of(Math.ulp(1.0)));
            case "nargin" -> withArguments(0, 0, none -> Matrix.of(0));
            case "Inf", "inf", "INF" -> filling(Double.POSITIVE_INFINITY, false);
            case "NaN", "nan", "NAN" -> filling(Double.NaN, false);
            case "zeros" -> filling(0, false);
            case "ones" -> filling(1, false);
            case "false" -> filling(0, true);
            case "true" -> filling(1, true);
            case "repmat" -> withArguments(2, 3, this::repeat);
            case "size" -> Functions::size;
            case "numel" ->
                withArguments(1, 1, given -> Matrix.of(given.get(0).layout().size()));
            case "length" ->
                withArguments(1, 1, given -> Matrix.of(length(given.get(0).layout())));
            case "isempty" ->
                withArguments(1, 1, given -> Matrix.truth(given.get(0).layout().size() == 0));
            case "find" ->
                withArguments(
                        1, 1, given -> new Indexing(limits).find(given.get(0).numbers()));
            case "ismember" ->
                withArguments(
                        2,
                        2,
                        given -> isMember(given.get(0).numbers(), given.get(1).numbers()));
            case "sum" -> withArguments(1, 2, given -> reduce(given, 0, false, Double::sum));
            case "any" ->
                withArguments(1, 2, given -> reduce(given, 0, true, (sofar, next) -> Matrix.isTrue(next) ? 1 : sofar));
            case "all" -> withArguments(1, 2, given -> reduce(given, 1, true, (sofar, next) -> next == 0 ? 0 : sofar));
            case "min" -> withArguments(1, 3, given -> extreme(given, (a, b) -> Double.isNaN(a) || b < a ? b : a));
            case "max" -> withArguments(1, 3, given -> extreme(given, (a, b) -> Double.isNaN(a) || b > a ? b : a));
            case "struct" -> withArguments(0, Integer.MAX_VALUE, this::struct);
            case "isfield" -> withArguments(2, 2, Functions::isField);
            case "strcmp" -> withArguments(2, 2, this::compare);
            // savecase writes an optimal power flow's extra constraints this way.
            case "sparse" -> withArguments(1, 6, given -> new Unusable("a sparse matrix"));
            default ->
                elementary(name)
                        .or(() -> ColumnNames.results(name).map(Functions::constants))
                        .orElseThrow(() -> new EvaluationException(Text.quote(name)
                                + " is neither a variable nor one of the functions that are evaluated"));
        };
    }

    private Optional<Function> elementary(String name) {
        return ElementwiseFunctions.ofOne(name)
                .map(each ->
                        withArguments(1, 1, given -> arithmetic.map(given.get(0).numbers(), false, each)))
                .or(() -> ElementwiseFunctions.test(name)
                        .map(each -> withArguments(
                                1, 1, given -> arithmetic.map(given.get(0).numbers(), true, each))))
                .or(() -> ElementwiseFunctions.ofTwo(name)
                        .map(each -> withArguments(2, 2, given -> pairwise(given, false, each))));
    }

    private Matrix pairwise(List<Value> pair, boolean logical, DoubleBinaryOperator function) {
        return arithmetic.combine(pair.get(0).numbers(), pair.get(1).numbers(), logical, function);
    }

    private static Function withArguments(int min, int max, SingleResult body) {
        return (arguments, wanted) -> {
            requireCount(arguments, min, max);
            return List.of(body.apply(arguments));
        };
    }

    private static Function constants(List<Value> results) {
        return (arguments, wanted) -> {
            requireCount(arguments, 0, 0);
            return results;
        };
    }

    private static void requireCount(List<Value> arguments, int min, int max) {
        if (arguments.size() < min || arguments.size() > max) {
            throw new EvaluationException(
                    "the function is not evaluated with " + Text.count(arguments.size(), "argument"));
        }
    }

    private Function filling(double value, boolean logical) {
        Matrix one = new Matrix(1, 1, new double[] {value}, logical);
        return withArguments(0, 2, shape -> shape.isEmpty() ? one : tile(one, shape));
    }

    private Value repeat(List<Value> arguments) {
        Value tile = arguments.get(0);
        return Expressions.arranged(tile, tile(tile.layout(), arguments.subList(1, arguments.size())));
    }

    /** The counts come as (n), (rows, columns) or ([rows columns]). */
    private Matrix tile(Matrix tile, List<Value> counts) {
        Matrix first = counts.get(0).numbers();
        boolean paired = counts.size() == 1 && first.size() == 2;
        long rows = tile.rows() * count(paired ? first.get(0) : first.scalar());
        long columns = tile.columns()
                * count(
                        paired
                                ? first.get(1)
                                : counts.get(counts.size() - 1).numbers().scalar());
        double[] result = limits.allocate(rows, columns);
        int height = (int) rows;
        Arrays.setAll(result, index -> tile.get((index % height) % tile.rows(), (index / height) % tile.columns()));
        return new Matrix(height, (int) columns, result, tile.isLogical());
    }

    private static long count(double number) {
        if (number != Math.rint(number)) {
            throw new EvaluationException("a size must be a whole number, not " + Text.number(number, 17));
        }
        return ResourceLimits.size(1, (long) Math.max(0, number));
    }

    private static List<Value> size(List<Value> arguments, int wanted) {
        requireCount(arguments, 1, 2);
        Matrix table = arguments.get(0).layout();
        if (arguments.size() == 2) {
            return List.of(Matrix.of(isDownwards(arguments.get(1)) ? table.rows() : table.columns()));
        }
        return wanted == 1
                ? List.of(new Matrix(1, 2, new double[] {table.rows(), table.columns()}, false))
                : List.of(Matrix.of(table.rows()), Matrix.of(table.columns()));
    }

    private static int length(Matrix table) {
        return table.size() == 0 ? 0 : Math.max(table.rows(), table.columns());
    }

    private static boolean isDownwards(Value dimension) {
        double number = dimension.numbers().scalar();
        if (number != 1 && number != 2) {
            throw new EvaluationException("the dimension must be 1 or 2");
        }
        return number == 1;
    }

    /** Folds each column into one value, or each row if there is only one or the second argument says so. */
    private Matrix reduce(List<Value> arguments, double start, boolean logical, DoubleBinaryOperator fold) {
        Matrix table = arguments.get(0).numbers();
        boolean downwards = arguments.size() == 2 ? isDownwards(arguments.get(1)) : table.rows() != 1;
        int rows = downwards ? 1 : table.rows();
        int columns = !downwards || (table.isShapeless() && arguments.size() == 1) ? 1 : table.columns();
        double[] result = limits.allocate(rows, columns);
        limits.countSteps(8L * table.size());
        Arrays.fill(result, start);
        for (int index = 0; index < table.size(); index++) {
            int place = downwards ? index / table.rows() : index % table.rows();
            result[place] = fold.applyAsDouble(result[place], table.get(index));
        }
        return new Matrix(rows, columns, result, logical);
    }

    /** Takes (table), (table, table) or (table, [], dimension). */
    private Matrix extreme(List<Value> arguments, DoubleBinaryOperator choice) {
        Matrix table = arguments.get(0).numbers();
        if (arguments.size() == 2) {
            return pairwise(
                    arguments, table.isLogical() && arguments.get(1).numbers().isLogical(), choice);
        }
        if (arguments.size() == 3 && !arguments.get(1).numbers().isShapeless()) {
            throw new EvaluationException("the second of three arguments must be []");
        }
        List<Value> along = arguments.size() == 3 ? List.of(table, arguments.get(2)) : arguments;
        return table.size() == 0 ? table : reduce(along, Double.NaN, table.isLogical(), choice);
    }

    private Matrix isMember(Matrix table, Matrix set) {
        double[] sorted = limits.allocate(set.size(), 1);
        limits.countSteps(100L * (set.size() + table.size()));
        // Adding zero turns -0 into 0, which the search would tell apart.
        Arrays.setAll(sorted, index -> set.get(index) + 0.0);
        Arrays.sort(sorted);
        return arithmetic.map(
                table, true, value -> !Double.isNaN(value) && Arrays.binarySearch(sorted, value + 0.0) >= 0 ? 1 : 0);
    }

    private Value struct(List<Value> arguments) {
        if (arguments.size() % 2 != 0) {
            throw new EvaluationException("struct takes pairs of a name and a value");
        }
        Map<String, Value> fields = new HashMap<>();
        for (int index = 0; index < arguments.size(); index += 2) {
            Value value = arguments.get(index + 1);
            if (value instanceof Cells cells) {
                if (!cells.layout().isScalar()) {
                    throw new EvaluationException(
                            "a cell array here makes an array of structs, which is not evaluated");
                }
                value = cells.get(0);
            }
            limits.countValues(value.memorySize());
            fields.put(arguments.get(index).text(), value);
        }
        return Struct.of(fields);
    }

    private static Value isField(List<Value> arguments) {
        String name = arguments.get(1).text();
        return Matrix.truth(
                arguments.get(0) instanceof Struct struct && struct.fields().containsKey(name));
    }

    /** Compares a text with another, or with each cell of a cell array. */
    private Value compare(List<Value> pair) {
        boolean cellsFirst = pair.get(0) instanceof Cells;
        Chars wanted = new Chars(List.of(pair.get(cellsFirst ? 1 : 0).text()));
        Value other = pair.get(cellsFirst ? 0 : 1);
        Cells cells = other instanceof Cells already ? already : Cells.of(1, 1, List.of(other));
        double[] result = limits.allocate(cells.layout().rows(), cells.layout().columns());
        limits.countSteps(result.length * wanted.memorySize());
        Arrays.setAll(result, index -> wanted.equals(cells.get(index)) ? 1 : 0);
        return new Matrix(cells.layout().rows(), cells.layout().columns(), result, true);
    }
}
