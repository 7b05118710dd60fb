package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridvigil.io.config.FalseAlarmPeriod;
import org.gridvigil.io.config.MonitorConfig;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that set a detector's thresholds. */
final class DetectorOptions {
    @Option(
            names = "--false-alarm",
            paramLabel = "PERIOD",
            description =
                    "Least mean time between false alarms: intervals (15000) or a duration (30d). Default: the longer of 1,000,000 intervals and 30 days for vigil; 15,000 for the others.")
    private @Nullable String falseAlarm;

    @Option(
            names = "--param",
            paramLabel = "NAME=VALUE",
            description =
                    "A detector's own setting. The paper's: h, phi, chi, gamma, jam-variance, window, bins. For vigil, gamma is the smallest bias that matters, per unit.")
    private Map<String, Double> parameters = new LinkedHashMap<>();

    @Option(
            names = "--profile",
            paramLabel = "FILE.json",
            description =
                    "A profile from calibrate. It also sets the detector, model, samples and process sigma, where no option does.")
    private @Nullable Path profileFile;

    MonitorConfig.Builder addTo(MonitorConfig.Builder builder) {
        Optional.ofNullable(falseAlarm).map(FalseAlarmPeriod::parse).ifPresent(builder::falseAlarmPeriod);
        parameters.forEach(builder::parameter);
        Optional.ofNullable(profileFile).ifPresent(builder::profile);
        return builder;
    }

    /** Returns the files that these options name, which no output may overwrite. */
    Stream<Path> inputs() {
        return Stream.ofNullable(profileFile);
    }
}
