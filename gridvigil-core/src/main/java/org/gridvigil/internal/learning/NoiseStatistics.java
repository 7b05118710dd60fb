package org.gridvigil.internal.learning;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gridvigil.detect.Baseline;
import org.gridvigil.meter.Meter;

/**
 * The statistics of each meter's corrected residuals (autocorrelation, tails and drift), and how fast its value moves.
 */
final class NoiseStatistics {
    /** The standard errors added to a residual's mean, so that the slack covers its true mean with high confidence. */
    private static final double MEAN_STANDARD_ERRORS = 3;

    /** Standard deviations. Every meter gets this slack, because no correction is exact at loads that it never saw. */
    private static final double MIN_SLACK = 0.25;

    /** A spike may be this many times the largest in the history, since heavy-tailed noise will exceed that in time. */
    private static final double SPIKE_MARGIN = 10;

    /** With this many spikes, a meter's own noise has heavy tails. Fewer may have hit it by chance. */
    private static final int MIN_OWN_SPIKES = 3;

    /** The quantile of the absolute innovations that measures their tail. For Gaussian noise it is 2.8σ. */
    private static final double TAIL_QUANTILE = 0.995;

    /** Turns that quantile into a scale. Gaussian noise gets 1.12σ, and a heavier tail gets more in proportion. */
    private static final double TAIL_TO_SCALE = 0.4;

    /**
     * A standardised residual has variance 1. Up to this is taken for sampling error, and the excess widens the slack.
     */
    private static final double MAX_NOISE_VARIANCE = 1.2;

    /**
     * The least scale of the innovations, in standard deviations. It keeps the scale positive for a constant residual.
     */
    private static final double MIN_INNOVATION = 1e-3;

    /** The stretches of a history whose mean residuals show a slow drift. For a day they are three hours long. */
    private static final int STRETCHES = 8;

    /** The stretches of a held-out part. It is shorter, and they must still average out the noise. */
    private static final int HELD_OUT_STRETCHES = 3;

    /** The largest shift of a slow drift, over its standard deviation. */
    private static final double DRIFT_PEAK = 2;

    private final HistoryPass pass;
    private final List<SeriesStatistics> residuals;
    private final RoutineStatistics routine;
    private final NoiseLevels noise;

    NoiseStatistics(HistoryPass pass, List<SeriesStatistics> residuals, RoutineStatistics routine, NoiseLevels noise) {
        this.pass = pass;
        this.residuals = residuals;
        this.routine = routine;
        this.noise = noise;
    }

    /** Returns the largest mean of the residuals over a stretch of some rows. */
    static double drift(SeriesStatistics series, int first, int end) {
        return Arrays.stream(series.batchMeans(first, Math.max(1, (end - first) / HELD_OUT_STRETCHES)))
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
    }

    /** Returns each meter's habit by its id, with the offset, the gain and the σ that it has in {@code corrections}. */
    Map<String, Baseline.Habit> habits(List<Meter> meters, Baseline corrections) {
        Map<String, Baseline.Habit> byId = new HashMap<>();
        BitSet irregular = routine.irregularJumps();
        for (int meter = 0; meter < meters.size(); meter++) {
            Baseline.Habit known = corrections.of(meters.get(meter));
            byId.put(
                    meters.get(meter).id(),
                    new Baseline.Habit(
                            known.offset(), known.gain(), known.sigma(), movement(meter, irregular), residual(meter)));
        }
        return byId;
    }

    private Baseline.Residual residual(int meter) {
        SeriesStatistics series = residuals.get(meter);
        // The detector allows for held values itself, so their correlation is not learned as the noise's.
        boolean held = noise.band(meter) > 0;
        double memory = held ? 1 : series.memory();
        double correlation = memory > 1 ? series.correlation() : 0;
        double[] innovations = series.innovations(correlation);
        double innovation = Math.max(
                Math.sqrt(Arrays.stream(innovations)
                        .map(size -> size * size)
                        .average()
                        .orElse(1)),
                TAIL_TO_SCALE * SeriesStatistics.quantile(innovations, TAIL_QUANTILE));
        double meanBound = series.count() == 0
                ? 1
                : Math.abs(series.mean()) + MEAN_STANDARD_ERRORS * Math.sqrt(memory / series.count());
        double variance = series.deviation() * series.deviation();
        double wander = Math.max(0, variance - MAX_NOISE_VARIANCE);
        if (held) {
            wander = Math.max(
                    wander, DRIFT_PEAK * DRIFT_PEAK * driftVariance(series, variance * noise.longRunFactor(meter)));
        }
        double spike = routine.spikes(meter) >= MIN_OWN_SPIKES
                ? Math.min(RoutineStatistics.MAX_SPIKE, SPIKE_MARGIN * routine.largestSpike(meter))
                : 0;
        return new Baseline.Residual(
                correlation,
                Math.max(held ? 1 : MIN_INNOVATION, innovation),
                memory,
                Math.max(MIN_SLACK, Math.sqrt(meanBound * meanBound + wander)),
                spike);
    }

    /** Returns the variance of the stretches' means, less twice what noise gives them, so that chance adds nothing. */
    private double driftVariance(SeriesStatistics series, double longRunVariance) {
        int length = Math.max(1, pass.rows / STRETCHES);
        return Arrays.stream(series.batchMeans(0, length))
                        .filter(Double::isFinite)
                        .map(mean -> Math.pow(mean - series.mean(), 2))
                        .average()
                        .orElse(0)
                - 2 * longRunVariance / length;
    }

    /** Returns the root mean square of a meter's jumps between rows, per unit, without the part that noise causes. */
    private double movement(int meter, BitSet irregular) {
        float[] jumps = pass.jumps[meter].clone();
        if (irregular.cardinality() < jumps.length / 2) {
            irregular.stream().filter(row -> row < jumps.length).forEach(row -> jumps[row] = Float.NaN);
        }
        SeriesStatistics series = new SeriesStatistics(jumps, pass.history.gaps());
        return series.count() == 0
                ? 0
                : Math.sqrt(Math.max(
                        0, Math.pow(series.deviation(), 2) + Math.pow(series.mean(), 2) - pass.jumpNoises[meter]));
    }
}
