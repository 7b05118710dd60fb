package org.gridvigil.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.grid.Paper14;
import org.gridvigil.monitor.Detectors;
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
            description = "A detector's own setting. The paper's: h, phi, chi, gamma, jam-variance, window, bins.")
    private Map<String, Double> parameters = new LinkedHashMap<>();

    /** Returns the set-up with the period and the settings that the user gave. */
    Setup apply(Setup setup, DetectorFactory detector, OptionalDouble rowSeconds) {
        OptionalDouble intervalSeconds =
                rowSeconds.stream().map(seconds -> seconds * setup.samples()).findFirst();
        double usual = detector.name().equals(Detectors.DEFAULT)
                ? FalseAlarm.usual(intervalSeconds)
                : Paper14.FALSE_ALARM_PERIOD;
        double period = falseAlarm == null
                ? setup.falseAlarmPeriod().orElse(usual)
                : FalseAlarm.parse(falseAlarm).intervals(intervalSeconds);
        return setup.toBuilder().falseAlarmPeriod(period).parameters(parameters).build();
    }
}
