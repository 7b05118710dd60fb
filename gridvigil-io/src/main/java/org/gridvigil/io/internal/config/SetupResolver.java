package org.gridvigil.io.internal.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.evaluation.Profile;
import org.gridvigil.inspection.Coverage;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.grid.Paper14;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.wording.internal.Operation;
import org.gridvigil.wording.internal.Setting;

/**
 * Decides the set-up for a list of meters, in three steps: the measurement model, the false-alarm period with the
 * detector's parameters, and the threshold. {@link #resolve} takes all three; commands that simulate or inspect take
 * them one by one. An explicit setting overrides the profile, which overrides the preset of {@code paper14}, which
 * overrides the defaults. Not thread-safe.
 */
public final class SetupResolver {
    /** The default false-alarm period of {@code vigil} is at least this many intervals. */
    private static final double MIN_DEFAULT_INTERVALS = 1e6;

    /** It is also at least 30 days, because a million intervals of a PMU at 60 frames a second are under 5 hours. */
    private static final double MIN_DEFAULT_SECONDS = 30 * 86_400;

    private final InputFiles inputs;
    private final MonitorConfig config;

    public SetupResolver(InputFiles inputs) {
        this.inputs = inputs;
        config = inputs.config();
    }

    /** Returns the default false-alarm period of {@code vigil}, in intervals. */
    public static double defaultFalseAlarmPeriod(OptionalDouble intervalSeconds) {
        return intervalSeconds.isPresent()
                ? Math.max(MIN_DEFAULT_INTERVALS, MIN_DEFAULT_SECONDS / intervalSeconds.getAsDouble())
                : MIN_DEFAULT_INTERVALS;
    }

    /** Returns the configured detector, or else the profile's, or else the default. */
    public DetectorFactory detector() {
        return Detectors.named(config.detector()
                .or(() -> inputs.profile().map(Profile::detector))
                .orElse(Detectors.DEFAULT));
    }

    /**
     * Returns the complete set-up for watching these meters.
     *
     * @param rowSeconds gives the seconds between rows if the data show them, and is not called if a rate is configured
     */
    public Setup resolve(List<Channel> channels, Supplier<OptionalDouble> rowSeconds, ThresholdSearch search) {
        Setup modelled = modelSetup(channels);
        DetectorFactory detector = detector();
        warnOfUnfollowedPositions(modelled, detector);
        // Only vigil observes buses through their zero injections.
        warnOfUnobservedBuses(
                detector.name().equals(Detectors.DEFAULT)
                        ? modelled
                        : modelled.toBuilder().zeroInjections(false).build());
        return withThreshold(
                withDetectorSettings(modelled, detector, inputs.rowSeconds(rowSeconds)),
                detector,
                search,
                inputs.warnings());
    }

    /** Returns a set-up with the grid, the meters and their model, but nothing about a detector yet. */
    public Setup modelSetup(List<Channel> channels) {
        Optional<Profile> profile = inputs.profile();
        List<Meter> meters = Channel.meters(channels);
        Setup.Builder builder =
                inputs.isPaper14() ? Paper14.builder(inputs.grid(), meters) : Setup.builder(inputs.grid(), meters);
        profile.map(Profile::subject).ifPresent(subject -> {
            builder.model(subject.model()).samples(subject.samples());
            subject.processSigma().ifPresent(builder::processSigma);
        });
        config.model().ifPresent(builder::model);
        config.samples().ifPresent(builder::samples);
        config.processSigma().ifPresent(builder::processSigma);
        Setup setup = builder.zeroInjections(config.usesZeroInjections()).build();
        checkMetersSuitModel(setup);
        return setup;
    }

    /** Adds the false-alarm period, the detector's parameters and what the profile has learned. */
    public Setup withDetectorSettings(Setup setup, DetectorFactory detector, OptionalDouble rowSeconds) {
        return withDetectorSettings(setup, detector, rowSeconds, List.of());
    }

