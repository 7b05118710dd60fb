package org.gridvigil.fleet.internal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.fleet.internal.format.FrameRecord;
import org.gridvigil.io.internal.recording.RowCursor;
import org.gridvigil.io.internal.table.RowValues;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.wording.internal.Setting;

/**
 * Sends a recording's rows with their values unchanged. The area's options, which only the workers have, decide which
 * columns are used and in what units.
 */
public final class RecordingFrames implements RowCursor.Visitor {
    /** In characters. Longer text in a cell is cut off, so that it cannot make a frame too large. */
    private static final int MAX_CELL_LENGTH = 100;

    private final Table table;
    private final FrameSender sender;
    private final Consumer<String> warnings;
    private final RowCursor cursor;
    private final int[] positions;
    private final FrameColumns columns;
    private final BitSet warnedColumns = new BitSet();

    public RecordingFrames(Table table, FrameSender sender, Consumer<String> warnings) {
        this.table = table;
        this.sender = sender;
        this.warnings = warnings;
        cursor = new RowCursor(table, warnings);
        positions = IntStream.range(0, table.header().size())
                .filter(column -> table.holdsReadings(column))
                .toArray();
        columns = new FrameColumns(
                IntStream.of(positions).mapToObj(table.header()::get).toList(),
                IntStream.of(positions).mapToObj(table::unit).toList(),
                cursor.secondsBetweenRows(),
                false);
    }

    /** Sends the next row, and returns whether there was one. */
    public boolean sendNext() {
        return cursor.next(this);
    }

    @Override
    public void row(String time, boolean afterGap) {
        if (time.length() > FrameRecord.MAX_TEXT_LENGTH) {
            throw new BadInputException(table.name() + ", line " + table.line() + ": the time has over "
                    + FrameRecord.MAX_TEXT_LENGTH + " characters. Correct it.");
        }
        ArrayNode values = FrameSender.values(IntStream.of(positions)
                .mapToDouble(column -> table.isWords(column) ? Double.NaN : table.number(column))
                .toArray());
        for (int index = 0; index < positions.length; index++) {
            if (values.get(index).isNull() && table.isWords(positions[index])) {
                values.set(index, cellText(positions[index]));
            }
        }
        sender.send(columns, time, afterGap, values);
    }

    private String cellText(int column) {
        String text = table.text(column);
        if (!warnedColumns.get(column) && RowValues.statusOf(text).isEmpty()) {
            warnedColumns.set(column);
            warnings.accept(table.place(column) + ": " + Text.quote(text)
                    + " is not a number. If the area uses this column, such rows become dead letters; "
                    + Setting.MISSING_VALUES + " names words that stand for no reading.");
        }
        return text.substring(0, Math.min(text.length(), MAX_CELL_LENGTH));
    }

    @Override
    public void emptyRow() {
        sender.send(
                columns,
                "",
                false,
                FrameSender.values(DoubleStream.generate(() -> Double.NaN)
                        .limit(positions.length)
                        .toArray()));
    }
}
