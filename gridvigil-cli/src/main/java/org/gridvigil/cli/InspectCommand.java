package org.gridvigil.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.config.InputFiles;
import org.gridvigil.io.internal.config.SetupResolver;
import org.gridvigil.io.internal.guess.MeterFileDraft;
import org.gridvigil.io.internal.output.Inspection;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.OpenRecording;
import org.gridvigil.io.internal.run.UnitWarnings;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.monitor.Detectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gridvigil inspect}. */
@Command(name = "inspect", description = "Says what a grid and its meters can and cannot protect.")
final class InspectCommand implements Callable<Integer> {
    /** The rows from which deadbands are learned. Most meters end several holds in this many. */
    private static final int DEADBAND_ROWS = 200;

    @CommandLine.ParentCommand
    private GridVigil parent;

    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description =
                    "A recording, whose columns are the meters. Without one they are the meter file's, or every flow and injection.")
    private @Nullable Path file;

    @Mixin
    private GridOptions gridOptions;

    @Mixin
    private DetectorOptions detectorOptions;

    @Option(
            names = "--delay",
            paramLabel = "STEPS",
            description = "The delay within which a bias should be revealed. Default: 10.")
    private int delay = 10;

    @Option(names = "--suggest", paramLabel = "N", description = "How many meters to suggest adding. Default: 5.")
    private int suggestions = 5;

    @Option(names = "--all", description = "Lists every meter, and not only the least protected.")
    private boolean all;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "text, or jsonl for one object with everything. Default: text.")
    private OutputFormat format = OutputFormat.TEXT;

    @Option(
            names = "--write-meters",
            paramLabel = "OUT.csv",
            description =
                    "Guesses a meter file for the recording from its column names and first rows, and does nothing else.")
    private @Nullable Path draftMeterFile;

    @Override
    public Integer call() {
        Terminal terminal = parent.terminal();
        OptionRange.require("--delay", delay, 0, 1_000_000);
        OptionRange.require("--suggest", suggestions, 0, 100);
        InputFiles inputs =
                new InputFiles(detectorOptions.addTo(gridOptions.builder()).build(), terminal::warn);
        if (draftMeterFile != null) {
            writeMeters(draftMeterFile, inputs);
            return GridVigil.FINISHED;
        }
        Setup setup;
        List<double[]> rows = List.of();
        if (file == null) {
            setup = setup(inputs, inputs.channels(), OptionalDouble::empty);
        } else {
            try (OpenRecording recording = inputs.openRecording(file)) {
                setup = setup(inputs, recording.channels(), recording::rowSeconds);
                rows = new UnitWarnings(setup, recording.channels(), inputs)
                        .checkFirstRows(recording.recording(), DEADBAND_ROWS);
            }
        }
        Inspection inspection = new Inspection(setup, rows, delay, suggestions);
        if (format == OutputFormat.JSONL) {
            terminal.result(inspection.json().toString());
        } else {
            inspection.text(all).forEach(terminal::result);
        }
        return GridVigil.FINISHED;
    }

    private void writeMeters(Path out, InputFiles inputs) {
        if (file == null || inputs.hasMeterFile()) {
            throw new BadInputException(
                    "--write-meters guesses a meter file from a recording. Name the recording, and leave out --meters.");
        }
        OutputFiles.check(
                Stream.of(Stream.of(file), gridOptions.inputs().stream(), detectorOptions.inputs())
                        .flatMap(Function.identity())
                        .toList(),
                List.of(out));
        if (Files.isRegularFile(out) && out.toFile().length() > 0) {
            throw new BadInputException(
                    out
                            + ": the file exists, and may hold corrections that a guess would undo. Remove it, or choose another name.");
        }
        Terminal terminal = parent.terminal();
        MeterFileDraft meters;
        try (Table table = inputs.openTable(file)) {
            meters = new MeterFileDraft(table, inputs.grid(), new SetupResolver(inputs)::modelSetup, terminal::warn);
        }
        meters.write(out);
        Consumer<String> print = format == OutputFormat.JSONL ? terminal::note : terminal::result;
        meters.account().forEach(print);
        print.accept("Meter file: " + out);
    }

    /** An inspection is always for {@code vigil}, whatever detector a profile names. */
    private static Setup setup(InputFiles inputs, List<Channel> channels, Supplier<OptionalDouble> rowSeconds) {
        SetupResolver resolver = new SetupResolver(inputs);
        DetectorFactory vigil = Detectors.named(Detectors.DEFAULT);
        Setup setup =
                resolver.withDetectorSettings(resolver.modelSetup(channels), vigil, inputs.rowSeconds(rowSeconds));
        Detectors.requireKnownParameters(vigil, setup);
        return setup;
    }
}
