package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.evaluation.Calibrator;
import org.gridvigil.evaluation.MeasuredPeriod;
import org.gridvigil.evaluation.Profile;
import org.gridvigil.io.internal.config.InputFiles;
import org.gridvigil.io.internal.config.SetupResolver;
import org.gridvigil.io.internal.output.MeasurementText;
import org.gridvigil.io.internal.output.WorklistText;
import org.gridvigil.io.internal.run.History;
import org.gridvigil.io.internal.simulation.SimulatedLoad;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.io.profile.ProfileFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gridvigil calibrate}. */
@Command(
        name = "calibrate",
        description =
                "Sets a detector's thresholds for a false-alarm period by simulation, or learns the meters from a history, and saves a profile.")
final class CalibrateCommand implements Callable<Integer> {

    @CommandLine.ParentCommand
    private GridVigil parent;

    @Parameters(
            arity = "0..1",
            paramLabel = "HISTORY",
            description = "An attack-free recording, from which vigil learns the meters and the grid model's errors.")
    private @Nullable Path history;

    @Mixin
    private GridOptions gridOptions;

    @Mixin
    private DetectorChoice detectorChoice;

    @Option(
            names = "--alarms",
            paramLabel = "N",
            description =
                    "False alarms to simulate; the period is then known to 1 part in the root of N. Default: 600.")
    private int alarms = 600;

    @Mixin
    private ScenarioOptions scenarioOptions;

    @Mixin
    private ThreadOptions threadOptions;

    @Option(names = "--out", required = true, paramLabel = "PROFILE.json", description = "The profile, for --profile.")
    private Path out = Path.of("");

    @Option(
            names = "--strict",
            description = "Writes no profile, and exits with status 2, if the check on the history fails.")
    private boolean strict;

    @Option(
            names = "--exclude",
            paramLabel = "FROM..TO",
            description = "Rows of the history, such as 230..290, or times, that nothing is learned from. May repeat.")
    private List<String> excluded = new ArrayList<>();

    @Override
    public Integer call() {
        if (history == null && !excluded.isEmpty()) {
            throw new BadInputException("--exclude leaves rows out of a history, and none is given. Name one.");
        }
        InputFiles inputs =
                new InputFiles(detectorChoice.addTo(gridOptions.builder()).build(), parent.terminal()::warn);
        DetectorFactory detector = new SetupResolver(inputs).detector();
        inputs.requireProfileSuitsSimulation();
        OutputFiles.check(
                Stream.of(gridOptions.inputs().stream(), scenarioOptions.inputs(), Stream.ofNullable(history))
                        .flatMap(Function.identity())
                        .toList(),
                List.of(out));
        Profile profile = history == null ? simulate(inputs, detector) : learn(History.read(history, inputs, excluded));
        if (strict && profile.calibration().checkFailed()) {
            profile.calibration().remarks().forEach(parent.terminal()::result);
            throw new BadInputException(history + ": the check on this history failed, so " + out
                    + " was not written. Leave out the attack or the fault with --exclude, or leave out --strict.");
        }
        ProfileFile.write(out, profile);
        profile.calibration().remarks().forEach(parent.terminal()::result);
        parent.terminal().result("Profile: " + out);
        return GridVigil.FINISHED;
    }

    private Profile simulate(InputFiles inputs, DetectorFactory detector) {
        Terminal terminal = parent.terminal();
        SetupResolver resolver = new SetupResolver(inputs);
        SimulatedLoad load = scenarioOptions.load(inputs);
        Setup modelled = resolver.modelSetup(inputs.channels());
        Setup setup = resolver.withDetectorSettings(modelled, detector, load.rowSeconds(modelled));
        Calibration calibration;
        try (SimulationThreads threads = threadOptions.start(terminal)) {
            calibration = new Calibrator(threads.workers(), scenarioOptions.seed(), alarms)
                    .calibrate(load.scenario(setup), detector, setup);
        }
        double period = setup.falseAlarmPeriod().orElseThrow();
        terminal.result(detector.name() + " for a false-alarm period of " + Text.whole(period) + " intervals: "
                + MeasurementText.settings(calibration.parameters()));
        terminal.result("Measured period: " + MeasurementText.period(calibration.measured()));
        return new Profile(detector.name(), Profile.Subject.of(setup), period, calibration);
    }

    private Profile learn(History recorded) {
        Terminal terminal = parent.terminal();
        terminal.note("Learning from " + Text.count(recorded.rowCount(), "row")
                + (recorded.excludedRows() == 0 ? "" : ", less " + Text.count(recorded.excludedRows(), "excluded row"))
                + "...");
        Profile profile = recorded.learn();
        MeasurementText.baseline(
                        recorded.setup(), profile.calibration().baseline().orElseThrow())
                .forEach(terminal::result);
        WorklistText.lines(profile.calibration().worklist()).forEach(terminal::result);
        MeasuredPeriod check = profile.calibration().measured();
        terminal.result("Check on the held-out last " + Text.count(check.steps(), "step") + ": "
                + (check.alarms() == 0 ? "no alarm." : Text.count(check.alarms(), "alarm") + "."));
        return profile;
    }
}
