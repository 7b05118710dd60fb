package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.evaluation.Calibrator;
import org.gridvigil.evaluation.Profile;
import org.gridvigil.io.Text;
import org.gridvigil.io.output.Figures;
import org.gridvigil.io.profile.ProfileFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code gridvigil calibrate}. */
@Command(
        name = "calibrate",
        description = "Sets a detector's thresholds for a false-alarm period, and saves them as a profile.")
final class CalibrateCommand implements Callable<Integer> {
    @CommandLine.ParentCommand
    private GridVigil parent;

    @Mixin
    private GridOptions gridOptions;

    @Option(
            names = "--detector",
            paramLabel = "NAME",
            completionCandidates = DetectorNames.class,
            description = "One of ${COMPLETION-CANDIDATES}. Default: vigil.")
    private @Nullable String detectorName;

    @Mixin
    private DetectorOptions detectorOptions;

    @Option(
            names = "--alarms",
            paramLabel = "N",
            description =
                    "False alarms to simulate; the period is then known to 1 part in the root of N. Default: 600.")
    private int alarms = 600;

    @Mixin
    private ScenarioOptions scenarioOptions;

    @Option(names = "--threads", paramLabel = "N", description = "Default: all cores. Results do not depend on it.")
    private int threads = Pool.ALL_CORES;

    @Option(names = "--out", required = true, paramLabel = "PROFILE.json", description = "The profile, for --profile.")
    private Path out = Path.of("");

    @Override
    public Integer call() {
        Terminal terminal = parent.terminal();
        DetectorFactory detector = detectorOptions.detector(detectorName);
        Outputs.check(
                Stream.concat(gridOptions.inputs().stream(), scenarioOptions.inputs())
                        .toList(),
                List.of(out));
        Setup watched =
                gridOptions.setup(gridOptions.channels(terminal::warn), detectorOptions.profile(), terminal::warn);
        Setup setup = detectorOptions.apply(watched, detector, scenarioOptions.rowSeconds(watched, gridOptions));
        Calibration calibration;
        try (Pool pool = new Pool(terminal, threads)) {
            calibration = new Calibrator(pool.workers(), scenarioOptions.seed(), alarms)
                    .calibrate(scenarioOptions.clean(setup), detector, setup);
        }
        double period = setup.falseAlarmPeriod().orElseThrow();
        ProfileFile.write(out, new Profile(detector.name(), Profile.Subject.of(setup), period, calibration));
        terminal.result(detector.name() + " for a false-alarm period of " + Text.whole(period) + " intervals: "
                + Figures.settings(calibration.parameters()));
        terminal.result("Measured period: " + Figures.period(calibration.measured()));
        calibration.remarks().forEach(terminal::result);
        terminal.result("Profile: " + out);
        return GridVigil.FINISHED;
    }
}
