package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.study.Study;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.grid.Paper14;
import org.gridvigil.io.internal.config.InputFiles;
import org.gridvigil.io.internal.config.SetupResolver;
import org.gridvigil.io.internal.study.Charts;
import org.gridvigil.io.internal.study.StudyPage;
import org.gridvigil.monitor.Detectors;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code gridvigil reproduce}. */
@Command(
        name = "reproduce",
        description =
                "Runs every experiment of the paper, on paper14 unless --grid names another, and writes its figures and a page that checks its claims.")
final class ReproduceCommand implements Callable<Integer> {
    @CommandLine.ParentCommand
    private GridVigil parent;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where index.html and the figures go. Default: gridvigil-study.")
    private Path folder = Path.of("gridvigil-study");

    @Option(names = "--quick", description = "Fewer trials: under a minute, with wider error bars.")
    private boolean quick;

    @Mixin
    private GridOptions gridOptions;

    @Option(
            names = "--detector",
            split = ",",
            paramLabel = "NAME",
            description = "More detectors to draw beside the paper's and vigil, such as residual or your own.")
    private List<String> detectorNames = new ArrayList<>();

    @Option(
            names = "--false-alarm",
            paramLabel = "INTERVALS",
            description = "The period at which detectors are compared. Default: 15000.")
    private double period = Paper14.FALSE_ALARM_PERIOD;

    @Mixin
    private ScenarioOptions scenarioOptions;

    @Mixin
    private ThreadOptions threadOptions;

    @Override
    public Integer call() {
        Terminal terminal = parent.terminal();
        MonitorConfig.Builder config = gridOptions.builder();
        if (!gridOptions.namesGrid()) {
            config.grid(Paper14.NAME);
        }
        InputFiles inputs = new InputFiles(config.build(), terminal::warn);
        Path page = folder.resolve(StudyPage.FILE);
        OutputFiles.check(gridOptions.inputs(), List.of(page));
        Charts.requireFonts();
        Setup setup = new SetupResolver(inputs)
                .modelSetup(inputs.channels()).toBuilder()
                        .falseAlarmPeriod(period)
                        .build();
        List<DetectorFactory> extraDetectors =
                detectorNames.stream().map(Detectors::named).toList();
        Study study;
        try (SimulationThreads threads = threadOptions.start(terminal)) {
            study = Study.run(
                    scenarioOptions.load(inputs).scenario(setup),
                    extraDetectors,
                    quick ? Study.Size.QUICK : Study.Size.FULL,
                    threads.workers(),
                    scenarioOptions.seed());
        }
        StudyPage.write(
                folder, study, setup, (quick ? "A quick run" : "A full run") + " with seed " + scenarioOptions.seed());
        study.claims()
                .forEach(claim -> terminal.result(
                        String.format(Locale.ROOT, "%-13s %s", claim.verdict().label(), claim.statement())));
        terminal.result("Figures and evidence: " + page);
        return GridVigil.FINISHED;
    }
}
