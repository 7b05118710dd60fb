package org.gridvigil.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.fleet.internal.worker.Area;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.Columns;
import org.gridvigil.io.internal.table.Heading;
import org.gridvigil.io.internal.table.MissingMarks;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.io.internal.text.TextFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** An area's {@code options} file, read as {@code detect} reads its options. Thread-safe once loaded. */
final class AreaOptions implements Area {
    private static final Set<String> PATH_OPTIONS = Set.of("--grid", "--meters", "--profile");
    /** Readings between false alarms. Simulating more would hold up a thread's other areas for minutes. */
    private static final double MAX_SIMULATED = 2.5e6;

    @Mixin
    private GridOptions gridOptions;

    @Mixin
    private DetectorChoice detectorChoice;

    private final List<String> words;
    private final Map<Subject, Calibration> calibrations;
    private final Terminal terminal;
    private final Consumer<String> warnings;
    private MissingMarks missing = new MissingMarks(List.of());
    private Map.@Nullable Entry<FrameColumns, Supplier<Setup>> latest;

    /** All that a threshold depends on. Areas that are alike in it share one simulation. */
    record Subject(List<String> options, FrameColumns columns) {}

    private AreaOptions(
            List<String> words, Map<Subject, Calibration> calibrations, Terminal terminal, Consumer<String> warnings) {
        this.words = words;
        this.calibrations = calibrations;
        this.terminal = terminal;
        this.warnings = warnings;
    }

    /** Reads the file, but not yet those that it names. */
    static AreaOptions read(
            Path file, Map<Subject, Calibration> calibrations, Terminal terminal, Consumer<String> warnings) {
        List<String> words = new ArrayList<>();
        TextFiles.read(file)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .flatMap(line -> line.startsWith("--") ? Stream.of(line.split("\\s*=\\s*|\\s+", 2)) : Stream.of(line))
                .forEach(word -> words.add(words.isEmpty() ? word : resolve(file, words.get(words.size() - 1), word)));
        AreaOptions area = new AreaOptions(words, calibrations, terminal, warnings);
        try {
            new CommandLine(area)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .setExpandAtFiles(false)
                    .parseArgs(words.toArray(String[]::new));
        } catch (CommandLine.ParameterException e) {
            throw new BadInputException(
                    file + ": " + e.getMessage() + ". It takes the shared options, one word a line.", e);
        }
        if (!area.gridOptions.namesGrid()) {
            throw new BadInputException(
                    file + ": --grid is missing. Add it, and on the next line a grid's file or name.");
        }
        area.missing = new MissingMarks(area.gridOptions.dialect().missing());
        return area;
    }

    private static String resolve(Path file, String option, String word) {
        if (!PATH_OPTIONS.contains(option)
                || (option.equals("--grid") && Grids.BUILT_IN.contains(word.toLowerCase(Locale.ROOT)))) {
            return word;
        }
        if (word.indexOf(0) >= 0 || !Files.exists(file.resolveSibling(word))) {
            throw new BadInputException(file + ": " + option + " names " + Text.quote(word)
                    + ", which does not exist. Paths start from the area's folder.");
        }
        return file.resolveSibling(word).toString();
    }

    /** Reads the files too, so that a fault in them is not taken for a change of the area's set-up. */
    AreaOptions loaded() {
        gridOptions.channels(warnings);
        detectorChoice.options().profile();
        detector();
        return this;
    }

    @Override
    public synchronized Columns columns(Heading heading) {
        return gridOptions.columns(heading, warning -> {});
    }

    /** The last set-up or refusal is kept, since reaching either may take longer than a transaction may. */
    @Override
    public synchronized Setup setup(FrameColumns columns) {
        if (latest == null || !latest.getKey().equals(columns)) {
            try {
                Setup setup = build(columns);
                latest = Map.entry(columns, () -> setup);
            } catch (BadInputException e) {
                latest = Map.entry(columns, () -> {
                    throw e;
                });
            }
        }
        return latest.getValue().get();
    }

    private Setup build(FrameColumns columns) {
        List<Channel> channels = columns.partial() && gridOptions.meterFile().isPresent()
                ? gridOptions.channels(warnings)
                : gridOptions.columns(columns, warnings).channels();
        return detectorChoice.setup(
                gridOptions,
                channels,
                columns::rowSeconds,
                asked -> calibrations.computeIfAbsent(new Subject(words, columns), subject -> calibrate(asked)),
                warnings);
    }

    private Calibration calibrate(Setup setup) {
        if (setup.falseAlarmPeriod().orElseThrow()
                        * setup.samples()
                        * setup.meters().size()
                > MAX_SIMULATED) {
            throw new BadInputException(
                    "finding the threshold of " + detector().name()
                            + " would hold up other areas. Run 'gridvigil calibrate', add its --profile to the area's options, and restart the workers.");
        }
        return detectorChoice.calibrate(setup, terminal);
    }

    @Override
    public DetectorFactory detector() {
        return detectorChoice.detector();
    }

    @Override
    public MissingMarks missing() {
        return missing;
    }
}
