package org.gridvigil.cli;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Profile;
import org.gridvigil.grid.Grid;
import org.gridvigil.inspection.Coverage;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.grid.Paper14;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.Columns;
import org.gridvigil.io.internal.recording.MeterFile;
import org.gridvigil.io.internal.table.Dialect;
import org.gridvigil.io.internal.table.Heading;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.meter.Quantity;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say what is watched: the grid, its meters and their model. */
final class GridOptions {
    @Option(
            names = "--grid",
            paramLabel = "GRID",
            completionCandidates = BuiltIn.class,
            description =
                    "A MATPOWER, PSS/E, CGMES, UCTE, IEEE CDF or XIIDM file, or paper14, ieee14, ieee30, ieee57, ieee118 or ieee300.")
    private String gridName = "";

    @Option(
            names = "--meters",
            paramLabel = "FILE",
            description =
                    "A meter file: column,meter,unit,sigma[,scale]. Without one, a recording's columns are meter names such as P:4-7, per unit.")
    private @Nullable Path meterFile;

    @Option(
            names = "--model",
            paramLabel = "MODEL",
            description = "ac, dc or unit. Default: dc if there are only P and A meters, else ac.")
    private @Nullable ModelKind model;

    @Option(names = "--samples", paramLabel = "ROWS", description = "Rows that form one interval. Default: 1.")
    private @Nullable Integer samples;

    @Option(
            names = "--sigma",
            paramLabel = "PU",
            description = "Noise of the meters that state none, per unit. Default: 0.01.")
    private double sigma = Paper14.SIGMA;

    @Option(
            names = "--process-sigma",
            paramLabel = "RAD",
            description = "Each angle's move per interval. The paper's detectors need it.")
    private @Nullable Double processSigma;

    @Option(
            names = "--rate",
            paramLabel = "ROWS",
            description = "Rows a second, where no timestamps say so. For serve, the pace at which a file is played.")
    private @Nullable Double rate;

    @Mixin
    private ReadingOptions readingOptions;

    private @Nullable Grid loaded;
    private @Nullable List<Channel> listed;

