package org.gridvigil.io.recording;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.Text;
import org.gridvigil.io.table.Table;
import org.gridvigil.io.table.TableWriter;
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
    }

    /**
     * Reads a meter file.
     *
     * @param defaultSigma the per-unit noise of meters that state none
     * @param warnings is told of columns that mean nothing here, since one may be a misspelt {@code scale}
     */
    public static List<Channel> read(Path file, Grid grid, double defaultSigma, Consumer<String> warnings) {
        try (Table table = Table.open(file)) {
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

    /** Writes the file that reads back as these channels. */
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
            if (table.isUnfinished() && table.length(sigmaColumn) == 0) {
                table.requireWholeRow();
            }
            Long earlier = lineOfId.put(Table.key(table.text(idColumn)), table.line());
            if (table.length(idColumn) == 0) {
                throw table.fault(idColumn, "the cell is empty. Give the name of the recording's column.");
            }
            if (earlier != null) {
                throw table.fault(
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

    private Channel readRow() {
        Site site = inColumn(siteColumn, () -> Site.parse(table.text(siteColumn), grid));
        Unit unit = table.length(unitColumn) == 0
                ? Unit.defaultFor(site.quantity())
                : inColumn(unitColumn, () -> Unit.parse(table.text(unitColumn), site.quantity()));
        double base = inColumn(unitColumn, () -> unit.base(site, grid));
        double stated = table.number(sigmaColumn);
        // A status has no noise, so its users write 0 as readily as nothing.
        double sigma = Double.isNaN(stated) || site.quantity() == Quantity.STATUS ? defaultSigma : stated / base;
        Meter meter = inColumn(sigmaColumn, () -> new Meter(table.text(idColumn), site, unit, base, sigma));
        double scale = scaleColumn.isPresent() ? table.number(scaleColumn.getAsInt()) : Double.NaN;
        if (scale == 0) {
            throw table.fault(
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
