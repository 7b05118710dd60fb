package org.gridvigil.io.internal.config;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Profile;
import org.gridvigil.evaluation.ProfileBasis;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.grid.Paper14;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.Columns;
import org.gridvigil.io.internal.recording.MeterFile;
import org.gridvigil.io.internal.recording.OpenRecording;
import org.gridvigil.io.internal.table.Dialect;
import org.gridvigil.io.internal.table.Heading;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.profile.ProfileFile;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.simulation.Field;
import org.gridvigil.wording.internal.Setting;
import org.jspecify.annotations.Nullable;

/**
 * Reads the files that a configuration names, and opens recordings with its settings. The grid, the meter file and the
 * profile are each read once, when first needed, so their warnings are given once. Not thread-safe.
 */
public final class InputFiles {
    /** The noise of a meter that states none, per unit. It is the value that the paper uses for all its meters. */
    private static final double DEFAULT_SIGMA = Paper14.SIGMA;

    private final MonitorConfig config;
    private final Consumer<String> warnings;
    private @Nullable Grid grid;
    private @Nullable List<Channel> meterFileChannels;
    private @Nullable Profile profile;

    public InputFiles(MonitorConfig config, Consumer<String> warnings) {
        this.config = config;
        this.warnings = warnings;
    }

    public MonitorConfig config() {
        return config;
    }

    public Consumer<String> warnings() {
        return warnings;
    }

    public Grid grid() {
        if (grid == null) {
            String name = config.grid()
                    .orElseThrow(() -> new BadInputException(Setting.GRID + " is missing. Name a grid file, or one of "
                            + String.join(", ", Grids.BUILT_IN) + "."));
            grid = config.keepsCouplers() ? Grids.loadWithCouplers(name, warnings) : Grids.load(name, warnings);
        }
        return grid;
    }

    /** Returns whether the grid is {@code paper14}, which brings its own meters and settings. */
    boolean isPaper14() {
        return config.grid().filter(Paper14.NAME::equalsIgnoreCase).isPresent();
    }

    public boolean hasMeterFile() {
        return config.meterFile().isPresent();
    }

    public Optional<Profile> profile() {
        if (profile == null) {
            profile = config.profile().map(ProfileFile::read).orElse(null);
            if (profile != null && profile.calibration().checkFailed()) {
                warnings.accept(config.profile().orElseThrow()
                        + ": this profile failed its check on its own history. It may miss small attacks,"
                        + " or raise false alarms. Calibrate again, on a history with no attack or fault.");
            }
        }
        return Optional.ofNullable(profile);
    }

    /** Returns what the files now state of a set-up's meters and branches. */
    public ProfileBasis basisOf(Setup setup) {
        return ProfileBasis.of(
                setup,
                (hasMeterFile() ? channels() : Channel.unscaled(setup.meters()))
                        .stream()
                                .collect(Collectors.toMap(
                                        channel -> channel.meter().id(),
                                        channel -> List.of(channel.scale(), channel.offset()),
                                        (first, second) -> first)));
    }

    /** Refuses a profile that was learned from real meters, because simulated meters do not have their errors. */
    public void requireProfileSuitsSimulation() {
        if (profile().flatMap(read -> read.calibration().baseline()).isPresent()) {
            throw new BadInputException(config.profile().orElseThrow()
                    + ": this profile was learned from a history, and suits only the real meters. Leave out "
                    + Setting.PROFILE + " here.");
        }
    }

    /**
     * Returns the meters for work without a recording: those of the meter file if there is one, or else a standard set.
     * That is full SCADA for the AC model, the paper's meters for {@code paper14}, and otherwise every active-power flow
     * and injection.
     */
    public List<Channel> channels() {
        if (hasMeterFile()) {
            if (meterFileChannels == null) {
                meterFileChannels =
                        MeterFile.read(config.meterFile().orElseThrow(), dialect(), grid(), sigma(), warnings);
            }
            return meterFileChannels;
        }
        if (config.model().equals(Optional.of(ModelKind.AC))) {
            return Channel.unscaled(Metering.scada(grid(), sigma()));
        }
        return Channel.unscaled(isPaper14() ? Paper14.meters(grid(), sigma()) : Metering.activePower(grid(), sigma()));
    }

    /** Returns the meters of an operated grid: the meter file's, {@code paper14}'s own, or else the field's SCADA. */
    public List<Channel> channels(Field field) {
        return hasMeterFile() || isPaper14()
                ? channels()
                : Channel.unscaled(field.meters(grid(), config.model().orElse(ModelKind.AC), sigma()));
    }

    /** Matches columns to meters. {@code columnWarnings} is told of the columns and meters that are left over. */
    public Columns columns(Heading heading, Consumer<String> columnWarnings) {
        return hasMeterFile()
                ? Columns.mapped(heading, channels(), columnWarnings)
                : Columns.named(heading, grid(), sigma(), columnWarnings);
    }

    public OpenRecording openRecording(Path file) {
        return openRecording(file, warnings);
    }

    /** Opens a recording, and gives the warnings of {@link #columns} to {@code columnWarnings}. */
    public OpenRecording openRecording(Path file, Consumer<String> columnWarnings) {
        grid();
        return new OpenRecording(openTable(file), table -> columns(table, columnWarnings), warnings);
    }

    /** The grid is read first, so that an error in it is reported without waiting for the stream's header. */
    public OpenRecording openRecording(String name, InputStream stream) {
        grid();
        return new OpenRecording(openTable(name, stream), table -> columns(table, warnings), warnings);
    }

    /** Opens a table of readings without matching its columns. This needs a grid only if there is a meter file. */
    public Table openTable(Path file) {
        return Table.open(file, dialect(), expectedColumns(), warnings);
    }

    public Table openTable(String name, InputStream stream) {
        return Table.open(name, stream, dialect(), expectedColumns(), warnings);
    }

    /** Returns the seconds between rows: from the configured rate, or else from the data, which is only then asked. */
    public OptionalDouble rowSeconds(Supplier<OptionalDouble> fromData) {
        OptionalDouble rate = config.rowsPerSecond();
        return rate.isPresent() ? OptionalDouble.of(1 / rate.getAsDouble()) : fromData.get();
    }

    /** Returns the settings for reading tables. */
    public Dialect dialect() {
        return new Dialect(
                config.encoding(),
                config.decimalMark().map(mark -> switch (mark) {
                    case POINT -> Dialect.Decimal.POINT;
                    case COMMA -> Dialect.Decimal.COMMA;
                }),
                config.missingValues(),
                config.sheet(),
                config.goodQualities(),
                config.dateOrder().map(order -> switch (order) {
                    case DMY -> Dialect.DateOrder.DMY;
                    case MDY -> Dialect.DateOrder.MDY;
                }),
                config.gatherSeconds().isPresent() ? config.gatherSeconds() : rowSeconds(OptionalDouble::empty));
    }

    private List<String> expectedColumns() {
        return hasMeterFile()
                ? Channel.meters(channels()).stream().map(Meter::id).toList()
                : List.of();
    }

    private double sigma() {
        return config.sigma().orElse(DEFAULT_SIGMA);
    }
}
