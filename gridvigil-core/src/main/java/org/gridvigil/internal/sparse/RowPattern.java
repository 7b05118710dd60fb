package org.gridvigil.internal.sparse;

import java.util.Arrays;

/** Where the entries of a sparse matrix lie, row by row. Values live in a plain array beside it. Immutable. */
public final class RowPattern {
    final int[] start;
    final int[] column;
    private final int columns;

    /** Takes each row's columns, which must be distinct. */
    public RowPattern(int[][] rows, int columns) {
        this.columns = columns;
        start = new int[rows.length + 1];
        for (int row = 0; row < rows.length; row++) {
            start[row + 1] = start[row] + rows[row].length;
        }
        column = Arrays.stream(rows).flatMapToInt(Arrays::stream).toArray();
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

    /** Returns the sum of a row's squared entries in the first so many columns. */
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
        for (int row = 0; row < weights.length; row++) {
            if (weights[row] != 0) {
                double pull = weights[row] * residuals[row];
                for (int entry = start[row], end = start[row + 1]; entry < end; entry++) {
                    result[column[entry]] += values[entry] * pull;
                }
            }
        }
    }

    /** Subtracts H x from {@code residuals}. */
    public void subtractProduct(double[] values, double[] x, double[] residuals) {
        for (int row = 0; row < residuals.length; row++) {
            residuals[row] -= dot(values, row, x);
        }
    }
}
