package org.gridvigil.internal.study;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.evaluation.Calibrator;
import org.gridvigil.evaluation.Delays;
import org.gridvigil.evaluation.Runs;
import org.gridvigil.evaluation.Scores;
import org.gridvigil.evaluation.Workers;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Scenario;

/** The detectors of a study, each calibrated once. All of them are run on the same trials. */
final class CalibratedDetectors {
    static final String ALGORITHM_1 = "hybrid-cusum";
    static final String ALGORITHM_2 = "hybrid-stealth";
    static final String SHEWHART = "shewhart";
    static final String CHI_SQUARED = "chi-squared";
    static final List<String> COMPARISON_DETECTORS = List.of("np-cusum", "euclidean", "cosine");

    /** The intervals after an attack's start at which a delay is cut, so that a missed attack does not run for ever. */
    static final int HORIZON = 400;

    private static final long TRIAL_SEED_STREAM = 11;

    private final Scenario clean;
    private final Study.Size size;
    private final Workers workers;
    private final long seed;
    private final List<String> mainDetectors;

    private final Map<String, Calibrated> byName = new LinkedHashMap<>();

    private record Calibrated(DetectorFactory factory, Setup setup, Calibrator.Sweep sweep) {}

    CalibratedDetectors(
            Scenario clean, List<DetectorFactory> extraDetectors, Study.Size size, Workers workers, long seed) {
        this.clean = clean;
        this.size = size;
        this.workers = workers;
        this.seed = seed;
        mainDetectors = Stream.concat(
                        Stream.of(ALGORITHM_1, ALGORITHM_2, Detectors.DEFAULT),
                        extraDetectors.stream().map(DetectorFactory::name))
                .distinct()
                .toList();
        Stream<DetectorFactory> builtIn = Stream.concat(
                        Stream.of(ALGORITHM_1, ALGORITHM_2, Detectors.DEFAULT, SHEWHART, CHI_SQUARED),
                        COMPARISON_DETECTORS.stream())
                .map(Detectors::named);
        Stream.concat(builtIn, extraDetectors.stream())
                .forEach(factory -> byName.computeIfAbsent(factory.name(), name -> calibrate(factory)));
    }

    private Calibrated calibrate(DetectorFactory factory) {
        int alarms = size.alarms() * (List.of(ALGORITHM_1, ALGORITHM_2).contains(factory.name()) ? 3 : 1);
        double longest = period() * (plotted().contains(factory.name()) ? size.reach() : 1);
        Calibrator.Sweep sweep = new Calibrator(workers, seed, alarms).sweep(clean, factory, clean.setup(), longest);
        return new Calibrated(
                factory,
                clean.setup().toBuilder()
                        .parameters(sweep.calibration().parameters())
                        .build(),
                sweep);
    }

    /** Returns the paper's two detectors, {@code vigil} and the extra detectors, in that order. */
    List<String> mainDetectors() {
        return mainDetectors;
    }

    /** Returns the detectors that get a curve over all periods. */
    List<String> plotted() {
        return Stream.concat(mainDetectors.stream(), COMPARISON_DETECTORS.stream())
                .distinct()
                .toList();
    }

    private Calibrated calibrated(String name) {
        return Objects.requireNonNull(byName.get(name), name);
    }

    Runs cleanRuns(String name) {
        return calibrated(name).sweep().runs();
    }

    /** Returns a detector's set-up, with its thresholds at the study's period. */
    Setup setup(String name) {
        return calibrated(name).setup();
    }

    DetectorFactory factory(String name) {
        return calibrated(name).factory();
    }

    double threshold(String name) {
        return setup(name).parameter(factory(name).threshold(), Double.NaN);
    }

    Scenario clean() {
        return clean;
    }

    Scenario attacked(String attack) {
        return clean.with(Attack.parse(attack));
    }

    /** Runs an attack's trials, which are the same for every detector, for thresholds up to {@code cap}. */
    Runs trials(String name, String attack, double cap) {
        return Runs.of(
                Scores.of(attacked(attack), factory(name), setup(name)),
                size.trials(),
                Delays.lastStep(Attack.DEFAULT_START, HORIZON),
                cap,
                workers,
                "Trials of " + attack.split(":", 2)[0],
                Workers.derive(seed, TRIAL_SEED_STREAM));
    }

    Map<String, Calibration> calibrations() {
        Map<String, Calibration> calibrations = new LinkedHashMap<>();
        byName.forEach(
                (name, calibrated) -> calibrations.put(name, calibrated.sweep().calibration()));
        return Collections.unmodifiableMap(calibrations);
    }

    double period() {
        return clean.setup().falseAlarmPeriod().orElseThrow();
    }

    Study.Size size() {
        return size;
    }

    Workers workers() {
        return workers;
    }

    long seed() {
        return seed;
    }
}
