package org.gridvigil.io.internal.guess;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.inspection.UnitCheck;
import org.gridvigil.inspection.UnitHint;
import org.gridvigil.io.internal.output.HintText;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.Columns;
import org.gridvigil.io.internal.recording.FirstRows;
import org.gridvigil.io.internal.recording.Recording;
import org.gridvigil.io.internal.recording.Stations;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.internal.table.TableWriter;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.gridvigil.wording.internal.Setting;

/** A meter file for a recording, guessed from its column names and first readings, for its user to check. */
public final class MeterFileDraft {
    /** The rows from which noise is estimated. They give a standard error of about 4%. */
    private static final int ROWS_FOR_NOISE = 400;

    /** The noise, per unit, that is assumed while units are checked. It is the default for a meter that states none. */
    private static final double DEFAULT_SIGMA = 0.01;

    /** An estimate outside this range, per unit, is no meter's real noise, and is dropped. */
    private static final double MIN_SIGMA = 1e-6;

    private static final double MAX_SIGMA = 1;
    private static final Set<String> TIME_WORDS = Set.of("time", "timestamp", "datetime", "date", "utc", "epoch");

    private final Grid grid;
    private final List<String> columns = new ArrayList<>();
    private final Map<String, Channel> channels = new LinkedHashMap<>();
    private final Map<String, NoiseEstimator> noiseEstimators = new HashMap<>();
    private final Map<String, List<String>> caveats = new LinkedHashMap<>();
    private final Map<String, List<String>> unknown = new LinkedHashMap<>();
    private final List<String> fromValues = new ArrayList<>();
    private int rows;

    /** Reads the header and the first rows of a recording. */
    public MeterFileDraft(Table recording, Grid grid, Consumer<String> warnings) {
        this(recording, grid, read -> Setup.builder(grid, Channel.meters(read)).build(), warnings);
    }

    /** Does the same, and judges the readings under the set-up that {@code setups} makes of the guessed columns. */
    public MeterFileDraft(
            Table recording, Grid grid, Function<List<Channel>, Setup> setups, Consumer<String> warnings) {
        this.grid = grid;
        ColumnNameParser names = new ColumnNameParser(grid);
        Map<String, List<String>> byKey = recording.header().stream()
                .filter(name -> !name.isEmpty())
                .collect(Collectors.groupingBy(Table::key, LinkedHashMap::new, Collectors.toList()));
        byKey.values()
                .forEach(same -> take(
                        same.get(0),
                        same.size() > 1
                                ? new Guess.Unknown("several columns have that name")
                                : names.read(same.get(0))));
        flagParallelBranches();
        if (!channels.isEmpty()) {
            try {
                readValues(recording, setups, warnings);
            } catch (BadInputException e) {
                warnings.accept("guessing from the names alone. " + e.getMessage());
                noiseEstimators.clear();
            }
        }
    }

    private void take(String column, Guess guess) {
        if (guess instanceof Guess.Known known) {
            double base = known.unit().base(known.site(), grid);
            channels.put(
                    column,
                    new Channel(new Meter(column, known.site(), known.unit(), base, DEFAULT_SIGMA), known.scale()));
            columns.add(column);
            if (!known.caveat().isEmpty()) {
                list(caveats, known.caveat(), column);
            }
        } else if (guess instanceof Guess.Unknown none
                && ColumnKeywords.of(column).stream().noneMatch(TIME_WORDS::contains)) {
            columns.add(column);
            list(unknown, none.reason(), column);
        }
    }

    private static void list(Map<String, List<String>> lists, String heading, String column) {
        lists.computeIfAbsent(heading, key -> new ArrayList<>()).add(column);
    }

    /**
     * Adds a caveat to columns on parallel branches, unless each of the branches has exactly one column. Otherwise a
     * column may be on any of them, or be their sum.
     */
    private void flagParallelBranches() {
        Map<Site, Long> columnsAt = channels.values().stream()
                .collect(Collectors.groupingBy(channel -> channel.meter().site(), Collectors.counting()));
        for (Channel channel : channels.values()) {
            Site site = channel.meter().site();
            if (site.onBranch() && !channel.meter().id().contains(":")) {
                int far = grid.branches().get(site.branch()).other(site.bus());
                List<Integer> parallel = grid.branchesBetween(site.bus(), far);
                if (parallel.size() > 1
                        && parallel.stream()
                                .anyMatch(branch ->
                                        columnsAt.getOrDefault(new Site(site.quantity(), site.bus(), branch), 0L)
                                                != 1)) {
                    list(
                            caveats,
                            "they may be on another of parallel branches, or be their sum",
                            channel.meter().id());
                }
            }
        }
    }

    private void readValues(Table table, Function<List<Channel>, Setup> setups, Consumer<String> warnings) {
        // The columns that this leaves out are reported with their reasons.
        Columns mapped = Columns.mapped(table, List.copyOf(channels.values()), ignored -> {});
        List<Channel> read = mapped.channels();
        UnitCheck check = new UnitCheck(setups.apply(read));
        List<NoiseEstimator> each =
                Stream.generate(NoiseEstimator::new).limit(read.size()).toList();
        FirstRows.read(
                new Recording(table, mapped, warnings),
                row -> {
                    rows++;
                    check.add(row);
                    for (int meter = 0; meter < row.length; meter++) {
                        each.get(meter).add(row[meter] / read.get(meter).perUnit());
                    }
                },
                () -> rows == ROWS_FOR_NOISE);
        for (int meter = 0; meter < read.size(); meter++) {
            noiseEstimators.put(read.get(meter).meter().id(), each.get(meter));
        }
        check.hints().forEach(this::applyHint);
    }

