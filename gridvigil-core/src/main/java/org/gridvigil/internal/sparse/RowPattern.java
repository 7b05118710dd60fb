package org.gridvigil.internal.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Where the entries of a sparse matrix lie, row by row. Values live in a plain array beside it. Immutable. */
public final class RowPattern {
    final int[] start;
    final int[] column;
    final int[] rowOfEntry;
    private final int columns;

    /** Takes each row's columns, which must be distinct. */
    public RowPattern(int[][] rows, int columns) {
        this.columns = columns;
        start = new int[rows.length + 1];
        for (int row = 0; row < rows.length; row++) {
            start[row + 1] = start[row] + rows[row].length;
        }
        column = Arrays.stream(rows).flatMapToInt(Arrays::stream).toArray();
        rowOfEntry = new int[column.length];
        IntStream.range(0, rows.length).forEach(row -> Arrays.fill(rowOfEntry, start[row], start[row + 1], row));
    }

    public int rows() {
        return start.length - 1;
    }

    public int columns() {
        return columns;
    }

    public int entries() {
        return column.length;
    }

    public int start(int row) {
        return start[row];
    }

    public int end(int row) {
        return start[row + 1];
    }

    public int column(int entry) {
        return column[entry];
    }

    /** Returns one row of H times x. */
    public double dot(double[] values, int row, double[] x) {
        double sum = 0;
        for (int entry = start[row], end = start[row + 1]; entry < end; entry++) {
            sum += values[entry] * x[column[entry]];
        }
        return sum;
    }

    /** Adds a multiple of one row of H to x. */
    public void addRow(double[] values, int row, double factor, double[] x) {
        for (int entry = start[row], end = start[row + 1]; entry < end; entry++) {
            x[column[entry]] += factor * values[entry];
        }
    }

    /** Returns the sum of a row's squared entries in the first {@code firstColumns} columns. */
    public double squaredLength(double[] values, int row, int firstColumns) {
        double sum = 0;
        for (int entry = start[row], end = start[row + 1]; entry < end; entry++) {
            sum += column[entry] < firstColumns ? values[entry] * values[entry] : 0;
        }
        return sum;
    }

    /** Overwrites {@code result} with Hᵀ W r. A row of weight 0 may hold NaN. */
    public void gradient(double[] values, double[] weights, double[] residuals, double[] result) {
        Arrays.fill(result, 0);
        for (int entry = 0; entry < column.length; entry++) {
            int row = rowOfEntry[entry];
            if (weights[row] != 0) {
                result[column[entry]] += values[entry] * weights[row] * residuals[row];
            }
        }
    }

    /** Subtracts H x from {@code residuals}. */
    public void subtractProduct(double[] values, double[] x, double[] residuals) {
        addProduct(-1, values, x, residuals);
    }

    /** Adds a multiple of H x. Rows have only a few entries, so one loop over all of them beats a loop for each. */
    public void addProduct(double factor, double[] values, double[] x, double[] result) {
        for (int entry = 0; entry < column.length; entry++) {
            result[rowOfEntry[entry]] += factor * values[entry] * x[column[entry]];
        }
    }
}
