package org.gridvigil.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;

/** One set of simulated runs, which serves every threshold up to its cap. Immutable. */
public final class Runs {
    /**
     * The longest clean run, in false-alarm periods. About 5% of runs are then censored, so the estimate depends little
     * on the distribution of run lengths.
     */
    static final int MAX_PERIODS_PER_RUN = 3;

    /** The runs in the first batch. They are few, because they run at the highest cap and so take longest. */
    private static final int MIN_BATCH = 12;

    /** The most runs in a batch, so that the cap goes on being lowered in a long calibration. */
    private static final int MAX_BATCH = 200;

    /**
     * The margin on the period when the cap is lowered, in standard errors, so that the cap is almost never too low.
     */
    private static final double CAP_STANDARD_ERRORS = 3.5;

    /**
     * What a set of clean runs must measure.
     *
     * @param period the longest false-alarm period for which a threshold will be asked
     * @param needed the runs end early if even the largest threshold clearly gives a shorter period than this
     * @param limit the largest threshold of interest
     */
    public record Goal(double period, double needed, double limit) {}

    private final List<FirstPassageTimes> passageTimes;
    private final double cap;

    private Runs(List<FirstPassageTimes> passageTimes, double cap) {
        this.passageTimes = List.copyOf(passageTimes);
        this.cap = cap;
    }

    /** Simulates runs that stop after {@code steps}, or when their score reaches {@code cap}. */
    public static Runs of(Scores scores, int count, long steps, double cap, Workers workers, String task, long seed) {
        return new Runs(
                workers.run(task, seed, count, runSeed -> new FirstPassageTimes(scores.start(runSeed), steps, cap)),
                cap);
    }

    /**
     * Simulates clean runs in batches. After each batch, the cap is lowered to a threshold that is safely above the one
     * needed, so that later runs stop sooner.
     */
    public static Runs toward(Goal goal, Scores scores, int count, Workers workers, String task, long seed) {
        long steps = (long) Math.ceil(MAX_PERIODS_PER_RUN * goal.period());
        List<FirstPassageTimes> passageTimes = new ArrayList<>();
        Runs runs = new Runs(passageTimes, goal.limit());
        while (passageTimes.size() < count && runs.periodAt(runs.cap).high() >= goal.needed()) {
            double cap = runs.cap;
            int end = Math.min(
                    count, passageTimes.size() + Math.min(MAX_BATCH, Math.max(MIN_BATCH, passageTimes.size())));
            passageTimes.addAll(workers.run(
                    task,
                    seed,
                    passageTimes.size(),
                    end,
                    count,
                    runSeed -> new FirstPassageTimes(scores.start(runSeed), steps, cap)));
            double periodWithMargin = goal.period() * Math.exp(CAP_STANDARD_ERRORS / Math.sqrt(end));
            runs = new Runs(
                    passageTimes,
                    new Runs(passageTimes, cap).thresholdFor(periodWithMargin).orElse(cap));
        }
        return runs;
    }

    /** Returns the largest threshold at which these runs can be evaluated. */
    public double cap() {
        return cap;
    }

    /** Returns the false-alarm period of clean runs at a threshold. */
    public MeasuredPeriod periodAt(double threshold) {
        long alarms = 0;
        long steps = 0;
        for (FirstPassageTimes run : passageTimes) {
            long alarm = run.alarmAt(requireServed(threshold));
            alarms += alarm == Long.MAX_VALUE ? 0 : 1;
            steps += Math.min(alarm, run.length());
        }
        return new MeasuredPeriod(alarms, steps);
    }

    /** Returns the lowest threshold whose measured period is at least this, if one up to the cap is. */
    public OptionalDouble thresholdFor(double period) {
        double[] highs = passageTimes.stream()
                .flatMapToDouble(FirstPassageTimes::highs)
                .filter(high -> high < cap)
                .sorted()
                .distinct()
                .toArray();
        // The period changes only at a run's maximum, so one threshold between each two maxima is enough.
        IntToDoubleFunction candidate = index -> index < highs.length
                ? ((index == 0 ? 0 : highs[index - 1]) + highs[index]) / 2
                : highs.length == 0 ? Math.min(cap, 1) : Math.min(cap, highs[index - 1] * 1.001);
        int low = 0;
        int high = highs.length + 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (periodAt(candidate.applyAsDouble(middle)).mean() >= period) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low <= highs.length ? OptionalDouble.of(candidate.applyAsDouble(low)) : OptionalDouble.empty();
    }

    /** Returns each attacked run's alarm step at a threshold, less the attack's first step. */
    public long[] delaysAt(double threshold, long start) {
        return passageTimes.stream()
                .mapToLong(run -> run.alarmAt(requireServed(threshold)) - start)
                .toArray();
    }

    private double requireServed(double threshold) {
        if (!(threshold > 0 && threshold <= cap)) {
            throw new IllegalArgumentException("threshold must be positive and at most " + cap + ": " + threshold);
        }
        return threshold;
    }
}
