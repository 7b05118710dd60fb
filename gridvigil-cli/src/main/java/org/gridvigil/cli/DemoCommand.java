package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.output.DemoStory;
import org.gridvigil.io.internal.output.FindingText;
import org.gridvigil.io.internal.output.SimulationFiles;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.simulation.DemoScenario;
import org.gridvigil.io.report.Report;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Summary;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;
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

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Seed of the noise, the load and the routine events. Default: 1.")
    private long seed = 1;

    @Override
    public Integer call() {
        Terminal terminal = parent.terminal();
        Scenario scenario = DemoScenario.operated();
        Setup setup = scenario.setup();
        terminal.note("Simulating six hours of IEEE 118 (AC, " + setup.meters().size()
                + " meters, a scan a minute) under attack, while taps move, breakers lag and RTUs fail...");
        Report report = new Report(setup, "a simulation of IEEE 118", Detectors.DEFAULT);
        report.remark("This is a demonstration: the readings and the attacks are simulated. So are"
                + " deadbands, moving taps and shunts, a lagging breaker, spikes and a silent RTU. A test"
                + " that fires for a routine event opens no incident.");
        DemoStory story = new DemoStory(setup);
        Monitor monitor = new Monitor(setup, Detectors.named(Detectors.DEFAULT), Sink.all(List.of(story, report)));
        Path recording = folder.resolve("measurements.csv");
        SimulationFiles files = new SimulationFiles(recording, setup, Channel.unscaled(setup.meters()));
        files.writeMeters();
        Simulation simulation = scenario.start(seed);
        files.write(
                simulation,
                DemoScenario.OPERATED_STEPS,
                DemoScenario.OPERATED_TIMES::time,
                monitor::accept,
                story::addAttack,
                step -> story.addEvents(step, simulation.events()));
        Summary summary = monitor.finish();
        report.write(folder.resolve("report.html"));

        story.lines().forEach(terminal::result);
        terminal.result(FindingText.summary(summary));
        terminal.result("Report: " + folder.resolve("report.html"));
        terminal.result(
                "The same from files: gridvigil detect " + recording + " --grid ieee118 --meters " + files.meters());
        return GridVigil.FINISHED;
    }
}
