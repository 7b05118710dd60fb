package org.gridvigil.io.internal.matpower;

/** A table of real numbers or of truth values, stored column by column as in MATLAB. Positions count from 0. */
final class Matrix implements Value {
    private static final int[] NO_LINES = {};

    static final Matrix EMPTY = new Matrix(0, 0, new double[0], false);

    private final int rows;
    private final int columns;
    private final double[] values;
    private final boolean logical;
    private final int[] lines;

    /** Takes over {@code values}, which the caller must not change afterwards. */
    Matrix(int rows, int columns, double[] values, boolean logical) {
        this(rows, columns, values, logical, NO_LINES);
    }

    private Matrix(int rows, int columns, double[] values, boolean logical, int[] lines) {
        this.rows = rows;
        this.columns = columns;
        this.values = values;
        this.logical = logical;
        this.lines = lines;
    }

    static Matrix of(double value) {
        return new Matrix(1, 1, new double[] {value}, false);
    }

    static Matrix truth(boolean value) {
        return new Matrix(1, 1, new double[] {value ? 1 : 0}, true);
    }

    static boolean isTrue(double value) {
        if (Double.isNaN(value)) {
            throw new EvaluationException("NaN is neither true nor false");
        }
        return value != 0;
    }

    /** Returns the same table, knowing the line of the file that each row is written on. */
    Matrix writtenOn(int[] rowLines) {
        return new Matrix(rows, columns, values, logical, rowLines);
    }

    /** Returns the line that a row is written on, or 0 if the row was computed. */
    int line(int row) {
        return row < lines.length ? lines[row] : 0;
    }

    int rows() {
        return rows;
    }

    int columns() {
        return columns;
    }

    int size() {
        return values.length;
    }

    boolean isLogical() {
        return logical;
    }

    boolean isScalar() {
        return values.length == 1;
    }

    boolean isVector() {
        return rows == 1 || columns == 1;
    }

    /** Returns whether this is {@code []}, which MATLAB treats apart from other empty tables. */
    boolean isShapeless() {
        return rows == 0 && columns == 0;
    }

    double get(int index) {
        return values[index];
    }

    double get(int row, int column) {
        return values[column * rows + row];
    }

    double scalar() {
        if (!isScalar()) {
            throw new EvaluationException("one number is needed here, not " + description());
        }
        return values[0];
    }

    /** Copies this table into a larger one that has {@code height} rows, with its first value at the given place. */
    void copyInto(double[] target, int height, int row, int column) {
        for (int from = 0, to = column * height + row; from < values.length; from += rows, to += height) {
            System.arraycopy(values, from, target, to, rows);
        }
    }

    Matrix transposed(ResourceLimits limits) {
        double[] result = limits.allocate(rows, columns);
        for (int index = 0; index < result.length; index++) {
            result[index] = get(index / columns, index % columns);
        }
        return new Matrix(/* rows= */ columns, /* columns= */ rows, result, logical);
    }

    @Override
    public Matrix numbers() {
        return this;
    }

    @Override
    public String description() {
        return isScalar() ? "a number" : "a table of " + rows + " by " + columns;
    }

    @Override
    public long memorySize() {
        return (long) OVERHEAD + values.length;
    }
}
