package org.gridvigil.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.paper.PaperFactory;
import org.gridvigil.internal.paper.ThresholdAdvice;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.wording.internal.Setting;

/** Finds any detector's threshold for a false-alarm period by simulation. */
public final class Calibrator {
    /** A calibration, and the clean runs behind it. */
    public record Sweep(Calibration calibration, Runs runs) {}

    /** Fewer alarms than this leave the period uncertain by more than half. */
    private static final int MIN_ALARMS = 20;

    /**
     * The false alarms from which a threshold is extrapolated to a longer period. They give a standard error of 10%.
     */
    private static final int EXTRAPOLATION_ALARMS = 100;

    /** The most times that a detector's other settings are raised. Each time costs a new set of runs. */
    private static final int MAX_RAISES = 16;

    /** Keeps the calibration's random numbers apart from those of other simulations with the same seed. */
    private static final long SEED_STREAM = 1;

    private final Workers workers;
    private final long seed;
    private final int alarms;

    /** Makes a calibrator that simulates about {@code alarms} false alarms, for a relative error of 1/√alarms. */
    public Calibrator(Workers workers, long seed, int alarms) {
        if (alarms < MIN_ALARMS) {
            throw new BadInputException(
                    alarms + " false alarms cannot confirm a period. Ask for at least " + MIN_ALARMS + ".");
        }
        this.workers = workers;
        this.seed = Workers.derive(seed, SEED_STREAM);
        this.alarms = alarms;
    }

    private static double largestThreshold(DetectorFactory factory) {
        return factory instanceof PaperFactory paper ? ThresholdAdvice.largestThreshold(paper) : Scores.NEVER;
    }

    /**
     * Calibrates to the set-up's period. Its other parameters are kept, and the detector's main threshold is replaced.
     *
     * @throws BadInputException if no threshold reaches the period, or simulation cannot confirm one so long
     */
    public Calibration calibrate(Scenario clean, DetectorFactory factory, Setup setup) {
        double period = periodOf(setup);
        double steps = SimulationBudget.affordableSteps(setup, factory);
        if (factory.needsCalibration() || steps / period >= Math.min(alarms, EXTRAPOLATION_ALARMS)) {
            return sweep(clean, factory, setup, period).calibration();
        }
        // Here the period grows as e^threshold. So a short period is simulated, and the threshold extrapolated.
        double reachable = Math.min(period, Math.max(10, steps / (2 * EXTRAPOLATION_ALARMS)));
        Calibration near = simulate(
                        clean,
                        factory,
                        setup.toBuilder().falseAlarmPeriod(reachable).build(),
                        reachable,
                        Math.min(alarms, EXTRAPOLATION_ALARMS))
                .calibration();
        double added = Math.log(period / reachable);
        Map<String, Double> parameters = new TreeMap<>(near.parameters());
        parameters.merge(factory.threshold(), added, Double::sum);
        return new Calibration(
                parameters,
                near.measured(),
                List.of(String.format(
                        Locale.ROOT,
                        "Simulation cannot reach that period. The measured one is for a threshold %.2f lower, and was extended by the rule that the period grows as e^h.",
                        added)));
    }

    /** Calibrates as {@link #calibrate} does, and keeps the runs, which serve all periods up to {@code longest}. */
    public Sweep sweep(Scenario clean, DetectorFactory factory, Setup setup, double longest) {
        Detectors.create(factory, Scores.withoutThreshold(factory, setup));
        double period = periodOf(setup);
        double steps = SimulationBudget.affordableSteps(setup, factory);
        if (steps / period < MIN_ALARMS) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "simulation cannot confirm a false-alarm period of %,.0f intervals for %s: on this grid it reaches about %,.0f."
                            + " Use %s, whose thresholds hold for any period, or ask for a shorter one.",
                    period,
                    factory.name(),
                    steps / MIN_ALARMS,
                    Setting.DETECTOR.with("vigil")));
        }
        return simulate(clean, factory, setup, Math.max(period, longest), (int) Math.min(alarms, steps / period));
    }

    private static double periodOf(Setup setup) {
        return setup.falseAlarmPeriod()
                .orElseThrow(() -> new IllegalArgumentException("the set-up has no false-alarm period"));
    }

    private Sweep simulate(Scenario clean, DetectorFactory factory, Setup given, double longest, int count) {
        double period = periodOf(given);
        Setup setup = given;
        List<String> remarks = new ArrayList<>();
        double limit = largestThreshold(factory);
        for (int round = 0; round <= MAX_RAISES; round++) {
            Runs runs = Runs.toward(
                    new Runs.Goal(longest, period, limit),
                    Scores.of(clean, factory, setup),
                    count,
                    workers,
                    "Calibrating " + factory.name(),
                    Workers.derive(seed, round));
            OptionalDouble found = runs.thresholdFor(period);
            if (found.isPresent() || runs.cap() < limit) {
                double threshold = found.orElse(runs.cap());
                if (round > 0) {
                    remarks.add(ThresholdAdvice.describe(given, setup));
                }
                Map<String, Double> parameters = setup.toBuilder()
                        .parameter(factory.threshold(), threshold)
                        .build()
                        .parameters();
                return new Sweep(new Calibration(parameters, runs.periodAt(threshold), remarks), runs);
            }
            double ceiling = runs.periodAt(limit).mean();
            if (round == 0) {
                remarks.add(String.format(
                        Locale.ROOT,
                        "No %s gives %s a false-alarm period of %,.0f intervals with these settings: it stops at about %,.0f.",
                        factory.threshold(),
                        factory.name(),
                        period,
                        ceiling));
            }
            Setup raised = factory instanceof PaperFactory paper
                    ? ThresholdAdvice.raise(paper, setup, given.parameters().keySet(), period, ceiling)
                    : setup;
            if (raised.parameters().equals(setup.parameters())) {
                break;
            }
            setup = raised;
        }
        throw new BadInputException(remarks.get(0) + " Nothing that is free to change mends that. Use "
                + Setting.DETECTOR.with("vigil") + ", or ask for a shorter period.");
    }
}
