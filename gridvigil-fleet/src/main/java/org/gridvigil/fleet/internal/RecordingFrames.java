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

/** Sends a recording's rows as they are written. Which columns matter, and in what unit, is for the area to say. */
public final class RecordingFrames implements RowCursor.Visitor {
    private static final int LONGEST_WORDS = 100;

    private final Table table;
    private final FrameSender sender;
    private final Consumer<String> warnings;
    private final RowCursor walk;
    private final int[] positions;
    private final FrameColumns columns;
    private final BitSet warned = new BitSet();

    public RecordingFrames(Table table, FrameSender sender, Consumer<String> warnings) {
        this.table = table;
        this.sender = sender;
        this.warnings = warnings;
        walk = new RowCursor(table, warnings);
        positions = IntStream.range(0, table.header().size())
                .filter(column -> table.holdsReadings(column))
                .toArray();
        columns = new FrameColumns(
                IntStream.of(positions).mapToObj(table.header()::get).toList(),
                IntStream.of(positions).mapToObj(table::unit).toList(),
                walk.spacing(),
                false);
    }

    /** Sends the next row, and returns whether there was one. */
    public boolean sendNext() {
        return walk.next(this);
    }

    @Override
    public void row(String time, boolean afterGap) {
        if (time.length() > FrameRecord.LONGEST_TEXT) {
            throw new BadInputException(table.name() + ", line " + table.line() + ": the time has over "
                    + FrameRecord.LONGEST_TEXT + " characters. Correct it.");
        }
        ArrayNode values = FrameSender.values(IntStream.of(positions)
                .mapToDouble(column -> table.isWords(column) ? Double.NaN : table.number(column))
                .toArray());
        for (int index = 0; index < positions.length; index++) {
            if (values.get(index).isNull() && table.isWords(positions[index])) {
                values.set(index, words(positions[index]));
            }
        }
        sender.send(columns, time, afterGap, values);
    }

    private String words(int column) {
        String text = table.text(column);
        if (!warned.get(column) && RowValues.statusOf(text).isEmpty()) {
            warned.set(column);
            warnings.accept(table.place(column) + ": " + Text.quote(text)
                    + " is not a number. If the area uses this column, such rows become dead letters; "
                    + Setting.MISSING_VALUES + " names words that stand for no reading.");
        }
        return text.substring(0, Math.min(text.length(), LONGEST_WORDS));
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
