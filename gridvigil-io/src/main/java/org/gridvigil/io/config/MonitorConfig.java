package org.gridvigil.io.config;

import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.wording.internal.Setting;
import org.jspecify.annotations.Nullable;

/**
 * What to watch and how: the grid, its meters, the detector, and how tables are read. The command line, the service and
 * the fleet all decide their set-up from this type, so a program gets the same events and warnings as {@code gridvigil
 * detect}.
 *
 * <pre>{@code
 * MonitorConfig config = MonitorConfig.builder()
 *         .grid(Path.of("case118.m"))
 *         .meterFile(Path.of("meters.csv"))
 *         .profile(Path.of("profile.json"))
 *         .build();
 * try (RecordingMonitor monitor = config.open(Path.of("recording.csv"), System.err::println)) {
 *     Summary summary = monitor.watch(event -> System.out.println(event.type() + " at " + event.time()));
 *     System.out.println(summary.incidents() + " incidents in " + summary.steps() + " steps");
 * }
 * }</pre>
 *
 * <p>Each setting comes from the first of these that has it: the builder, the profile, the preset of the grid {@code
 * paper14}, and the default that the builder's method describes. The accessors return only what the builder was given;
 * {@link RecordingMonitor#setup} has the result. No file is read before {@code open}. Immutable and thread-safe.
 */
public final class MonitorConfig {
    /** The character between the whole part and the fraction of a number. */
    public enum DecimalMark {
        /** {@code 1.234} is a little more than one. */
        POINT,
        /** {@code 1,234} is a little more than one. */
        COMMA
    }

    /** The order of day and month in a date. */
    public enum DateOrder {
        /** {@code 01/02/2024} is in February. */
        DMY,
        /** {@code 01/02/2024} is in January. */
        MDY
    }

    private final Builder values;

    private MonitorConfig(Builder values) {
        this.values = values;
    }

    /** Returns a builder with no settings. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns a builder that starts with these settings. */
    public Builder toBuilder() {
        return values.copy();
    }

    /**
     * Opens a recording (CSV, gzip, xlsx, pcap, pcapng or raw C37.118) and decides the set-up for its columns. If the
     * detector needs a threshold that no parameter or profile gives, this finds one by simulation on all cores, which
     * can take minutes.
     *
     * @param warnings receives warnings from now until watching ends, possibly on other threads but never two at once
     * @throws BadInputException if a file cannot be read, or the files and settings do not fit each other
     */
    public RecordingMonitor open(Path recording, Consumer<String> warnings) {
        return RecordingMonitor.open(this, inputs -> inputs.openRecording(recording), warnings);
    }

    /**
     * Does the same as {@link #open(Path, Consumer)} for a stream, whose rows are watched as they arrive.
     *
     * @param name what messages call the stream
     * @param recording is closed when the monitor is closed
     */
    public RecordingMonitor open(String name, InputStream recording, Consumer<String> warnings) {
        return RecordingMonitor.open(this, inputs -> inputs.openRecording(name, recording), warnings);
    }

    /** Returns the name of the built-in grid, or the path of the grid file. */
    public Optional<String> grid() {
        return Optional.ofNullable(values.grid);
    }

    /** Returns whether the bus couplers of node-breaker substations are kept as branches. */
    public boolean keepsCouplers() {
        return values.couplers;
    }

    /** Returns the meter file. */
    public Optional<Path> meterFile() {
        return Optional.ofNullable(values.meterFile);
    }

    /** Returns the profile file. */
    public Optional<Path> profile() {
        return Optional.ofNullable(values.profile);
    }

    /** Returns the measurement model. */
    public Optional<ModelKind> model() {
        return Optional.ofNullable(values.model);
    }

    /** Returns the number of rows that form one interval. */
    public OptionalInt samples() {
        return values.samples;
    }

    /** Returns the noise of the meters that state none, per unit. */
    public OptionalDouble sigma() {
        return values.sigma;
    }

    /** Returns the standard deviation of an angle's change in one interval, in radians. */
    public OptionalDouble processSigma() {
        return values.processSigma;
    }

    /** Returns whether the grid's zero injections may be used. */
    public boolean usesZeroInjections() {
        return values.zeroInjections;
    }

    /** Returns the rate of the rows. */
    public OptionalDouble rowsPerSecond() {
        return values.rowsPerSecond;
    }

    /** Returns the name of the detector. */
    public Optional<String> detector() {
        return Optional.ofNullable(values.detector);
    }

    /** Returns the false-alarm period. */
    public Optional<FalseAlarmPeriod> falseAlarmPeriod() {
        return Optional.ofNullable(values.falseAlarmPeriod);
    }

