package org.gridvigil.io;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.Columns;
import org.gridvigil.io.internal.recording.MeterFile;
import org.gridvigil.io.internal.recording.OpenRecording;
import org.gridvigil.io.internal.table.Dialect;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.Monitor;

/**
 * A recording, for a program that builds its own set-up and monitor. To get the defaults, the table settings and the
 * warnings of {@code gridvigil detect}, use {@link org.gridvigil.io.config.MonitorConfig}. Not thread-safe.
 */
public final class Measurements implements AutoCloseable {
    private final OpenRecording recording;

    private Measurements(Table table, Function<Table, Columns> findColumns, Consumer<String> warnings) {
        recording = new OpenRecording(table, findColumns, warnings);
    }

    /**
     * Opens a recording whose columns are meter names such as {@code P:4-7}.
     *
     * @param sigma each meter's noise, per unit
     * @param warnings receives warnings, such as of columns that are ignored
     * @throws BadInputException if the file cannot be read, or does not fit the grid
     */
    public static Measurements open(Path file, Grid grid, double sigma, Consumer<String> warnings) {
        return new Measurements(
                Table.open(file, Dialect.UNSTATED, List.of(), warnings),
                table -> Columns.named(table, grid, sigma, warnings),
                warnings);
    }

    /** Opens a recording whose columns a meter file describes. {@code sigma} is for the meters that state none. */
    public static Measurements open(Path file, Path meterFile, Grid grid, double sigma, Consumer<String> warnings) {
        List<Channel> listed = MeterFile.read(meterFile, grid, sigma, warnings);
        List<String> names = Channel.meters(listed).stream().map(Meter::id).toList();
        return new Measurements(
                Table.open(file, Dialect.UNSTATED, names, warnings),
                table -> Columns.mapped(table, listed, warnings),
                warnings);
    }

    /** Returns the meters that have a column, for the monitor's set-up. */
    public List<Meter> meters() {
        return Channel.meters(recording.channels());
    }

    /**
     * Gives every row and gap to a monitor of these {@link #meters}, which the caller may then finish.
     *
     * @throws BadInputException at the first row that cannot be read, after all the earlier ones have been given
     */
    public void feed(Monitor monitor) {
        recording.recording().forEach((time, readings, afterGap) -> {
            if (afterGap) {
                monitor.gap();
            }
            monitor.accept(time, readings);
        });
    }

    @Override
    public void close() {
        recording.close();
    }
}