    private void applyHint(UnitHint hint) {
        boolean sure =
                hint.cause() == UnitHint.Cause.UNIT_OR_SIGN && hint.rivals().isEmpty() && !HintText.mayBeBias(hint);
        fromValues.add((sure ? "Followed: " : "Not followed: ") + HintText.finding(hint));
        for (Meter likely : sure ? hint.likely() : List.<Meter>of()) {
            channels.computeIfPresent(likely.id(), (column, old) -> new Channel(likely, old.scale() * hint.scale()));
        }
    }

    /** Returns each column's noise per unit: its own, or else the median of its quantity if most of that have one. */
    private Map<String, Double> sigmas() {
        Map<String, Double> sigmas = new HashMap<>();
        Map<Quantity, List<Channel>> byQuantity = channels.values().stream()
                .filter(channel -> !channel.meter().quantity().isSetting())
                .collect(Collectors.groupingBy(channel -> channel.meter().quantity()));
        for (List<Channel> group : byQuantity.values()) {
            Map<String, Double> own = new HashMap<>();
            group.forEach(
                    channel -> noiseEstimators.getOrDefault(channel.meter().id(), new NoiseEstimator()).sigma().stream()
                            .map(sigma -> sigma * Math.abs(channel.perUnit()))
                            .filter(sigma -> sigma >= MIN_SIGMA && sigma <= MAX_SIGMA)
                            .forEach(sigma -> own.put(channel.meter().id(), sigma)));
            if (2 * own.size() > group.size()) {
                double median = own.values().stream().sorted().toList().get(own.size() / 2);
                group.stream()
                        .map(channel -> channel.meter().id())
                        .forEach(column -> sigmas.put(column, own.getOrDefault(column, median)));
            }
        }
        return sigmas;
    }

    /** Writes a row for each column. One whose meter was not guessed is a comment, until its user fills it in. */
    public void write(Path file) {
        Map<String, Double> sigmas = sigmas();
        Map<String, String> devices = Stations.asDevices(List.copyOf(channels.values())).stream()
                .map(Channel::meter)
                .filter(meter -> !meter.telemetry().device().isEmpty())
                .collect(Collectors.toMap(Meter::id, meter -> meter.telemetry().device()));
        try (TableWriter table = new TableWriter(file)) {
            table.addAll(List.of("column", "meter", "unit", "sigma", "scale"))
                    .addAll(devices.isEmpty() ? List.of() : List.of("device"))
                    .endRow();
            for (String column : columns) {
                Channel channel = channels.get(column);
                if (channel == null) {
                    table.addAll(List.of("# " + column, "", "", "", ""));
                } else {
                    Meter meter = channel.meter();
                    table.add(column)
                            .add(meter.site().name(grid))
                            .add(meter.unit().symbol())
                            .add(sigmas.getOrDefault(column, Double.NaN) * meter.base(), 3)
                            .add(channel.scale() == 1 ? Double.NaN : channel.scale(), 12);
                }
                if (!devices.isEmpty()) {
                    table.add(devices.getOrDefault(column, ""));
                }
                table.endRow();
            }
        }
    }

    /** Returns lines that say what was guessed, what should be checked, and what is left to fill in. */
    public List<String> account() {
        List<String> lines = new ArrayList<>();
        Map<String, Long> counts = channels.values().stream()
                .map(Channel::meter)
                .collect(Collectors.groupingBy(
                        meter -> meter.quantity().symbol() + " in "
                                + meter.unit().symbol(),
                        LinkedHashMap::new,
                        Collectors.counting()));
        lines.add("Guessed a meter for " + Text.whole(channels.size()) + " of " + Text.count(columns.size(), "column")
                + counts.entrySet().stream()
                        .map(count -> count.getValue() + " " + count.getKey())
                        .collect(Collectors.joining(", ", counts.isEmpty() ? "" : ": ", ".")));
        lines.addAll(fromValues);
        if (!channels.isEmpty()) {
            int estimated = sigmas().size();
            lines.add("Sigma: "
                    + (estimated == 0
                            ? "the readings do not show it"
                            : "estimated for " + Text.count(estimated, "column") + " from " + Text.count(rows, "row"))
                    + ". Where it is empty, " + Setting.SIGMA
                    + " holds. 'gridvigil calibrate HISTORY' learns it better.");
        }
        caveats.forEach((caveat, names) -> lines.add("Check these, since " + caveat + ": " + Text.few(names) + "."));
        unknown.forEach((reason, names) -> lines.add("Not guessed, since " + reason + ": " + Text.few(names) + "."));
        if (!unknown.isEmpty()) {
            lines.add("The file has " + Text.count((long) columns.size() - channels.size(), "such column")
                    + " behind a #, to be ignored until you remove that and fill in the meter and unit.");
        }
        return lines;
    }
}
