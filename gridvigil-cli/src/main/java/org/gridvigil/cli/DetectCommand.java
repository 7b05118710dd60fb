package org.gridvigil.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.JsonLines;
import org.gridvigil.io.internal.config.InputFiles;
import org.gridvigil.io.internal.config.SetupResolver;
import org.gridvigil.io.internal.output.AdviceWarnings;
import org.gridvigil.io.internal.output.NoticeFile;
import org.gridvigil.io.internal.output.StatesFile;
import org.gridvigil.io.internal.output.TextEvents;
import org.gridvigil.io.internal.output.TraceFile;
import org.gridvigil.io.internal.recording.OpenRecording;
import org.gridvigil.io.internal.run.LearningPeriod;
import org.gridvigil.io.internal.run.RecordingRun;
import org.gridvigil.io.internal.run.StartLearning;
import org.gridvigil.io.internal.run.UnitWarnings;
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

    @Mixin
    private LearnOption learnOption;

    @Option(names = "--format", paramLabel = "FORMAT", description = "text or jsonl. Default: text.")
    private OutputFormat format = OutputFormat.TEXT;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Writes a report that needs no other file.")
    private @Nullable Path reportFile;

    @Option(names = "--states", paramLabel = "FILE.csv", description = "Writes the recovered state of every step.")
    private @Nullable Path statesFile;

    @Option(names = "--trace", paramLabel = "FILE.csv", description = "Writes each test's statistic for every step.")
    private @Nullable Path traceFile;

    @Option(
            names = "--notices",
            paramLabel = "FILE.jsonl",
            description = "Writes every routine thing that is no incident, such as a tap that moves by a step.")
    private @Nullable Path noticesFile;

    @Option(names = "--fail-on-alarm", description = "Exits with status 3 if there was an incident.")
    private boolean failOnAlarm;

    /** The warnings so far, for the report. They come from several threads. */
    private final List<String> warnings = new CopyOnWriteArrayList<>();

    @Override
    public Integer call() {
        InputFiles inputs =
                new InputFiles(detectorChoice.addTo(gridOptions.builder()).build(), this::warn);
        Optional<LearningPeriod> period = learnOption.period(inputs.config());
        SetupResolver resolver = new SetupResolver(inputs);
        DetectorFactory detector = resolver.detector();
        OutputFiles.check(
                Stream.of(Stream.of(Path.of(file)), gridOptions.inputs().stream(), detectorChoice.inputs())
                        .flatMap(Function.identity())
                        .toList(),
                Stream.of(reportFile, statesFile, traceFile, noticesFile)
                        .filter(Objects::nonNull)
                        .toList());
        try (OpenRecording recording = file.equals("-")
                ? inputs.openRecording(
                        Terminal.STANDARD_INPUT, parent.terminal().in())
                : inputs.openRecording(Path.of(file))) {
            Setup setup = resolver.resolve(
                    recording.channels(), recording::rowSeconds, SimulationThreads.thresholdSearch(parent.terminal()));
            UnitWarnings unitWarnings = new UnitWarnings(setup, recording.channels(), inputs);
            List<StartLearning.Row> first = List.of();
            if (period.isPresent()) {
                StartLearning learning = new StartLearning(
                        period.get(),
                        inputs,
                        detector,
                        setup,
                        recording.channels(),
                        recording.table().timeUnit(),
                        inputs.config().rowsPerSecond());
                learning.readFrom(recording.recording());
                setup = learning.setupWith(learning.learn(parent.terminal()::note));
                first = learning.rows();
            }
            Summary summary = watch(recording, first, setup, detector, unitWarnings);
            return failOnAlarm && summary.incidents() > 0 ? GridVigil.INCIDENT : GridVigil.FINISHED;
        }
    }

    private void warn(String warning) {
        warnings.add(warning);
        parent.terminal().warn(warning);
    }

    private Summary watch(
            OpenRecording recording,
            List<StartLearning.Row> first,
            Setup setup,
            DetectorFactory detector,
            UnitWarnings unitWarnings) {
        String source = file.equals("-")
                ? recording.table().name()
                : String.valueOf(Path.of(file).getFileName());
        PrintWriter out = parent.terminal().out();
        Sink events = format == OutputFormat.JSONL ? new JsonLines(out) : new TextEvents(out);
        Report report = reportFile == null ? null : new Report(setup, source, detector.name());
        StatesFile states = statesFile == null ? null : new StatesFile(statesFile, setup);
        TraceFile trace = traceFile == null ? null : new TraceFile(traceFile);
        NoticeFile notices = noticesFile == null ? null : new NoticeFile(noticesFile);
        Monitor monitor = new Monitor(
                setup,
                detector,
                Sink.all(Stream.of(
                                events,
                                new AdviceWarnings(parent.terminal()::warn),
                                states,
                                trace,
                                notices,
                                report,
                                parent.terminal().outputGuard())
                        .filter(Objects::nonNull)
                        .toList()));
        RecordingRun run = new RecordingRun(recording, monitor, unitWarnings, earlyEnd -> {
            try (states;
                    trace;
                    notices) {
                if (report != null && reportFile != null && monitor.steps() > 0) {
                    Stream.concat(warnings.stream(), earlyEnd.stream()).forEach(report::remark);
                    report.write(reportFile);
                }
            }
        });
        // On Ctrl-C or SIGTERM, the output files are still completed.
        Runtime.getRuntime().addShutdownHook(new Thread(run::interrupt));
        return run.watch(first);
    }
}
