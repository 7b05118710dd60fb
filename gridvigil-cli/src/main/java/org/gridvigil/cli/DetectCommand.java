package org.gridvigil.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.JsonLines;
import org.gridvigil.io.internal.output.StatesFile;
import org.gridvigil.io.internal.output.TextEvents;
import org.gridvigil.io.internal.output.TraceFile;
import org.gridvigil.io.internal.recording.Columns;
import org.gridvigil.io.internal.recording.ReadAhead;
import org.gridvigil.io.internal.recording.Recording;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.report.Report;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Summary;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gridvigil detect}. */
@Command(name = "detect", description = "Watches a recording, and reports each incident from alarm to clear.")
final class DetectCommand implements Callable<Integer> {

    @CommandLine.ParentCommand
    private GridVigil parent;

    @Parameters(
            paramLabel = "FILE",
            description = "Measurements as CSV, gzip, xlsx, pcap, pcapng or raw C37.118, or - for standard input.")
    private String file;

    @Mixin
    private GridOptions gridOptions;

    @Mixin
    private DetectorChoice detectorChoice;

    @Option(names = "--format", paramLabel = "FORMAT", description = "text or jsonl. Default: text.")
    private Format format = Format.TEXT;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Writes a report that needs no other file.")
    private @Nullable Path reportFile;

    @Option(names = "--states", paramLabel = "FILE.csv", description = "Writes the recovered state of every step.")
    private @Nullable Path statesFile;

    @Option(names = "--trace", paramLabel = "FILE.csv", description = "Writes each test's statistic for every step.")
    private @Nullable Path traceFile;

    @Option(names = "--fail-on-alarm", description = "Exits with status 3 if there was an incident.")
    private boolean failOnAlarm;

    private final List<String> warnings = new CopyOnWriteArrayList<>();

    @Override
    public Integer call() {
        DetectorFactory detector = detectorChoice.detector();
        Outputs.check(
                Stream.of(
                                Stream.of(Path.of(file)),
                                gridOptions.inputs().stream(),
                                detectorChoice.options().inputs())
                        .flatMap(Function.identity())
                        .toList(),
                Stream.of(reportFile, statesFile, traceFile)
                        .filter(Objects::nonNull)
                        .toList());
        gridOptions.grid(this::warn);
        try (Table table = gridOptions.open(file, parent.terminal().in(), this::warn)) {
            Columns columns = gridOptions.columns(table, this::warn);
            Recording recording = new Recording(table, columns, this::warn);
            Setup setup = detectorChoice.setup(
                    gridOptions, columns.channels(), recording::spacing, parent.terminal(), this::warn);
            Summary summary = watch(
                    setup,
                    detector,
                    recording,
                    new Hints(setup, columns.channels(), gridOptions, this::warn),
                    String.valueOf(
                            Path.of(file.equals("-") ? table.name() : file).getFileName()));
            return failOnAlarm && summary.incidents() > 0 ? GridVigil.INCIDENT : GridVigil.FINISHED;
        }
    }

    private void warn(String warning) {
        warnings.add(warning);
        parent.terminal().warn(warning);
    }

    private Summary watch(Setup setup, DetectorFactory detector, Recording recording, Hints hints, String source) {
        PrintWriter out = parent.terminal().out();
        Sink events = format == Format.JSONL ? new JsonLines(out) : new TextEvents(out);
        Report report = reportFile == null ? null : new Report(setup, source, detector.name());
        StatesFile states = statesFile == null ? null : new StatesFile(statesFile, setup);
        TraceFile trace = traceFile == null ? null : new TraceFile(traceFile);
        Monitor monitor = new Monitor(
                setup,
                detector,
                Sink.all(Stream.of(
                                events,
                                parent.terminal().advisor(),
                                states,
                                trace,
                                report,
                                parent.terminal().outputGuard())
                        .filter(Objects::nonNull)
                        .toList()));
        return new Watching(monitor, hints, ending -> {
                    try (states;
                            trace) {
                        if (report != null && reportFile != null && monitor.steps() > 0) {
                            Stream.concat(warnings.stream(), ending.stream()).forEach(report::remark);
                            report.write(reportFile);
                        }
                    }
                })
                .watch(
                        Files.isRegularFile(Path.of(file))
                                ? rows -> ReadAhead.forEach(recording, rows)
                                : recording::forEach);
    }
}