    /** Returns the detector's own parameters, in the order in which they were given. */
    public Map<String, Double> parameters() {
        return Collections.unmodifiableMap(values.parameters);
    }

    /** Returns the encoding of tables that are not Unicode. */
    public Optional<Charset> encoding() {
        return Optional.ofNullable(values.encoding);
    }

    /** Returns the decimal mark for numbers that can be read in two ways. */
    public Optional<DecimalMark> decimalMark() {
        return Optional.ofNullable(values.decimalMark);
    }

    /** Returns the order of day and month for dates that can be read in two ways. */
    public Optional<DateOrder> dateOrder() {
        return Optional.ofNullable(values.dateOrder);
    }

    /** Returns the additional words and numbers that stand for a missing reading. */
    public List<String> missingValues() {
        return values.missingValues;
    }

    /** Returns the quality codes of usable readings. */
    public List<String> goodQualities() {
        return values.goodQualities;
    }

    /** Returns the name or number of the workbook's sheet. */
    public Optional<String> sheet() {
        return Optional.ofNullable(values.sheet);
    }

    /** Returns the span of time whose readings are gathered into one row. */
    public OptionalDouble gatherSeconds() {
        return values.gatherSeconds;
    }

    /** Two configurations are equal if they were given the same settings. The contents of files are not compared. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MonitorConfig config && settings().equals(config.settings());
    }

    @Override
    public int hashCode() {
        return settings().hashCode();
    }

    private List<Object> settings() {
        return List.of(
                grid(),
                keepsCouplers(),
                meterFile(),
                profile(),
                model(),
                samples(),
                sigma(),
                processSigma(),
                usesZeroInjections(),
                rowsPerSecond(),
                detector(),
                falseAlarmPeriod(),
                parameters(),
                encoding(),
                decimalMark(),
                dateOrder(),
                missingValues(),
                goodQualities(),
                sheet(),
                gatherSeconds());
    }

    /** Collects settings. A method throws {@link BadInputException} for a value outside its range. Not thread-safe. */
    public static final class Builder {
        private @Nullable String grid;
        private boolean couplers;
        private @Nullable Path meterFile;
        private @Nullable Path profile;
        private @Nullable ModelKind model;
        private OptionalInt samples = OptionalInt.empty();
        private OptionalDouble sigma = OptionalDouble.empty();
        private OptionalDouble processSigma = OptionalDouble.empty();
        private boolean zeroInjections = true;
        private OptionalDouble rowsPerSecond = OptionalDouble.empty();
        private @Nullable String detector;
        private @Nullable FalseAlarmPeriod falseAlarmPeriod;
        private final Map<String, Double> parameters = new LinkedHashMap<>();
        private @Nullable Charset encoding;
        private @Nullable DecimalMark decimalMark;
        private @Nullable DateOrder dateOrder;
        private List<String> missingValues = List.of();
        private List<String> goodQualities = List.of();
        private @Nullable String sheet;
        private OptionalDouble gatherSeconds = OptionalDouble.empty();

        private Builder() {}

        /** Sets the grid: one of {@link Grids#BUILT_IN}, or else the path of a file. {@code open} needs a grid. */
        public Builder grid(String nameOrFile) {
            grid = nameOrFile;
            return this;
        }

        /** Sets the grid to a file or folder in any format that {@link Grids#read(Path)} knows. */
        public Builder grid(Path file) {
            // A file that has the name of a built-in grid must still be read as a file.
            String path = file.toString();
            return grid(Grids.BUILT_IN.contains(path.toLowerCase(Locale.ROOT)) ? "./" + path : path);
        }

        /** Sets whether the grid is read as by {@link Grids#loadWithCouplers}. By default it is not. */
        public Builder couplers(boolean kept) {
            couplers = kept;
            return this;
        }

        /** Sets the file of {@code column,meter,unit,sigma} and further columns. By default, column names are meter names. */
        public Builder meterFile(Path file) {
            meterFile = file;
            return this;
        }

        /** Sets a profile that calibration wrote. It must have been made for the same grid and meters. */
        public Builder profile(Path file) {
            profile = file;
            return this;
        }

        /** Sets the measurement model. The default is DC if there are only P and A meters, and otherwise AC. */
        public Builder model(ModelKind kind) {
            model = kind;
            return this;
        }

        /** Sets how many rows form one interval, from 1 to 10,000, which {@code open} checks. The default is 1. */
        public Builder samples(int rows) {
            samples = OptionalInt.of(rows);
            return this;
        }

