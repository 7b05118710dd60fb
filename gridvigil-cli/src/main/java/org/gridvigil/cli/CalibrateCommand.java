package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.evaluation.Calibrator;
import org.gridvigil.evaluation.HistoryCalibrator;
import org.gridvigil.evaluation.MeasuredPeriod;
import org.gridvigil.evaluation.Profile;
import org.gridvigil.io.internal.output.MeasurementText;
import org.gridvigil.io.internal.recording.Columns;
import org.gridvigil.io.internal.recording.Recording;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.io.profile.ProfileFile;
import org.gridvigil.monitor.Detectors;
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
    /** A history is held in memory, at about 24 bytes a reading. */
    private static final long MAX_READINGS = 20_000_000;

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

    @Override
    public Integer call() {
        DetectorFactory detector = detectorChoice.detector();
        detectorChoice.options().requireNoHistory();
        Outputs.check(
                Stream.of(gridOptions.inputs().stream(), scenarioOptions.inputs(), Stream.ofNullable(history))
                        .flatMap(Function.identity())
                        .toList(),
                List.of(out));
        Profile profile = history == null ? simulate(detector) : learn(history, detector);
        ProfileFile.write(out, profile);
        profile.calibration().remarks().forEach(parent.terminal()::result);
        parent.terminal().result("Profile: " + out);
        return GridVigil.FINISHED;
    }

    private Profile simulate(DetectorFactory detector) {
        Terminal terminal = parent.terminal();
        Setup watched = gridOptions.setup(
                gridOptions.channels(terminal::warn), detectorChoice.options().profile(), terminal::warn);
        Setup setup =
                detectorChoice.options().apply(watched, detector, scenarioOptions.rowSeconds(watched, gridOptions));
        Calibration calibration;
        try (Pool pool = threadOptions.pool(terminal)) {
            calibration = new Calibrator(pool.workers(), scenarioOptions.seed(), alarms)
                    .calibrate(scenarioOptions.clean(setup), detector, setup);
        }
        double period = setup.falseAlarmPeriod().orElseThrow();
        terminal.result(detector.name() + " for a false-alarm period of " + Text.whole(period) + " intervals: "
                + MeasurementText.settings(calibration.parameters()));
        terminal.result("Measured period: " + MeasurementText.period(calibration.measured()));
        return new Profile(detector.name(), Profile.Subject.of(setup), period, calibration);
    }

    private Profile learn(Path file, DetectorFactory detector) {
        Terminal terminal = parent.terminal();
        if (!detector.name().equals(Detectors.DEFAULT)) {
            throw new BadInputException(
                    detector.name()
                            + " assumes white Gaussian noise, and cannot learn from a history. Use --detector vigil, or leave out the history to calibrate by simulation.");
        }
        LatestRows kept;
        Setup setup;
        try (Table table = gridOptions.open(file, terminal::warn)) {
            Columns columns = gridOptions.columns(table, terminal::warn);
            Recording recording = new Recording(table, columns, terminal::warn);
            setup = detectorChoice
                    .options()
                    .apply(
                            gridOptions.setup(
                                    columns.channels(), detectorChoice.options().profile(), terminal::warn),
                            detector,
                            gridOptions.spacing(recording::spacing));
            Detectors.requireKnownParameters(detector, setup);
            long most = MAX_READINGS / setup.meters().size();
            Hints hints = new Hints(setup, columns.channels(), gridOptions, terminal::warn);
            kept = new LatestRows(most, hints);
            recording.forEach(kept);
            hints.finish();
            if (kept.isCut()) {
                terminal.warn(file + ": learning from the last " + Text.count(most, "row")
                        + " only, and counting rows from there.");
            }
        }
        List<double[]> rows = kept.rows();
        terminal.note("Learning from " + Text.count(rows.size(), "row") + "...");
        try {
            Calibration calibration = HistoryCalibrator.calibrate(setup, rows, kept.gaps());
            MeasurementText.baseline(setup, calibration.baseline().orElseThrow())
                    .forEach(terminal::result);
            MeasuredPeriod check = calibration.measured();
            terminal.result("Check on the held-out last " + Text.count(check.steps(), "step") + ": "
                    + (check.alarms() == 0 ? "no alarm." : Text.count(check.alarms(), "alarm") + "."));
            return new Profile(
                    detector.name(),
                    Profile.Subject.of(setup),
                    setup.falseAlarmPeriod().orElseThrow(),
                    calibration);
        } catch (BadInputException e) {
            throw e.at(file.toString());
        }
    }
}
