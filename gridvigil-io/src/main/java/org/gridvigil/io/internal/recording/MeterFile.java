package org.gridvigil.io.internal.recording;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
import org.gridvigil.meter.Telemetry;
import org.gridvigil.meter.Unit;

/** The CSV file {@code column,meter,unit,sigma}, which may also have {@code scale,offset,device,deadband,accuracy}. */
public final class MeterFile {
    private static final List<String> COLUMNS =
            List.of("column", "meter", "unit", "sigma", "scale", "offset", "device", "deadband", "accuracy");
    private static final String LAYOUT =
            "A meter file starts with the header column,meter,unit,sigma and may add scale, offset, device, deadband and accuracy.";

    private static final int DIGITS = 12;

    /** The worst accuracy class of an instrument transformer is 10%. A larger share is a class that lacks its % sign. */
    private static final double MAX_ACCURACY = 0.1;

    private static final Pattern PERCENT = Pattern.compile("(\\d{1,9}(?:[.,]\\d{1,20})?|[.,]\\d{1,20})\\h*%");

    private final Table table;
    private final Grid grid;
    private final double defaultSigma;
    private final int idColumn;
    private final int siteColumn;
    private final int unitColumn;
    private final int sigmaColumn;
    private final OptionalInt scaleColumn;
    private final OptionalInt offsetColumn;
    private final OptionalInt deviceColumn;
    private final OptionalInt deadbandColumn;
    private final OptionalInt accuracyColumn;
    private final Map<String, String> deviceOfKey = new HashMap<>();

    private MeterFile(Table table, Grid grid, double defaultSigma) {
        this.table = table;
        this.grid = grid;
        this.defaultSigma = defaultSigma;
        idColumn = require("column");
        siteColumn = require("meter");
        unitColumn = require("unit");
        sigmaColumn = require("sigma");
        scaleColumn = table.find("scale");
        offsetColumn = table.find("offset");
        deviceColumn = table.find("device");
        deadbandColumn = table.find("deadband");
        accuracyColumn = table.find("accuracy");
        table.expectNumbers(
                Stream.of(OptionalInt.of(sigmaColumn), scaleColumn, offsetColumn, deadbandColumn, accuracyColumn)
                        .flatMapToInt(OptionalInt::stream)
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
            return Stations.asDevices(channels);
        }
    }

    /** Writes a meter file for these channels. The columns after {@code scale} are left out if no channel needs them. */
    public static void write(Path file, Grid grid, List<Channel> channels) {
        boolean whole = channels.stream()
                .anyMatch(channel ->
                        channel.offset() != 0 || !channel.meter().telemetry().equals(Telemetry.UNSTATED));
        try (TableWriter table = new TableWriter(file)) {
            table.addAll(whole ? COLUMNS : COLUMNS.subList(0, COLUMNS.indexOf("offset")))
                    .endRow();
            for (Channel channel : channels) {
                Meter meter = channel.meter();
                Telemetry telemetry = meter.telemetry();
                table.add(meter.id())
                        .add(meter.site().name(grid))
                        .add(meter.unit().symbol())
                        .add(meter.sigma() * meter.base(), DIGITS)
                        .add(channel.scale());
                if (whole) {
                    table.add(emptyIfZero(channel.offset()), DIGITS)
                            .add(telemetry.device())
                            .add(emptyIfZero(telemetry.deadband() * meter.base()), DIGITS)
                            .add(emptyIfZero(telemetry.accuracy()), DIGITS);
                }
                table.endRow();
            }
        }
    }

    private static double emptyIfZero(double value) {
        return value == 0 ? Double.NaN : value;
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
     * Reads a number. A spreadsheet error such as #DIV/0! is refused here, although in a recording it counts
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
                    Text.quote(table.text(column)) + " is not a number. Give a bare one" + unitRemark(column) + ".");
        }
    }

    private String unitRemark(int column) {
        if (column == sigmaColumn) {
            return ": sigma is in the row's unit, not a share of the reading. A share goes in the column accuracy";
        }
        return deadbandColumn.equals(OptionalInt.of(column)) ? ": a deadband is in the row's unit" : "";
    }

    private Channel readRow() {
        Site site = inColumn(siteColumn, () -> Columns.site(table.text(siteColumn), grid));
        String symbol = Label.spelling(table.text(unitColumn));
        Unit unit = symbol.isEmpty()
                ? Unit.defaultFor(site.quantity())
                : inColumn(unitColumn, () -> Unit.parse(symbol, site.quantity()));
        double base = inColumn(unitColumn, () -> unit.base(site, grid));
        double stated = finiteNumber(sigmaColumn);
        // A status has no noise, so any sigma is accepted for it. A position may be exact too.
        boolean exact = site.quantity() == Quantity.STATUS || (site.quantity().isSetting() && stated == 0);
        double sigma = Double.isNaN(stated) || exact ? defaultSigma : stated / base;
        Telemetry telemetry = readTelemetry(base);
        Meter meter = inColumn(sigmaColumn, () -> new Meter(table.text(idColumn), site, unit, base, sigma, telemetry));
        double scale = numberOr(scaleColumn, 1);
        if (scale == 0) {
            throw table.badInput(
                    scaleColumn.orElseThrow(), "a scale of 0 erases the readings. Leave the cell empty for 1.");
        }
        return new Channel(meter, scale, numberOr(offsetColumn, 0));
    }

    private double numberOr(OptionalInt column, double ifEmpty) {
        double number = column.isPresent() ? finiteNumber(column.getAsInt()) : Double.NaN;
        return Double.isNaN(number) ? ifEmpty : number + 0.0;
    }

    private Telemetry readTelemetry(double base) {
        double deadband = numberOr(deadbandColumn, 0);
        if (deadband < 0) {
            throw table.badInput(
                    deadbandColumn.orElseThrow(), "a deadband cannot be negative. Give its size, in the row's unit.");
        }
        double accuracy = readAccuracy();
        if (!(accuracy >= 0 && accuracy <= MAX_ACCURACY)) {
            throw table.badInput(
                    accuracyColumn.orElseThrow(),
                    Text.quote(table.text(accuracyColumn.orElseThrow()))
                            + " is not a share of the reading from 0 to 0.1. For half a per cent, write 0.005 or 0.5%.");
        }
        return new Telemetry(readDevice(), deadband / base, accuracy);
    }

    private double readAccuracy() {
        Matcher percent = PERCENT.matcher(accuracyColumn.isPresent() ? table.text(accuracyColumn.getAsInt()) : "");
        return percent.matches()
                ? Double.parseDouble(percent.group(1).replace(',', '.')) / 100
                : numberOr(accuracyColumn, 0);
    }

    /** Names that differ only in case and spacing are one device, which keeps its first spelling. */
    private String readDevice() {
        String name = deviceColumn.isPresent() ? table.text(deviceColumn.getAsInt()) : "";
        return name.equals("-") ? "" : deviceOfKey.computeIfAbsent(Table.key(name), key -> name);
    }

    private <T> T inColumn(int column, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (BadInputException e) {
            throw e.at(table.place(column));
        }
    }
}
