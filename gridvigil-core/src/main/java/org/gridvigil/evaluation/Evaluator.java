package org.gridvigil.evaluation;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Setup;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Scenario;

/** Measures a detector whose thresholds are set. Its seeds are fresh: none is shared with a {@link Calibrator}. */
public final class Evaluator {
    /** What the trials of one attack gave. Naming is measured only for attacks on a fixed set of meters. */
    public record Outcome(Delays delays, Optional<Naming> naming) {}

    /** These two keep the random numbers of clean runs, attacked runs and calibration apart. */
    private static final long CLEAN_SEED_STREAM = 2;

    private static final long ATTACKED_SEED_STREAM = 3;

    /** The false-alarm period, in intervals, that is expected if the set-up states none. It is the paper's. */
    private static final double DEFAULT_PERIOD = 15_000;

    /** The fewest clean runs among which the budget is shared, so that the result does not rest on a single run. */
    private static final int MIN_RUNS = 8;

    private final Workers workers;
    private final long seed;

    /** Makes an evaluator whose results depend on the seed, and not on the number of threads. */
    public Evaluator(Workers workers, long seed) {
        this.workers = workers;
        this.seed = seed;
    }

    /**
     * Returns a set-up for {@code vigil} with what it learns from the steps before an operated scenario. They are
     * simulated with this evaluator's seed, and learned as a profile would be.
     *
     * @param remarks is told what the calibration has to say
     * @throws BadInputException if the history is too short
     */
    public Setup afterHistory(Scenario operated, Setup setup, int steps, Consumer<String> remarks) {
        Scenario history = operated.history(steps);
        Setup earlier = setup.toBuilder(history.setup().grid(), history.setup().meters())
                .build();
        Calibration calibration =
                HistoryCalibrator.calibrate(earlier, history.start(seed).rows(steps));
        calibration.remarks().forEach(remarks);
        double period = setup.falseAlarmPeriod().orElse(DEFAULT_PERIOD);
        Setup learned = new Profile(
                        Detectors.DEFAULT,
                        Profile.Subject.of(earlier),
                        period,
                        calibration,
                        ProfileBasis.of(earlier, Map.of()))
                .applyTo(setup, Detectors.named(Detectors.DEFAULT), period);
        // Only the baseline is taken, so that a set-up with no period keeps the detector's own default.
        return setup.toBuilder().baseline(learned.baseline().orElseThrow()).build();
    }

    /**
     * Measures the false-alarm period from about {@code alarms} alarms, or fewer if the simulation would be too long.
     */
    public MeasuredPeriod period(Scenario clean, DetectorFactory factory, Setup setup, int alarms) {
        double budget = SimulationBudget.affordableSteps(setup, factory) / 2;
        double period = setup.falseAlarmPeriod().orElse(DEFAULT_PERIOD);
        int count = (int) Math.min(alarms, Math.max(MIN_RUNS, budget / period));
        long steps = (long) Math.ceil(
                Math.min(Runs.MAX_PERIODS_PER_RUN * period, budget >= count * period ? budget : budget / count));
        return Runs.of(
                        Scores.ofAlarms(clean, factory, setup),
                        count,
                        steps,
                        1,
                        workers,
                        "False alarms of " + factory.name(),
                        Workers.derive(seed, CLEAN_SEED_STREAM))
                .periodAt(1);
    }

    /** Runs a scenario's attacks. Every detector is given the same trials. */
    public Outcome attack(Scenario scenario, DetectorFactory factory, Setup setup, int trials, int horizon) {
        long start = scenario.attacks().stream()
                .mapToLong(Attack::start)
                .min()
                .orElseThrow(() -> new IllegalArgumentException("the scenario has no attack"));
        boolean withNaming = Detectors.create(factory, setup) instanceof Diagnoser
                && scenario.attacks().stream()
                        .allMatch(attack -> attack.settings().containsKey("meters")
                                || attack.settings().containsKey("count"));
        List<Trial> results = workers.run(
                factory.name() + " against " + scenario.attacks().get(0).name(),
                Workers.derive(seed, ATTACKED_SEED_STREAM),
                trials,
                trialSeed -> Trial.run(
                        scenario,
                        trialSeed,
                        Detectors.create(factory, setup),
                        start,
                        Delays.lastStep(start, horizon),
                        withNaming));
        List<Trial> counted =
                results.stream().filter(trial -> trial.delay() >= 0).toList();
        ToDoubleFunction<ToIntFunction<Trial>> total =
                part -> counted.stream().mapToInt(part).sum();
        return new Outcome(
                Delays.of(results.stream().mapToLong(Trial::delay).toArray(), horizon),
                Optional.of(new Naming(
                                total.applyAsDouble(Trial::rightlyNamed) / total.applyAsDouble(Trial::named),
                                total.applyAsDouble(Trial::found) / total.applyAsDouble(Trial::attacked),
                                total.applyAsDouble(trial -> trial.onTime() ? 1 : 0) / counted.size()))
                        .filter(naming -> withNaming));
    }
}
