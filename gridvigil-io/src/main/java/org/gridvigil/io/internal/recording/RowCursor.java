package org.gridvigil.io.internal.recording;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.internal.text.Text;
import org.jspecify.annotations.Nullable;

/** Moves through a table of readings, oldest row first, and tells where time is missing. Not thread-safe. */
public final class RowCursor {
    private final Table table;
    private final Consumer<String> warnings;
    private @Nullable Gaps gaps;
    private boolean any;
    private boolean ordered;
    private boolean warnedOfEmptyRows;
    private boolean warnedOfOrder;

    /** Is told of each row. */
    public interface Visitor {
        /** The table stands at a row. {@code afterGap} is as in {@link Recording.Rows}. */
        void row(String time, boolean afterGap);

        /** There is a row with no time, in which every reading is missing. */
        void emptyRow();
    }

    public RowCursor(Table table, Consumer<String> warnings) {
        this.table = table;
        this.warnings = warnings;
    }

    /** Looks at the first few rows, and returns the seconds between them if they have timestamps. Call it first. */
    public OptionalDouble spacing() {
        ordered = true;
        return Times.spacing(table.orderByTime());
    }

    /** Visits the next row, after any empty ones before it, and returns whether there was one. */
    public boolean next(Visitor visitor) {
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
            visitEmptyRows(visitor);
        }
        any = true;
        String time = table.time();
        Gaps.Step step = gaps.to(table.stamp(time));
        if (step == Gaps.Step.BACKWARD && !warnedOfOrder) {
            warnedOfOrder = true;
            warnings.accept(table.name() + ", line " + table.line() + ": the time goes back, to " + Text.quote(time)
                    + ". Here and at any later jump, the rows are watched as they come. Sort them if that is wrong.");
        }
        visitor.row(time, step != Gaps.Step.USUAL);
        return true;
    }

    /** With no time to tell them from a spreadsheet's padding, only empty rows between readings count as steps. */
    private void visitEmptyRows(Visitor visitor) {
        if (!warnedOfEmptyRows) {
            warnedOfEmptyRows = true;
            warnings.accept(table.name() + ", before line " + table.line()
                    + ": rows with only empty cells count as rows in which every reading is missing.");
        }
        LongStream.range(0, table.emptyRowsBefore()).forEach(empty -> visitor.emptyRow());
    }
}
