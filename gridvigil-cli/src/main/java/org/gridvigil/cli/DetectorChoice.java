package org.gridvigil.cli;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.evaluation.Calibrator;
import org.gridvigil.io.internal.output.MeasurementText;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.simulation.Scenario;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** One detector and its thresholds, for the commands that watch readings. */
final class DetectorChoice {
    private static final int CALIBRATION_ALARMS = 200;

    @Option(
            names = "--detector",
            paramLabel = "NAME",
            completionCandidates = DetectorNames.class,
            description = "One of ${COMPLETION-CANDIDATES}. Default: vigil.")
    private @Nullable String name;

    @Mixin
    private DetectorOptions options;

    DetectorOptions options() {
        return options;
    }

    DetectorFactory detector() {
        return options.detector(name);
    }

    /** Returns the whole set-up for these meters. {@code spacing} gives the seconds between rows, if the data say. */
    Setup setup(
            GridOptions grid,
            List<Channel> channels,
            Supplier<OptionalDouble> spacing,
            Terminal terminal,
            Consumer<String> warnings) {
        return setup(grid, channels, spacing, asked -> calibrate(asked, terminal), warnings);
    }

    /** The same, with the caller's own way to a threshold that nothing has set. */
    Setup setup(
            GridOptions grid,
            List<Channel> channels,
            Supplier<OptionalDouble> spacing,
            Function<Setup, Calibration> calibrate,
            Consumer<String> warnings) {
        Setup watched = grid.setup(channels, options.profile(), warnings);
        GridOptions.checkCoverage(watched, warnings);
        Setup asked = options.apply(watched, detector(), grid.spacing(spacing));
        return DetectorOptions.withThreshold(asked, detector(), () -> calibrate.apply(asked), warnings);
    }

    Calibration calibrate(Setup setup, Terminal terminal) {
        try (Pool pool = new Pool(terminal, Pool.ALL_CORES)) {
            Calibration calibration = new Calibrator(pool.workers(), 1, CALIBRATION_ALARMS)
                    .calibrate(Scenario.of(setup), detector(), setup);
            pool.note(MeasurementText.settings(calibration.parameters()) + " gave a period of "
                    + MeasurementText.period(calibration.measured())
                    + ". A profile from 'gridvigil calibrate' saves this wait.");
            return calibration;
        }
    }
}
