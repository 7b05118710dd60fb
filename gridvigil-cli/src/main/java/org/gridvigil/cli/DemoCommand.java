package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.output.FindingText;
import org.gridvigil.io.internal.output.SimulationFiles;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.Timeline;
import org.gridvigil.io.internal.simulation.DemoScenario;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.io.report.Report;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Summary;
import org.gridvigil.simulation.Planted;
import org.gridvigil.simulation.Scenario;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code gridvigil demo}. */
@Command(
        name = "demo",
        description = "Simulates attacks on IEEE 118, detects them, and shows what was found beside what was planted.")
final class DemoCommand implements Callable<Integer> {

    @CommandLine.ParentCommand
    private GridVigil parent;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where the report and the data go. Default: gridvigil-demo.")
    private Path folder = Path.of("gridvigil-demo");

    @Option(names = "--seed", paramLabel = "N", description = "Seed of the noise and the load. Default: 1.")
    private long seed = 1;

    @Override
    public Integer call() {
        Terminal terminal = parent.terminal();
        Scenario scenario = DemoScenario.create();
        Setup setup = scenario.setup();
        terminal.note("Simulating two days of IEEE 118 (AC, " + setup.meters().size()
                + " meters, a row every 5 minutes) under attack...");
        Report report = new Report(setup, "a simulation of IEEE 118", Detectors.DEFAULT);
        report.remark("This is a demonstration: the readings and the attacks are simulated.");
        List<Event> events = new ArrayList<>();
        Monitor monitor =
                new Monitor(setup, Detectors.named(Detectors.DEFAULT), Sink.all(List.<Sink>of(events::add, report)));
        Path recording = folder.resolve("measurements.csv");
        SimulationFiles files = new SimulationFiles(recording, setup, Channel.unscaled(setup.meters()));
        List<SimulationFiles.Span> planted = new ArrayList<>();
        files.writeMeters();
        files.write(scenario.start(seed), DemoScenario.STEPS, Timeline.SYNTHETIC::time, monitor::accept, planted::add);
        Summary summary = monitor.finish();
        report.write(folder.resolve("report.html"));

        compare(planted, events, setup);
        terminal.result(FindingText.summary(summary));
        terminal.result("Report: " + folder.resolve("report.html"));
        terminal.result(
                "The same from files: gridvigil detect " + recording + " --grid ieee118 --meters " + files.meters());
        return GridVigil.FINISHED;
    }

    /** Prints each incident beside the attacks that overlap it in time, and then the attacks that were missed. */
    private void compare(List<SimulationFiles.Span> planted, List<Event> events, Setup setup) {
        List<SimulationFiles.Span> missed = new ArrayList<>(planted);
        for (Event alarm : events.stream()
                .filter(event -> event.type() == Event.Type.ALARM)
                .toList()) {
            Event last = events.stream()
                    .filter(event -> event.incident() == alarm.incident())
                    .reduce(alarm, (earlier, later) -> later);
            List<SimulationFiles.Span> truth = planted.stream()
                    .filter(span -> span.first() <= last.step() && span.last() >= alarm.step())
                    .toList();
            missed.removeAll(truth);
            Terminal terminal = parent.terminal();
            terminal.result("Incident " + alarm.incident() + ": " + FindingText.headline(last.finding()));
            row("", "found", "planted");
            row(
                    "when",
                    "since step " + last.finding().since() + "; alarm at " + alarm.step()
                            + (last.type() == Event.Type.CLEAR ? "; cleared at " + last.step() : ""),
                    truth.stream()
                            .map(span -> "steps " + span.first() + " to " + span.last())
                            .findFirst()
                            .orElse("nothing"));
            for (Meter meter : setup.meters()) {
                Optional<String> found = last.finding().meters().stream()
                        .filter(accused -> accused.meter().equals(meter))
                        .map(FindingText::effect)
                        .findFirst();
                Optional<String> done = truth.stream()
                        .map(SimulationFiles.Span::planted)
                        .filter(one -> one.id().equals(meter.id()))
                        .map(one -> sizes(one, meter))
                        .findFirst();
                if (found.isPresent() || done.isPresent()) {
                    row(meter.id(), found.orElse("nothing"), done.orElse("nothing"));
                }
            }
            terminal.result("");
        }
        missed.forEach(span -> parent.terminal()
                .result("Missed: the attack on " + span.planted().id() + " from step " + span.first() + "."));
    }

    private static String sizes(Planted planted, Meter meter) {
        String unit = " " + meter.unit().symbol();
        return Stream.of(
                        planted.bias() == 0
                                ? ""
                                : (planted.bias() > 0 ? "+" : "") + Text.number(planted.bias(), 3) + unit,
                        planted.variance() == 0 ? "" : "noise " + Text.number(Math.sqrt(planted.variance()), 3) + unit)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
    }

    private void row(String label, String found, String planted) {
        parent.terminal().result(String.format(Locale.ROOT, "  %-9s %-56s %s", label, found, planted));
    }
}
