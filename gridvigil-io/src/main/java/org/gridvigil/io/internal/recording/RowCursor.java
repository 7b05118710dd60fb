package org.gridvigil.io.internal.recording;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.internal.text.Text;
import org.jspecify.annotations.Nullable;

/** Moves through a table of readings, oldest row first, and reports gaps in the timestamps. Not thread-safe. */
public final class RowCursor {
    private final Table table;
    private final Consumer<String> warnings;
    private @Nullable GapDetector gaps;
    private boolean hasReadRow;
    private boolean ordered;
    private boolean warnedOfEmptyRows;
    private boolean warnedOfOrder;

    /** Receives each row. */
    public interface Visitor {
        /** Called with the table positioned at a row. {@code afterGap} is as in {@link Recording.Rows}. */
        void row(String time, boolean afterGap);

        /** Called for a row that has no time and no readings. */
        void emptyRow();
    }

    public RowCursor(Table table, Consumer<String> warnings) {
        this.table = table;
        this.warnings = warnings;
    }

    /** Looks at the first few rows, and returns the seconds between them if they have timestamps. Call it first. */
    public OptionalDouble secondsBetweenRows() {
        ordered = true;
        return Times.secondsBetweenRows(table.orderByTime());
    }

    /** Visits the next row, after any empty ones before it, and returns whether there was one. */
    public boolean next(Visitor visitor) {
        if (gaps == null) {
            gaps = new GapDetector(ordered || !table.isStream() ? table.orderByTime() : List.of());
        }
        if (!table.next()) {
            if (!hasReadRow) {
                throw new BadInputException(table.headerPlace() + ": no readings follow the header. Check the export.");
            }
            return false;
        }
        if (hasReadRow && !table.hasTime() && table.emptyRowsBefore() > 0) {
            visitEmptyRows(visitor);
        }
        hasReadRow = true;
        String time = table.time();
        GapDetector.Step step = gaps.advanceTo(table.stamp(time));
        if (step == GapDetector.Step.BACKWARD && !warnedOfOrder) {
            warnedOfOrder = true;
            warnings.accept(table.name() + ", line " + table.line() + ": the time goes back, to " + Text.quote(time)
                    + ". Here and at any later jump, the rows are watched as they come. Sort them if that is wrong.");
        }
        visitor.row(time, step != GapDetector.Step.USUAL);
        return true;
    }

    /**
     * In a table without times, empty rows between readings count as steps. Empty rows before the first reading or
     * after the last do not, because spreadsheets add such rows.
     */
    private void visitEmptyRows(Visitor visitor) {
        if (!warnedOfEmptyRows) {
            warnedOfEmptyRows = true;
            warnings.accept(table.name() + ", before line " + table.line()
                    + ": rows with only empty cells count as rows in which every reading is missing.");
        }
        LongStream.range(0, table.emptyRowsBefore()).forEach(empty -> visitor.emptyRow());
    }
}
