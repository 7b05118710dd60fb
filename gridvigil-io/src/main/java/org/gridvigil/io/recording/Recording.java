package org.gridvigil.io.recording;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.table.Table;
import org.jspecify.annotations.Nullable;

/** A measurement file's rows, per unit and in radians, one at a time. Not thread-safe. */
public final class Recording {
    private static final int MOST_ROWS_AHEAD = 200;
    private static final int TIMES_FOR_SPACING = 3;

    private final Table table;
    private final OptionalInt timeColumn;
    private final int[] positions;
    private final double[] factors;
    private final Consumer<String> warnings;
    private final Deque<Row> ahead = new ArrayDeque<>();
    private final Row row;
    private @Nullable BadInputException faultAhead;
    private boolean warnedOfEmptyRows;
    private int shortestLastCell = Integer.MAX_VALUE;

    private static final class Row {
        private final double[] readings;
        private String time = "";

        Row(int meters) {
            readings = new double[meters];
        }
    }

    public Recording(Table table, Columns columns, Consumer<String> warnings) {
        this.table = table;
        this.warnings = warnings;
        timeColumn = columns.time();
        positions = columns.positions();
        factors = columns.channels().stream().mapToDouble(Channel::perUnit).toArray();
        row = new Row(positions.length);
    }

    int meters() {
        return positions.length;
    }

    /** Looks at the first few rows, and returns the seconds between them if they have timestamps. Call it first. */
    public OptionalDouble spacing() {
        List<Instant> times = new ArrayList<>();
        while (timeColumn.isPresent()
                && ahead.size() == times.size()
                && ahead.size() < MOST_ROWS_AHEAD
                && times.stream().distinct().count() < TIMES_FOR_SPACING) {
            Row early = new Row(positions.length);
            try {
                if (!read(early)) {
                    break;
                }
            } catch (BadInputException e) {
                // The rows before it are watched first.
                faultAhead = e;
                break;
            }
            ahead.add(early);
            Times.parse(early.time).ifPresent(times::add);
        }
        return Times.spacing(times);
    }

    /**
     * Gives each row to {@code rows}: its time as written, and its readings in an array that is then used again.
     *
     * @throws BadInputException at the first row that cannot be read, after all the earlier ones have been given
     */
    public void forEach(BiConsumer<String, double[]> rows) {
        boolean any = !ahead.isEmpty();
        for (Row early = ahead.poll(); early != null; early = ahead.poll()) {
            rows.accept(early.time, early.readings);
        }
        if (faultAhead != null) {
            throw faultAhead;
        }
        while (read(row)) {
            if (any && timeColumn.isEmpty() && table.emptyRowsBefore() > 0) {
                giveEmptyRows(rows);
            }
            any = true;
            rows.accept(row.time, row.readings);
        }
        if (!any) {
            throw new BadInputException(table.headerPlace() + ": no readings follow the header. Check the export.");
        }
    }

    /** With no time to tell them from a spreadsheet's padding, only empty rows between readings count as steps. */
    private void giveEmptyRows(BiConsumer<String, double[]> rows) {
        if (!warnedOfEmptyRows) {
            warnedOfEmptyRows = true;
            warnings.accept(table.name() + ", before line " + table.line()
                    + ": rows with only empty cells count as rows in which every reading is missing.");
        }
        double[] missing = new double[positions.length];
        Arrays.fill(missing, Double.NaN);
        LongStream.range(0, table.emptyRowsBefore()).forEach(empty -> rows.accept("", missing));
    }

    private boolean read(Row target) {
        if (!table.next()) {
            return false;
        }
        table.requireWholeRow();
        int doubted = cellCutShort();
        for (int meter = 0; meter < positions.length; meter++) {
            double reading = positions[meter] == doubted ? Double.NaN : table.number(positions[meter]) * factors[meter];
            target.readings[meter] = Double.isInfinite(reading) ? Math.copySign(Double.MAX_VALUE, reading) : reading;
        }
        target.time = timeColumn.isPresent() ? table.text(timeColumn.getAsInt()) : "";
        return true;
    }

    /** A file that is cut inside its very last number still parses, and the stump would look like an attack. */
    private int cellCutShort() {
        int last = table.header().size() - 1;
        if (table.isUnfinished()
                && table.length(last) < shortestLastCell
                && shortestLastCell < Integer.MAX_VALUE
                && table.length(last) > 0) {
            warnings.accept(
                    table.place(last)
                            + ": the file stops without a line end, on a cell shorter than any above it. It may be cut off, so it counts as missing.");
            return last;
        }
        shortestLastCell = table.length(last) > 0 ? Math.min(shortestLastCell, table.length(last)) : shortestLastCell;
        return -1;
    }
}
