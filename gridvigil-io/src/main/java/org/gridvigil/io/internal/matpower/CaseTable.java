package org.gridvigil.io.internal.matpower;

import org.gridvigil.BadInputException;

/**
 * A table of a case, which can say where its values come from. Columns are counted from 1, as in MATPOWER's manual.
 *
 * @param written the table as the file writes it, before statements change it
 */
record CaseTable(String file, String name, Matrix values, Matrix written) {
    int rows() {
        return values.size() == 0 ? 0 : values.rows();
    }

    int columns() {
        return values.columns();
    }

    /** Returns a value that must be there and be finite. */
    double get(int row, int column) {
        if (column > columns()) {
            throw badInput(
                    row,
                    column,
                    "the row has only " + columns() + " values. Complete it as MATPOWER's case format describes.");
        }
        double value = values.get(row, column - 1);
        if (!Double.isFinite(value)) {
            throw badInput(row, column, "the value is " + value + ". Give a finite number.");
        }
        return value;
    }

    /** Returns a value that may be infinite, or be left out. */
    double getOr(int row, int column, double fallback) {
        return column > columns() || Double.isNaN(values.get(row, column - 1)) ? fallback : values.get(row, column - 1);
    }

    /** Returns the line that a value can be seen on, or its row if it was computed. */
    String place(int row, int column) {
        boolean asWritten = written.rows() == values.rows()
                && written.columns() == columns()
                && written.line(row) > 0
                && (column > columns()
                        || Double.compare(written.get(row, column - 1), values.get(row, column - 1)) == 0);
        return asWritten ? "line " + written.line(row) : "row " + (row + 1);
    }

    BadInputException badInput(int row, int column, String message) {
        return new BadInputException(
                file + ", " + place(row, column) + ", column " + column + " of " + name + ": " + message);
    }
}
