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
import org.gridvigil.io.internal.recording.Recording;
import org.gridvigil.io.internal.table.Dialect;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.Monitor;

/** A recording in any of the forms that {@code detect} reads with no options. Not thread-safe. */
public final class Measurements implements AutoCloseable {
    private final Table table;
    private final Columns columns;
    private final Recording recording;

    private Measurements(Table table, Function<Table, Columns> finding, Consumer<String> warnings) {
        this.table = table;
        try {
            columns = finding.apply(table);
            recording = new Recording(table, columns, warnings);
        } catch (BadInputException e) {
            table.close();
            throw e;
        }
    }

    /**
     * Opens a recording whose columns are meter names such as {@code P:4-7}.
     *
     * @param sigma each meter's noise, per unit
     * @param warnings is told of whatever is passed over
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
        return Channel.meters(columns.channels());
    }

    /**
     * Gives every row and gap to a monitor of these {@link #meters}, which the caller may then finish.
     *
     * @throws BadInputException at the first row that cannot be read, after all the earlier ones have been given
     */
    public void feed(Monitor monitor) {
        recording.forEach((time, readings, afterGap) -> {
            if (afterGap) {
                monitor.gap();
            }
            monitor.accept(time, readings);
        });
    }

    @Override
    public void close() {
        table.close();
    }
}
