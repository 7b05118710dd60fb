package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.evaluation.Profile;
import org.gridvigil.io.grid.Paper14;
import org.gridvigil.io.profile.ProfileFile;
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
            description =
                    "A detector's own setting. The paper's: h, phi, chi, gamma, jam-variance, window, bins. For vigil, gamma is the smallest bias that matters, per unit.")
    private Map<String, Double> parameters = new LinkedHashMap<>();

    private List<DetectorFactory> peers = List.of();

    /** Names detectors that run side by side, so that a setting which only some of them have is no mistake. */
    void shareAmong(List<DetectorFactory> detectors) {
        peers = List.copyOf(detectors);
    }

    private Map<String, Double> parametersOf(DetectorFactory detector) {
        Map<String, Double> own = new LinkedHashMap<>(parameters);
        own.keySet()
                .removeIf(name -> !detector.parameters().contains(name)
                        && peers.stream().anyMatch(peer -> peer.parameters().contains(name)));
        return own;
    }

    @Option(
            names = "--profile",
            paramLabel = "FILE.json",
            description =
                    "A profile from calibrate. It also sets the detector, model, samples and process sigma, where no option does.")
    private @Nullable Path profileFile;

    private @Nullable Profile loaded;

    Optional<Profile> profile() {
        if (loaded == null && profileFile != null) {
            loaded = ProfileFile.read(profileFile);
        }
        return Optional.ofNullable(loaded);
    }

    /** Refuses a profile that was learned from real meters, whose errors a simulation does not have. */
    void requireNoHistory() {
        if (profile().flatMap(profile -> profile.calibration().baseline()).isPresent()) {
            throw new BadInputException(
                    profileFile
                            + ": this profile was learned from a history, and suits only the real meters. Leave out --profile here.");
        }
    }

    Stream<Path> inputs() {
        return Stream.ofNullable(profileFile);
    }

    /** Returns the detector of this name, or else the profile's, or else the default. */
    DetectorFactory detector(@Nullable String name) {
        return Detectors.named(
                name != null ? name : profile().map(Profile::detector).orElse(Detectors.DEFAULT));
    }

    /** Returns the set-up with the period and the settings that the user gave, a profile's included. */
    Setup apply(Setup setup, DetectorFactory detector, OptionalDouble rowSeconds) {
        OptionalDouble intervalSeconds =
                rowSeconds.stream().map(seconds -> seconds * setup.samples()).findFirst();
        double usual = detector.name().equals(Detectors.DEFAULT)
                ? FalseAlarm.usual(intervalSeconds)
                : Paper14.FALSE_ALARM_PERIOD;
        double period = falseAlarm != null
                ? FalseAlarm.parse(falseAlarm).intervals(intervalSeconds)
                : profile()
                        .map(Profile::falseAlarmPeriod)
                        .orElse(setup.falseAlarmPeriod().orElse(usual));
        Setup asked = setup.toBuilder()
                .falseAlarmPeriod(period)
                .parameters(parametersOf(detector))
                .build();
        try {
            return profile()
                    .map(profile -> profile.applyTo(asked, detector, period))
                    .orElse(asked);
        } catch (BadInputException e) {
            throw e.at(String.valueOf(profileFile));
        }
    }

    /** Returns a set-up that has the detector's threshold, finding it by simulation if nothing else has set it. */
    static Setup withThreshold(
            Setup setup, DetectorFactory detector, Supplier<Calibration> calibrate, Consumer<String> warnings) {
        if (!detector.needsCalibration() || setup.parameters().containsKey(detector.threshold())) {
            return setup;
        }
        Calibration calibration = calibrate.get();
        calibration.remarks().forEach(warnings);
        return setup.toBuilder().parameters(calibration.parameters()).build();
    }
}