    /** The built-in grids' names, for completion. */
    static final class BuiltIn implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Grids.BUILT_IN.iterator();
        }
    }

    /** Returns the grid. It is read once, and only then are there warnings. */
    Grid grid(Consumer<String> warnings) {
        if (gridName.isEmpty()) {
            throw new BadInputException(
                    "--grid is missing. Name a grid file, or one of " + String.join(", ", Grids.BUILT_IN) + ".");
        }
        if (loaded == null) {
            loaded = Grids.load(gridName, warnings);
        }
        return loaded;
    }

    void defaultTo(String usual) {
        gridName = namesGrid() ? gridName : usual;
    }

    boolean namesGrid() {
        return !gridName.isEmpty();
    }

    /** Returns --rate as the pace of a replay. It then no longer says how far apart the rows' times are. */
    OptionalDouble takeRate() {
        OptionalDouble taken = spacing(OptionalDouble::empty).stream()
                .map(seconds -> 1 / seconds)
                .findFirst();
        rate = null;
        return taken;
    }

    boolean isPaper() {
        return gridName.equalsIgnoreCase(Paper14.NAME);
    }

    /** Returns the files that these options read. */
    List<Path> inputs() {
        return Stream.concat(Stream.of(Path.of(gridName)), Stream.ofNullable(meterFile))
                .toList();
    }

    /** Returns what the options say about the tables that are read. */
    Dialect dialect() {
        return readingOptions.dialect(spacing(OptionalDouble::empty));
    }

    /** Opens a recording. */
    Table open(Path file, Consumer<String> warnings) {
        return Table.open(file, dialect(), listedColumns(warnings), warnings);
    }

    /** Opens a recording, or {@code in} if its name is a dash. */
    Table open(String file, InputStream in, Consumer<String> warnings) {
        return file.equals("-")
                ? Table.open("standard input", in, dialect(), listedColumns(warnings), warnings)
                : open(Path.of(file), warnings);
    }

    private List<String> listedColumns(Consumer<String> warnings) {
        return meterFile == null
                ? List.of()
                : Channel.meters(channels(warnings)).stream().map(Meter::id).toList();
    }

    /** Returns the meters among a recording's columns. */
    Columns columns(Heading recording, Consumer<String> warnings) {
        return meterFile == null
                ? Columns.named(recording, grid(warnings), sigma(), warnings)
                : Columns.mapped(recording, channels(warnings), warnings);
    }

    /** Returns the meters where there is no recording: the meter file's, the paper's, or every flow and injection. */
    List<Channel> channels(Consumer<String> warnings) {
        if (meterFile != null) {
            listed = listed == null ? MeterFile.read(meterFile, dialect(), grid(warnings), sigma(), warnings) : listed;
            return listed;
        }
        return Channel.unscaled(
                model == ModelKind.AC
                        ? Metering.scada(grid(warnings), sigma())
                        : isPaper()
                                ? Paper14.meters(grid(warnings), sigma())
                                : Metering.activePower(grid(warnings), sigma()));
    }

    Optional<Path> meterFile() {
        return Optional.ofNullable(meterFile);
    }

    private double sigma() {
        if (!(sigma >= 1e-9 && sigma <= 1e6)) {
            throw new BadInputException("--sigma is " + sigma + ". Give a number from 1e-9 to 1e6, per unit.");
        }
        return sigma;
    }

    /** Returns the seconds from one row to the next: from --rate, or else as the data say. */
    OptionalDouble spacing(Supplier<OptionalDouble> ofData) {
        if (rate != null && !(rate > 0 && rate < 1e9)) {
            throw new BadInputException("--rate is " + rate + ". Give a positive number of rows a second.");
        }
        return rate == null ? ofData.get() : OptionalDouble.of(1 / rate);
    }

    /** Returns the set-up, with no detector's settings yet. */
    Setup setup(List<Channel> channels, Optional<Profile> profile, Consumer<String> warnings) {
        List<Meter> meters = Channel.meters(channels);
        Setup.Builder builder =
                isPaper() ? Paper14.builder(grid(warnings), meters) : Setup.builder(grid(warnings), meters);
        profile.map(Profile::subject).ifPresent(subject -> {
            builder.model(subject.model()).samples(subject.samples());
            subject.processSigma().ifPresent(builder::processSigma);
        });
        Optional.ofNullable(model).ifPresent(builder::model);
        Optional.ofNullable(samples).ifPresent(builder::samples);
        Optional.ofNullable(processSigma).ifPresent(builder::processSigma);
        Setup setup = builder.build();
        List<String> ignored = meters.stream()
                .filter(meter -> !setup.model().uses(meter.quantity()))
                .map(Meter::id)
                .toList();
        if (meters.stream()
                .noneMatch(meter ->
                        meter.quantity() != Quantity.STATUS && setup.model().uses(meter.quantity()))) {
            throw new BadInputException("the " + setup.model().label()
                    + " model has no use for any of the meters. Use --model ac, or add P or A meters.");
        }
        if (!ignored.isEmpty()) {
            warnings.accept(
                    "the " + setup.model().label() + " model has no use for " + Text.count(ignored.size(), "meter")
                            + ", which only --model ac watches: " + Text.few(ignored) + ".");
        }
        return setup;
    }

    /** Warns of buses that the meters leave unseen. The rest of the grid is still watched. */
    static void checkCoverage(Setup setup, Consumer<String> warnings) {
        List<String> unobserved = new Coverage(setup)
                .unobservedBuses().stream()
                        .map(bus -> setup.grid().buses().get(bus).id())
                        .toList();
        if (!unobserved.isEmpty()) {
            warnings.accept(
                    "the meters leave " + Text.count(unobserved.size(), "bus") + " unobserved under the "
                            + setup.model().label() + " model: " + Text.few(unobserved)
                            + ". Their states are not estimates; the rest is watched. 'gridvigil inspect' says which meters would help.");
        }
    }
}
