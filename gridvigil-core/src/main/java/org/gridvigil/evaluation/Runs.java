package org.gridvigil.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;

/** One set of simulated runs, which serves every threshold up to its cap. Immutable. */
public final class Runs {
    /** Clean runs last this many periods at most, so that few are censored and their law hardly matters. */
    static final int PERIODS_A_RUN = 3;

    private static final int FIRST_BATCH = 12;
    private static final int LARGEST_BATCH = 200;

    /**
     * What clean runs are for.
     *
     * @param period the longest period that they must serve
     * @param needed they end early if even the largest threshold plainly gives less than this period
     * @param limit the largest threshold of interest
     */
    public record Goal(double period, double needed, double limit) {}

    private final List<Passage> passages;
    private final double cap;

    private Runs(List<Passage> passages, double cap) {
        this.passages = List.copyOf(passages);
        this.cap = cap;
    }

    /** Simulates runs that stop after {@code steps}, or when their score reaches {@code cap}. */
    public static Runs of(Scores scores, int count, long steps, double cap, Workers workers, String task, long seed) {
        return new Runs(workers.run(task, seed, count, own -> new Passage(scores.start(own), steps, cap)), cap);
    }

    /** Simulates clean runs. After each batch the cap comes down to what is surely enough, so later runs stop sooner. */
    public static Runs toward(Goal goal, Scores scores, int count, Workers workers, String task, long seed) {
        long steps = (long) Math.ceil(PERIODS_A_RUN * goal.period());
        List<Passage> passages = new ArrayList<>();
        Runs runs = new Runs(passages, goal.limit());
        while (passages.size() < count && runs.periodAt(runs.cap).high() >= goal.needed()) {
            double cap = runs.cap;
            int end =
                    Math.min(count, passages.size() + Math.min(LARGEST_BATCH, Math.max(FIRST_BATCH, passages.size())));
            passages.addAll(workers.run(
                    task, seed, passages.size(), end, count, own -> new Passage(scores.start(own), steps, cap)));
            double surelyEnough = goal.period() * Math.exp(3.5 / Math.sqrt(end));
            runs = new Runs(
                    passages, new Runs(passages, cap).thresholdFor(surelyEnough).orElse(cap));
        }
        return runs;
    }

    /** Returns the largest threshold that these runs serve. */
    public double cap() {
        return cap;
    }

    /** Returns the false-alarm period of clean runs at a threshold. */
    public MeasuredPeriod periodAt(double threshold) {
        long alarms = 0;
        long steps = 0;
        for (Passage passage : passages) {
            long alarm = passage.alarmAt(requireServed(threshold));
            alarms += alarm == Long.MAX_VALUE ? 0 : 1;
            steps += Math.min(alarm, passage.length());
        }
        return new MeasuredPeriod(alarms, steps);
    }

    /** Returns the lowest threshold whose measured period is at least this, if one up to the cap is. */
    public OptionalDouble thresholdFor(double period) {
        double[] highs = passages.stream()
                .flatMapToDouble(Passage::highs)
                .filter(high -> high < cap)
                .sorted()
                .distinct()
                .toArray();
        // The period only changes at a record, so one threshold between each two records stands for all.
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
        return passages.stream()
                .mapToLong(passage -> passage.alarmAt(requireServed(threshold)) - start)
                .toArray();
    }

    private double requireServed(double threshold) {
        if (!(threshold > 0 && threshold <= cap)) {
            throw new IllegalArgumentException("threshold must be positive and at most " + cap + ": " + threshold);
        }
        return threshold;
    }
}
