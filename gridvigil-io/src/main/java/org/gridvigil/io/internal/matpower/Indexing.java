package org.gridvigil.io.internal.matpower;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.io.internal.text.Text;

/** Reads, sets and deletes the parts of a table that one or two subscripts name. */
final class Indexing {
    /** A lone colon among subscripts. */
    static final Value COLON = new Value.Unusable("a colon");

    private final ResourceLimits limits;

    Indexing(ResourceLimits limits) {
        this.limits = limits;
    }

    Matrix select(Matrix table, List<Value> subscripts) {
        if (isLinear(subscripts)) {
            return selectLinear(table, subscripts.get(0));
        }
        return gather(
                table,
                existing(subscripts.get(0), table.rows(), "row"),
                existing(subscripts.get(1), table.columns(), "column"));
    }

    private Matrix gather(Matrix table, int[] rows, int[] columns) {
        double[] result = limits.allocate(rows.length, columns.length);
        for (int index = 0; index < result.length; index++) {
            result[index] = table.get(rows[index % rows.length], columns[index / rows.length]);
        }
        return new Matrix(rows.length, columns.length, result, table.isLogical());
    }

    private Matrix selectLinear(Matrix table, Value subscript) {
        int[] positions = existing(subscript, table.size(), "value");
        double[] result = limits.allocate(positions.length, 1);
        Arrays.setAll(result, index -> table.get(positions[index]));
        int count = result.length;
        if (subscript.equals(COLON)) {
            return new Matrix(count, 1, result, table.isLogical());
        }
        Matrix shape = subscript.numbers();
        if (shape.isLogical()) {
            shape = shapedAsFound(shape, result);
        }
        // A vector keeps its direction; anything else takes the subscript's shape.
        if (table.isVector() && !table.isScalar() && shape.isVector()) {
            boolean isRow = table.rows() == 1;
            return new Matrix(isRow ? 1 : count, isRow ? count : 1, result, table.isLogical());
        }
        return new Matrix(shape.rows(), shape.columns(), result, table.isLogical());
    }

    /** Returns the positions of the values that are not zero, counted from 1. */
    Matrix find(Matrix mask) {
        int[] positions = nonZero(mask);
        double[] result = limits.allocate(positions.length, 1);
        Arrays.setAll(result, index -> positions[index] + 1);
        return shapedAsFound(mask, result);
    }

    private static Matrix shapedAsFound(Matrix mask, double[] found) {
        if (mask.isShapeless() || (mask.isScalar() && found.length == 0)) {
            return Matrix.EMPTY;
        }
        return mask.rows() == 1 ? new Matrix(1, found.length, found, false) : new Matrix(found.length, 1, found, false);
    }

    /** Returns the table with the named part set, grown with zeros where that lies outside it. */
    Matrix assign(Matrix table, List<Value> subscripts, Matrix part) {
        if (isLinear(subscripts)) {
            return assignLinear(table, subscripts.get(0), part);
        }
        // In a new table a colon takes its length from the right side, and a vector may lie either way.
        boolean fresh = table.isShapeless();
        boolean oneLine = part.isVector()
                && subscripts.stream().anyMatch(subscript -> subscript instanceof Matrix one && one.isScalar());
        int[] rows = positions(subscripts.get(0), !fresh ? table.rows() : oneLine ? part.size() : part.rows());
        int[] columns = positions(subscripts.get(1), !fresh ? table.columns() : oneLine ? part.size() : part.columns());
        int count = ResourceLimits.size(rows.length, columns.length);
        boolean fits = (part.rows() == rows.length && part.columns() == columns.length)
                || (part.size() == count && part.isVector() && (rows.length == 1 || columns.length == 1));
        if (!fits && count == 0 && part.size() == 0) {
            return table;
        }
        if (!fits && !part.isScalar()) {
            throw new EvaluationException("the sizes do not fit: " + part.description() + " for " + rows.length + " by "
                    + columns.length + " places");
        }
        int height = Math.max(table.rows(), requiredLength(rows));
        int width = Math.max(table.columns(), requiredLength(columns));
        double[] result = grown(table, height, width);
        limits.countValues(count);
        for (int index = 0; index < count; index++) {
            result[columns[index / rows.length] * height + rows[index % rows.length]] =
                    part.get(part.isScalar() ? 0 : index);
        }
        return new Matrix(height, width, result, staysLogical(table, part));
    }

