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
import org.gridvigil.io.internal.guess.MeterFileDraft;
import org.gridvigil.io.internal.output.Inspection;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.Columns;
import org.gridvigil.io.internal.recording.FirstRows;
import org.gridvigil.io.internal.recording.Recording;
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
    private Format format = Format.TEXT;

    @Option(
            names = "--write-meters",
            paramLabel = "OUT.csv",
            description =
                    "Guesses a meter file for the recording from its column names and first rows, and does nothing else.")
    private @Nullable Path startingMeters;

    @Override
    public Integer call() {
        Terminal terminal = parent.terminal();
        Limits.require("--delay", delay, 0, 1_000_000);
        Limits.require("--suggest", suggestions, 0, 100);
        if (startingMeters != null) {
            writeMeters(startingMeters);
            return GridVigil.FINISHED;
        }
        Setup setup;
        if (file == null) {
            setup = setup(gridOptions.channels(terminal::warn), OptionalDouble::empty);
        } else {
            try (Table table = gridOptions.open(file, terminal::warn)) {
                Columns columns = gridOptions.columns(table, terminal::warn);
                Recording recording = new Recording(table, columns, terminal::warn);
                setup = setup(columns.channels(), recording::spacing);
                checkUnits(recording, new Hints(setup, columns.channels(), gridOptions, terminal::warn));
            }
        }
        Inspection inspection = new Inspection(setup, delay, suggestions);
        if (format == Format.JSONL) {
            terminal.result(inspection.json().toString());
        } else {
            inspection.text(all).forEach(terminal::result);
        }
        return GridVigil.FINISHED;
    }

    /** The columns alone are enough to inspect, so rows that cannot be read are no error here. */
    private void checkUnits(Recording recording, Hints hints) {
        try {
            FirstRows.read(recording, hints::add, hints::hasEnough);
        } catch (BadInputException e) {
            parent.terminal().warn("units and signs could not be checked in full. " + e.getMessage());
        }
        hints.finish();
    }

    private void writeMeters(Path out) {
        if (file == null || gridOptions.meterFile().isPresent()) {
            throw new BadInputException(
                    "--write-meters guesses a meter file from a recording. Name the recording, and leave out --meters.");
        }
        Outputs.check(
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
        try (Table table = gridOptions.open(file, terminal::warn)) {
            meters = new MeterFileDraft(
                    table,
                    gridOptions.grid(terminal::warn),
                    channels -> gridOptions.setup(channels, detectorOptions.profile(), terminal::warn),
                    terminal::warn);
        }
        meters.write(out);
        Consumer<String> say = format == Format.JSONL ? terminal::note : terminal::result;
        meters.account().forEach(say);
        say.accept("Meter file: " + out);
    }

    private Setup setup(List<Channel> channels, Supplier<OptionalDouble> spacing) {
        Setup watched = gridOptions.setup(channels, detectorOptions.profile(), parent.terminal()::warn);
        DetectorFactory vigil = Detectors.named(Detectors.DEFAULT);
        Setup setup = detectorOptions.apply(watched, vigil, gridOptions.spacing(spacing));
        Detectors.requireKnownParameters(vigil, setup);
        return setup;
    }
}
