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

/** The detectors of a study, each calibrated once, and the trials that they all face. */
final class Field {
    static final String ALGORITHM_1 = "hybrid-cusum";
    static final String ALGORITHM_2 = "hybrid-stealth";
    static final String SHEWHART = "shewhart";
    static final String CHI_SQUARED = "chi-squared";
    static final List<String> BENCHMARKS = List.of("np-cusum", "euclidean", "cosine");
    static final int HORIZON = 400;

    private static final long TRIALS = 11;

    private final Scenario clean;
    private final Study.Size size;
    private final Workers workers;
    private final long seed;
    private final List<String> leaders;
    private final Map<String, Entrant> entrants = new LinkedHashMap<>();

    private record Entrant(DetectorFactory factory, Setup setup, Calibrator.Sweep sweep) {}

    Field(Scenario clean, List<DetectorFactory> guests, Study.Size size, Workers workers, long seed) {
        this.clean = clean;
        this.size = size;
        this.workers = workers;
        this.seed = seed;
        leaders = Stream.concat(
                        Stream.of(ALGORITHM_1, ALGORITHM_2, Detectors.DEFAULT),
                        guests.stream().map(DetectorFactory::name))
                .distinct()
                .toList();
        Stream<DetectorFactory> own = Stream.concat(
                        Stream.of(ALGORITHM_1, ALGORITHM_2, Detectors.DEFAULT, SHEWHART, CHI_SQUARED),
                        BENCHMARKS.stream())
                .map(Detectors::named);
        Stream.concat(own, guests.stream())
                .forEach(factory -> entrants.computeIfAbsent(factory.name(), name -> calibrate(factory)));
    }

    private Entrant calibrate(DetectorFactory factory) {
        int alarms = size.alarms() * (List.of(ALGORITHM_1, ALGORITHM_2).contains(factory.name()) ? 3 : 1);
        double longest = period() * (drawn().contains(factory.name()) ? size.reach() : 1);
        Calibrator.Sweep sweep = new Calibrator(workers, seed, alarms).sweep(clean, factory, clean.setup(), longest);
        return new Entrant(
                factory,
                clean.setup().toBuilder()
                        .parameters(sweep.calibration().parameters())
                        .build(),
                sweep);
    }

    /** Returns the paper's two detectors, {@code vigil} and the guests. */
    List<String> leaders() {
        return leaders;
    }

    /** Returns the detectors that get a curve over all periods. */
    List<String> drawn() {
        return Stream.concat(leaders.stream(), BENCHMARKS.stream()).distinct().toList();
    }

    private Entrant entrant(String name) {
        return Objects.requireNonNull(entrants.get(name), name);
    }

    Runs cleanRuns(String name) {
        return entrant(name).sweep().runs();
    }

    /** Returns a detector's set-up, with its thresholds at the study's period. */
    Setup setup(String name) {
        return entrant(name).setup();
    }

    DetectorFactory factory(String name) {
        return entrant(name).factory();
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
                Workers.derive(seed, TRIALS));
    }

    Map<String, Calibration> calibrations() {
        Map<String, Calibration> calibrations = new LinkedHashMap<>();
        entrants.forEach(
                (name, entrant) -> calibrations.put(name, entrant.sweep().calibration()));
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