    private Matrix assignLinear(Matrix table, Value subscript, Matrix part) {
        int[] positions = positions(subscript, table.size());
        if (!part.isScalar() && part.size() != positions.length) {
            throw new EvaluationException(
                    "the sizes do not fit: " + part.description() + " for " + Text.count(positions.length, "place"));
        }
        int height = table.rows();
        int width = table.columns();
        int requiredLength = requiredLength(positions);
        if (requiredLength > table.size()) {
            if (height > 1 && width != 1) {
                throw new EvaluationException(
                        "one subscript cannot say which way " + table.description() + " should grow");
            }
            width = height > 1 ? 1 : requiredLength;
            height = height > 1 ? requiredLength : 1;
        }
        double[] result = grown(table, height, width);
        for (int index = 0; index < positions.length; index++) {
            result[positions[index]] = part.get(part.isScalar() ? 0 : index);
        }
        return new Matrix(height, width, result, staysLogical(table, part));
    }

    /** The copy replaces the table, so only its growth counts as memory. */
    private double[] grown(Matrix table, int height, int width) {
        int size = ResourceLimits.size(height, width);
        limits.countValues(size - table.size());
        limits.countSteps(size + 8L * width);
        double[] result = new double[size];
        table.copyInto(result, height, 0, 0);
        return result;
    }

    private static boolean staysLogical(Matrix table, Matrix part) {
        if (table.isLogical()
                && IntStream.range(0, part.size()).anyMatch(at -> part.get(at) != 0 && part.get(at) != 1)) {
            throw new EvaluationException(
                    "MATLAB and Octave differ on numbers other than 0 and 1 that are stored among truth values");
        }
        return table.isLogical();
    }

    /** Returns the table without the named rows, columns, or values of a vector. */
    Matrix delete(Matrix table, List<Value> subscripts) {
        boolean linear = isLinear(subscripts);
        Value first = subscripts.get(0);
        if (linear && !table.isVector() && existing(first, table.size(), "value").length == 0) {
            return table;
        }
        if (linear
                ? table.rows() != 1 && table.columns() == 1
                : subscripts.get(1).equals(COLON)) {
            return gather(table, others(first, table.rows(), "row"), positions(COLON, table.columns()));
        }
        if (linear ? table.rows() == 1 : first.equals(COLON)) {
            Value columns = subscripts.get(subscripts.size() - 1);
            return gather(table, positions(COLON, table.rows()), others(columns, table.columns(), "column"));
        }
        throw new EvaluationException(
                "only whole rows or columns can be deleted, named with a colon as the other subscript");
    }

    private int[] others(Value subscript, int length, String noun) {
        limits.countValues(length);
        BitSet kept = new BitSet();
        kept.set(0, length);
        Arrays.stream(existing(subscript, length, noun)).forEach(kept::clear);
        return kept.stream().toArray();
    }

    private static boolean isLinear(List<Value> subscripts) {
        if (subscripts.isEmpty() || subscripts.size() > 2) {
            throw new EvaluationException("a table takes one or two subscripts");
        }
        return subscripts.size() == 1;
    }

    private int[] existing(Value subscript, int length, String noun) {
        int[] positions = positions(subscript, length);
        if (requiredLength(positions) > length) {
            throw new EvaluationException(
                    "there is no " + noun + " " + requiredLength(positions) + " among " + Text.count(length, noun));
        }
        return positions;
    }

    /** Returns what a subscript names, counted from 0. A colon names {@code length} positions. */
    private int[] positions(Value subscript, int length) {
        if (subscript.equals(COLON)) {
            limits.countValues(length);
            return IntStream.range(0, length).toArray();
        }
        Matrix given = subscript.numbers();
        if (given.isLogical()) {
            return nonZero(given);
        }
        limits.countValues(given.size());
        int[] positions = new int[given.size()];
        for (int index = 0; index < positions.length; index++) {
            double number = given.get(index);
            if (number < 1 || number != Math.rint(number)) {
                throw new EvaluationException(
                        "a subscript must be a whole number from 1 up, not " + Text.number(number, 17));
            }
            positions[index] = ResourceLimits.size(1, (long) number) - 1;
        }
        return positions;
    }

    private int[] nonZero(Matrix mask) {
        limits.countValues(mask.size());
        return IntStream.range(0, mask.size())
                .filter(index -> mask.get(index) != 0)
                .toArray();
    }

    private static int requiredLength(int[] positions) {
        return Arrays.stream(positions).max().orElse(-1) + 1;
    }
}
