package org.gridvigil.io.internal.recording;

import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.table.Table;

/** A measurement file's rows, per unit and in radians, one at a time and oldest first. Not thread-safe. */
public final class Recording {
    private final Table table;
    private final RowCursor cursor;
    private final Conversion conversion;
    private final int meters;

    /** Takes a recording's rows. */
    @FunctionalInterface
    public interface Rows {
        /**
         * Takes one row.
         *
         * @param time the text of the time column
         * @param readings in an array that is reused for the next row
         * @param afterGap whether the time has moved on by over 1.9 usual steps since the row before, or has gone back
         */
        void accept(String time, double[] readings, boolean afterGap);
    }

    public Recording(Table table, Columns columns, Consumer<String> warnings) {
        this.table = table;
        cursor = new RowCursor(table, warnings);
        conversion = new Conversion(columns, warnings);
        meters = columns.channels().size();
        table.expectNumbers(columns.positions());
    }

    int meters() {
        return meters;
    }

    /** Looks at the first few rows, and returns the seconds between them if they have timestamps. Call it first. */
    public OptionalDouble secondsBetweenRows() {
        return cursor.secondsBetweenRows();
    }

    /**
     * Gives each row to {@code rows}.
     *
     * @throws BadInputException at the first row that cannot be read, after all the earlier ones have been given
     */
    public void forEach(Rows rows) {
        boolean more = true;
        while (more) {
            more = next(rows);
        }
    }

    /** Gives the next row, after any empty ones before it, and returns whether there was one. */
    public boolean next(Rows rows) {
        return cursor.next(new RowCursor.Visitor() {
            @Override
            public void row(String time, boolean afterGap) {
                rows.accept(time, conversion.read(table), afterGap);
            }

            @Override
            public void emptyRow() {
                rows.accept(
                        "",
                        DoubleStream.generate(() -> Double.NaN).limit(meters).toArray(),
                        false);
            }
        });
    }
}