    /** Does the same for one of several detectors that are compared. Parameters that only the others have are left out. */
    public Setup withDetectorSettings(
            Setup setup, DetectorFactory detector, OptionalDouble rowSeconds, List<DetectorFactory> compared) {
        Map<String, Double> parameters = new LinkedHashMap<>(config.parameters());
        parameters
                .keySet()
                .removeIf(name -> !detector.parameters().contains(name)
                        && compared.stream()
                                .anyMatch(other -> other.parameters().contains(name)));
        double period = falseAlarmPeriod(setup, detector, rowSeconds);
        Setup requested = setup.toBuilder()
                .falseAlarmPeriod(period)
                .parameters(parameters)
                .build();
        Optional<Profile> profile = inputs.profile();
        try {
            return profile.isPresent()
                    ? profile.get()
                            .applyTo(
                                    requested,
                                    detector,
                                    period,
                                    inputs.basisOf(requested),
                                    message -> inputs.warnings()
                                            .accept(config.profile().orElseThrow() + ": " + message))
                    : requested;
        } catch (BadInputException e) {
            throw e.at(config.profile().orElseThrow().toString());
        }
    }

    /** Adds the detector's threshold, if it needs one and neither a parameter nor the profile has given it. */
    public static Setup withThreshold(
            Setup setup, DetectorFactory detector, ThresholdSearch search, Consumer<String> warnings) {
        if (!detector.needsCalibration() || setup.parameters().containsKey(detector.threshold())) {
            return setup;
        }
        Calibration calibration = search.calibrate(setup, detector);
        calibration.remarks().forEach(warnings);
        return setup.toBuilder().parameters(calibration.parameters()).build();
    }

    private double falseAlarmPeriod(Setup setup, DetectorFactory detector, OptionalDouble rowSeconds) {
        OptionalDouble intervalSeconds =
                rowSeconds.stream().map(seconds -> seconds * setup.samples()).findFirst();
        double byDefault = detector.name().equals(Detectors.DEFAULT)
                ? defaultFalseAlarmPeriod(intervalSeconds)
                : Paper14.FALSE_ALARM_PERIOD;
        return config.falseAlarmPeriod()
                .map(period -> period.toIntervals(intervalSeconds))
                .or(() -> inputs.profile().map(Profile::falseAlarmPeriod))
                .orElse(setup.falseAlarmPeriod().orElse(byDefault));
    }

    /** Refuses a model that uses none of the meters, and warns if it uses only some. */
    private void checkMetersSuitModel(Setup setup) {
        ModelKind model = setup.model();
        if (setup.meters().stream().noneMatch(meter -> !meter.quantity().isSetting() && model.uses(meter.quantity()))) {
            throw new BadInputException("the " + model.label() + " model has no use for any of the meters. Use "
                    + Setting.MODEL.with("ac") + ", or add P or A meters.");
        }
        List<String> ignored = setup.meters().stream()
                .filter(meter -> !model.uses(meter.quantity()))
                .map(Meter::id)
                .toList();
        if (!ignored.isEmpty()) {
            inputs.warnings()
                    .accept("the " + model.label() + " model has no use for " + Text.count(ignored.size(), "meter")
                            + ", which only " + Setting.MODEL.with("ac") + " watches: " + Text.few(ignored) + ".");
        }
    }

    private void warnOfUnfollowedPositions(Setup setup, DetectorFactory detector) {
        List<String> positions = setup.meters().stream()
                .filter(meter ->
                        meter.quantity().control().isPresent() && setup.model().uses(meter.quantity()))
                .map(Meter::id)
                .toList();
        if (!positions.isEmpty() && !detector.name().equals(Detectors.DEFAULT)) {
            inputs.warnings()
                    .accept("of the built-in detectors, only " + Detectors.DEFAULT + " follows the positions that "
                            + Text.few(positions) + " report. The others keep those of the grid file.");
        }
    }

    private void warnOfUnobservedBuses(Setup setup) {
        List<String> unobserved = new Coverage(setup)
                .unobservedBuses().stream()
                        .map(bus -> setup.grid().buses().get(bus).id())
                        .toList();
        if (!unobserved.isEmpty()) {
            inputs.warnings()
                    .accept("the meters leave " + Text.count(unobserved.size(), "bus") + " unobserved under the "
                            + setup.model().label() + " model: " + Text.few(unobserved)
                            + ". Their states are not estimates; the rest is watched. " + Operation.SUGGEST_METERS
                            + " says which meters would help.");
        }
    }
}
