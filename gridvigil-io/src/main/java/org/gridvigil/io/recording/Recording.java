package org.gridvigil.io.recording;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.Text;
import org.gridvigil.io.table.Table;
import org.gridvigil.meter.Quantity;
import org.jspecify.annotations.Nullable;

/** A measurement file's rows, per unit and in radians, one at a time and oldest first. Not thread-safe. */
public final class Recording {
    private final Table table;
    private final int[] positions;
    private final double[] factors;
    private final boolean[] isStatus;
    private final Consumer<String> warnings;
    private final double[] readings;
    private @Nullable Gaps gaps;
    private boolean any;
    private boolean ordered;
    private boolean warnedOfEmptyRows;
    private boolean warnedOfStatus;
    private boolean warnedOfOrder;

    /** Takes a recording's rows. */
    @FunctionalInterface
    public interface Rows {
        /**
         * Takes one row.
         *
         * @param time as it is written
         * @param readings in an array that is then used again
         * @param afterGap whether the time has moved on by over 1.9 usual steps since the row before, or has gone back
         */
        void accept(String time, double[] readings, boolean afterGap);
    }

    public Recording(Table table, Columns columns, Consumer<String> warnings) {
        this.table = table;
        this.warnings = warnings;
        List<Channel> channels = columns.channels();
        positions = columns.positions();
        factors = channels.stream().mapToDouble(Channel::perUnit).toArray();
        readings = new double[positions.length];
        isStatus = new boolean[positions.length];
        for (int meter = 0; meter < positions.length; meter++) {
            isStatus[meter] = channels.get(meter).meter().quantity() == Quantity.STATUS;
        }
        table.expectNumbers(positions);
    }

    int meters() {
        return positions.length;
    }

    /** Looks at the first few rows, and returns the seconds between them if they have timestamps. Call it first. */
    public OptionalDouble spacing() {
        ordered = true;
        return Times.spacing(table.orderByTime());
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
        if (gaps == null) {
            gaps = new Gaps(ordered || !table.isStream() ? table.orderByTime() : List.of());
        }
        if (!table.next()) {
            if (!any) {
                throw new BadInputException(table.headerPlace() + ": no readings follow the header. Check the export.");
            }
            return false;
        }
        if (any && !table.hasTime() && table.emptyRowsBefore() > 0) {
            giveEmptyRows(rows);
        }
        any = true;
        read();
        String time = table.time();
        Gaps.Step step = gaps.to(table.stamp(time));
        if (step == Gaps.Step.BACKWARD && !warnedOfOrder) {
            warnedOfOrder = true;
            warnings.accept(table.name() + ", line " + table.line() + ": the time goes back, to " + Text.quote(time)
                    + ". Here and at any later jump, the rows are watched as they come. Sort them if that is wrong.");
        }
        rows.accept(time, readings, step != Gaps.Step.USUAL);
        return true;
    }

    /** With no time to tell them from a spreadsheet's padding, only empty rows between readings count as steps. */
    private void giveEmptyRows(Rows rows) {
        if (!warnedOfEmptyRows) {
            warnedOfEmptyRows = true;
            warnings.accept(table.name() + ", before line " + table.line()
                    + ": rows with only empty cells count as rows in which every reading is missing.");
        }
        double[] missing = new double[positions.length];
        Arrays.fill(missing, Double.NaN);
        LongStream.range(0, table.emptyRowsBefore()).forEach(empty -> rows.accept("", missing, false));
    }

    private void read() {
        for (int meter = 0; meter < positions.length; meter++) {
            double reading = isStatus[meter] ? status(meter) : table.number(positions[meter]) * factors[meter];
            readings[meter] = Double.isInfinite(reading) ? Math.copySign(Double.MAX_VALUE, reading) : reading;
        }
    }

    /** A double-point status has 1 for open and 2 for closed, and both would pass for closed. */
    private double status(int meter) {
        int column = positions[meter];
        double status = table.status(column) * (table.isWords(column) ? 1 : factors[meter]);
        boolean strange = status < 0 || status > 1;
        if (strange && !warnedOfStatus) {
            warnedOfStatus = true;
            warnings.accept(table.place(column) + ": a status is 1 for closed or 0 for open, so "
                    + Text.quote(table.text(column))
                    + " and its like count as missing. If 1 means open in this file, recode the column.");
        }
        return strange ? Double.NaN : status;
    }
}
