package org.gridvigil.io.grid;

import java.util.ArrayList;
import java.util.List;
import org.gridvigil.BadInputException;

/** A table of numbers from a case file. Columns are counted from 1, as in MATPOWER's manual. */
final class Matrix {
    private final String file;
    private final String name;
    private final List<double[]> rows = new ArrayList<>();
    private final List<Integer> lines = new ArrayList<>();

    Matrix(String file, String name) {
        this.file = file;
        this.name = name;
    }

    void add(double[] row, int line) {
        rows.add(row);
        lines.add(line);
        if (row.length != rows.get(0).length) {
            throw fault(
                    rows.size() - 1,
                    Math.min(row.length, rows.get(0).length) + 1,
                    "the row has " + row.length + " values, but the first row has " + rows.get(0).length
                            + ". Make them the same length.");
        }
    }

    int rows() {
        return rows.size();
    }

    int columns() {
        return rows.isEmpty() ? 0 : rows.get(0).length;
    }

    int line(int row) {
        return lines.get(row);
    }

    /** Returns a value that must be there and be finite. */
    double get(int row, int column) {
        if (column > columns()) {
            throw fault(
                    row,
                    column,
                    "the row has only " + columns() + " values. Complete it as MATPOWER's case format describes.");
        }
        double value = rows.get(row)[column - 1];
        if (!Double.isFinite(value)) {
            throw fault(row, column, "the value is " + value + ". Give a finite number.");
        }
        return value;
    }

    /** Returns a value that may be infinite, or be left out. */
    double getOr(int row, int column, double fallback) {
        return column > columns() || Double.isNaN(rows.get(row)[column - 1]) ? fallback : rows.get(row)[column - 1];
    }

    BadInputException fault(int row, int column, String complaint) {
        return new BadInputException(
                file + ", line " + line(row) + ", column " + column + " of " + name + ": " + complaint);
    }
}
