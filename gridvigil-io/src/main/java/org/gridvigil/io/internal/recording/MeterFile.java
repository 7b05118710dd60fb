package org.gridvigil.io.internal.recording;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.internal.table.Dialect;
import org.gridvigil.io.internal.table.Label;
import org.gridvigil.io.internal.table.NotANumberException;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.internal.table.TableWriter;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.gridvigil.meter.Unit;

/** The CSV file {@code column,meter,unit,sigma[,scale]}. */
public final class MeterFile {
    private static final List<String> COLUMNS = List.of("column", "meter", "unit", "sigma", "scale");
    private static final String LAYOUT =
            "A meter file starts with the header column,meter,unit,sigma and may add scale.";

    private final Table table;
    private final Grid grid;
    private final double defaultSigma;
    private final int idColumn;
    private final int siteColumn;
    private final int unitColumn;
    private final int sigmaColumn;
    private final OptionalInt scaleColumn;

    private MeterFile(Table table, Grid grid, double defaultSigma) {
        this.table = table;
        this.grid = grid;
        this.defaultSigma = defaultSigma;
        idColumn = require("column");
        siteColumn = require("meter");
        unitColumn = require("unit");
        sigmaColumn = require("sigma");
        scaleColumn = table.find("scale");
        table.expectNumbers(IntStream.concat(IntStream.of(sigmaColumn), scaleColumn.stream())
                .toArray());
    }

    /** Reads a meter file with no options. */
    public static List<Channel> read(Path file, Grid grid, double defaultSigma, Consumer<String> warnings) {
        return read(file, Dialect.UNSTATED, grid, defaultSigma, warnings);
    }

    /**
     * Reads a meter file.
     *
     * @param defaultSigma the per-unit noise of meters that state none
     * @param warnings receives a warning of unknown columns, because one may be a misspelt {@code scale}
     */
    public static List<Channel> read(
            Path file, Dialect dialect, Grid grid, double defaultSigma, Consumer<String> warnings) {
        try (Table table = Table.openList(file, dialect, COLUMNS)) {
            List<Channel> channels = new MeterFile(table, grid, defaultSigma).readRows();
            List<String> unknown = table.header().stream()
                    .filter(name -> !name.isEmpty() && !COLUMNS.contains(Table.key(name)))
                    .toList();
            if (!unknown.isEmpty()) {
                warnings.accept(table.headerPlace() + ": ignoring " + Text.few(unknown) + ". " + LAYOUT);
            }
            return channels;
        }
    }

    /** Writes a meter file for these channels. */
    public static void write(Path file, Grid grid, List<Channel> channels) {
        try (TableWriter table = new TableWriter(file)) {
            table.addAll(COLUMNS).endRow();
            for (Channel channel : channels) {
                Meter meter = channel.meter();
                table.add(meter.id())
                        .add(meter.site().name(grid))
                        .add(meter.unit().symbol())
                        .add(meter.sigma() * meter.base(), 12)
                        .add(channel.scale())
                        .endRow();
            }
        }
    }

    private int require(String column) {
        return table.find(column)
                .orElseThrow(() ->
                        new BadInputException(table.headerPlace() + ": the header has no '" + column + "'. " + LAYOUT));
    }

    private List<Channel> readRows() {
        List<Channel> channels = new ArrayList<>();
        Map<String, Long> lineOfId = new HashMap<>();
        while (table.next()) {
            if (isNonDataRow()) {
                continue;
            }
            if (table.isUnfinished() && table.length(sigmaColumn) == 0) {
                table.requireWholeRow();
            }
            Long earlier = lineOfId.put(Table.key(table.text(idColumn)), table.line());
            if (table.length(idColumn) == 0) {
                throw table.badInput(idColumn, "the cell is empty. Give the name of the recording's column.");
            }
            if (earlier != null) {
                throw table.badInput(
                        idColumn,
                        Text.quote(table.text(idColumn)) + " is already on line " + earlier
                                + ". List each of the recording's columns once.");
            }
            channels.add(readRow());
        }
        if (channels.isEmpty()) {
            throw new BadInputException(table.headerPlace() + ": no meters follow the header. Add a row for each.");
        }
        return channels;
    }

    /** Returns whether the row is a comment, a code fence, or the dashes of a row of units. */
    private boolean isNonDataRow() {
        boolean comment = table.text(0).startsWith("#") || table.text(0).startsWith("```");
        return IntStream.range(comment ? 1 : 0, table.header().size())
                .allMatch(column ->
                        table.length(column) == 0 || table.text(column).equals("-"));
    }

    /**
     * Reads a sigma or a scale. A spreadsheet error such as #DIV/0! is refused here, although in a recording it counts
     * as a missing reading.
     */
    private double finiteNumber(int column) {
        String key = Table.key(table.text(column));
        if (key.startsWith("#") || key.startsWith("err") || key.contains("inf") || key.contains("∞")) {
            throw table.badInput(
                    column,
                    Text.quote(table.text(column)) + " is not a finite number. Correct it, or leave the cell empty.");
        }
        try {
            return table.number(column);
        } catch (BadInputException e) {
            if (!(e.getCause() instanceof NotANumberException)) {
                throw e;
            }
            throw table.badInput(
                    column,
                    Text.quote(table.text(column))
                            + " is not a number. Give a bare one: sigma is in the row's unit, not a share of the reading.");
        }
    }

    private Channel readRow() {
        Site site = inColumn(siteColumn, () -> Columns.site(table.text(siteColumn), grid));
        String symbol = Label.spelling(table.text(unitColumn));
        Unit unit = symbol.isEmpty()
                ? Unit.defaultFor(site.quantity())
                : inColumn(unitColumn, () -> Unit.parse(symbol, site.quantity()));
        double base = inColumn(unitColumn, () -> unit.base(site, grid));
        double stated = finiteNumber(sigmaColumn);
        // A status has no noise, so any sigma is accepted for it, including 0.
        double sigma = Double.isNaN(stated) || site.quantity() == Quantity.STATUS ? defaultSigma : stated / base;
        Meter meter = inColumn(sigmaColumn, () -> new Meter(table.text(idColumn), site, unit, base, sigma));
        double scale = scaleColumn.isPresent() ? finiteNumber(scaleColumn.getAsInt()) : Double.NaN;
        if (scale == 0) {
            throw table.badInput(
                    scaleColumn.orElseThrow(), "a scale of 0 erases the readings. Leave the cell empty for 1.");
        }
        return new Channel(meter, Double.isNaN(scale) ? 1 : scale);
    }

    private <T> T inColumn(int column, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (BadInputException e) {
            throw e.at(table.place(column));
        }
    }
}
