package org.gridvigil.io.internal.recording;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import org.gridvigil.io.internal.table.Table;

/** An open table whose columns have been matched to meters. Not thread-safe. */
public final class OpenRecording implements AutoCloseable {
    private final Table table;
    private final Columns columns;
    private final Recording recording;

    /** Takes over the table, and closes it if {@code findColumns} refuses its header. */
    public OpenRecording(Table table, Function<Table, Columns> findColumns, Consumer<String> warnings) {
        this.table = table;
        try {
            columns = findColumns.apply(table);
            recording = new Recording(table, columns, warnings);
        } catch (RuntimeException e) {
            table.close();
            throw e;
        }
    }

    public Table table() {
        return table;
    }

    public Recording recording() {
        return recording;
    }

    /** Returns the meters that have a column, in the order of the readings in a row. */
    public List<Channel> channels() {
        return columns.channels();
    }

    /** Returns the seconds between rows, if the first few have timestamps. Call it before any row is read. */
    public OptionalDouble rowSeconds() {
        return recording.secondsBetweenRows();
    }

    /** Reads all rows. A file is parsed on a second thread; a stream is not, because its rows must not be delayed. */
    public void readAll(Recording.Rows rows) {
        if (table.isStream()) {
            recording.forEach(rows);
        } else {
            ReadAhead.forEach(recording, rows);
        }
    }

    @Override
    public void close() {
        table.close();
    }
}
