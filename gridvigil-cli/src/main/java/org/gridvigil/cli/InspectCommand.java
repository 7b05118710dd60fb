package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.output.Inspection;
import org.gridvigil.io.output.JsonLines;
import org.gridvigil.io.recording.Channel;
import org.gridvigil.io.recording.Columns;
import org.gridvigil.io.recording.Recording;
import org.gridvigil.io.table.Table;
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

    @Override
    public Integer call() {
        Terminal terminal = parent.terminal();
        Limits.require("--delay", delay, 0, 1_000_000);
        Limits.require("--suggest", suggestions, 0, 100);
        Setup setup;
        if (file == null) {
            setup = setup(gridOptions.channels(terminal::warn), OptionalDouble::empty);
        } else {
            try (Table table = gridOptions.open(file, terminal::warn)) {
                Columns columns = gridOptions.columns(table, terminal::warn);
                setup = setup(columns.channels(), new Recording(table, columns, terminal::warn)::spacing);
            }
        }
        Inspection inspection = new Inspection(setup, delay, suggestions);
        if (format == Format.JSONL) {
            new JsonLines(terminal.out()).write(inspection.json());
        } else {
            inspection.text(all).forEach(terminal::result);
        }
        return GridVigil.FINISHED;
    }

    private Setup setup(List<Channel> channels, Supplier<OptionalDouble> spacing) {
        Setup watched = gridOptions.setup(channels, detectorOptions.profile(), parent.terminal()::warn);
        DetectorFactory vigil = Detectors.named(Detectors.DEFAULT);
        Setup setup = detectorOptions.apply(watched, vigil, gridOptions.spacing(spacing));
        Detectors.requireKnownParameters(vigil, setup);
        return setup;
    }
}