        /** Sets the noise standard deviation of meters that state none, from 1e-9 to 1e6 per unit. The default is 0.01. */
        public Builder sigma(double perUnit) {
            require(perUnit >= 1e-9 && perUnit <= 1e6, Setting.SIGMA, perUnit, "a number from 1e-9 to 1e6, per unit");
            sigma = OptionalDouble.of(perUnit);
            return this;
        }

        /**
         * Sets the standard deviation of each angle's change in one interval, from 0 to 1000, which {@code open} checks.
         * The paper's detectors need it. By default, {@code vigil} learns how the state moves.
         */
        public Builder processSigma(double radians) {
            processSigma = OptionalDouble.of(radians);
            return this;
        }

        /** Sets whether {@code vigil} takes the injection of a bus with no load and no generator to be zero, as by default. */
        public Builder zeroInjections(boolean used) {
            zeroInjections = used;
            return this;
        }

        /** Sets the rate of the rows, above 0 and below 1e9. By default, the first timestamps give it. */
        public Builder rowsPerSecond(double rate) {
            require(rate > 0 && rate < 1e9, Setting.RATE, rate, "a positive number of rows a second");
            rowsPerSecond = OptionalDouble.of(rate);
            return this;
        }

        /** Sets the detector, by any name that {@link Detectors#named} knows. The default is {@code vigil}. */
        public Builder detector(String name) {
            detector = name;
            return this;
        }

        /**
         * Sets the least mean time between false alarms. The default for {@code vigil} is the longer of 1,000,000
         * intervals and 30 days. For the other detectors it is 15,000 intervals.
         */
        public Builder falseAlarmPeriod(FalseAlarmPeriod period) {
            falseAlarmPeriod = period;
            return this;
        }

        /** Sets one of the detector's own parameters, such as {@code h}, to a positive value, which {@code open} checks. */
        public Builder parameter(String name, double value) {
            parameters.put(name, value);
            return this;
        }

        /** Sets the encoding of tables that are not Unicode. The default is Windows-1252. */
        public Builder encoding(Charset charset) {
            encoding = charset;
            return this;
        }

        /** Sets the decimal mark for a table whose numbers, such as {@code 1.234}, do not show it. */
        public Builder decimalMark(DecimalMark mark) {
            decimalMark = mark;
            return this;
        }

        /** Sets the order of day and month for a table whose dates do not show it. */
        public Builder dateOrder(DateOrder order) {
            dateOrder = order;
            return this;
        }

        /** Sets words or numbers, such as {@code -9999}, that stand for a missing reading besides the usual ones. */
        public Builder missingValues(List<String> texts) {
            missingValues = List.copyOf(texts);
            return this;
        }

        /** Sets the quality codes of usable readings in a historian's export, such as {@code 0} or {@code 192}. */
        public Builder goodQualities(List<String> codes) {
            goodQualities = List.copyOf(codes);
            return this;
        }

        /** Sets a workbook's sheet, by name or by number from 1. The default is the sheet whose header fits. */
        public Builder sheet(String nameOrNumber) {
            sheet = nameOrNumber;
            return this;
        }

        /**
         * Sets the span of one row, from 1e-6 to 1e9 seconds, for an export in which each tag has its own times. The
         * default follows from {@link #rowsPerSecond(double)}, if that is given.
         */
        public Builder gatherSeconds(double seconds) {
            require(
                    seconds >= 1e-6 && seconds <= 1e9,
                    Setting.GATHER_SECONDS,
                    seconds,
                    "a number of seconds from 1e-6 to 1e9");
            gatherSeconds = OptionalDouble.of(seconds);
            return this;
        }

        /** Returns the configuration. Later changes to this builder do not affect it. */
        public MonitorConfig build() {
            return new MonitorConfig(copy());
        }

        private static void require(boolean inRange, Setting setting, double value, String range) {
            if (!inRange) {
                throw new BadInputException(setting + " is " + value + ". Give " + range + ".");
            }
        }

        private Builder copy() {
            Builder copy = new Builder();
            copy.grid = grid;
            copy.couplers = couplers;
            copy.meterFile = meterFile;
            copy.profile = profile;
            copy.model = model;
            copy.samples = samples;
            copy.sigma = sigma;
            copy.processSigma = processSigma;
            copy.zeroInjections = zeroInjections;
            copy.rowsPerSecond = rowsPerSecond;
            copy.detector = detector;
            copy.falseAlarmPeriod = falseAlarmPeriod;
            copy.parameters.putAll(parameters);
            copy.encoding = encoding;
            copy.decimalMark = decimalMark;
            copy.dateOrder = dateOrder;
            copy.missingValues = missingValues;
            copy.goodQualities = goodQualities;
            copy.sheet = sheet;
            copy.gatherSeconds = gatherSeconds;
            return copy;
        }
    }
}
