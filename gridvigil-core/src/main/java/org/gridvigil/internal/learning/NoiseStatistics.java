package org.gridvigil.internal.learning;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridvigil.detect.Baseline;
import org.gridvigil.meter.Meter;

/**
 * The statistics of a history's corrected residuals (autocorrelation, tails and drift), and how fast the state moves.
 */
public final class NoiseStatistics {
    /** The standard errors added to a residual's mean, so that the slack covers its true mean with high confidence. */
    private static final double MEAN_STANDARD_ERRORS = 3;

    /** A spike may be this many times the largest in the history, since heavy-tailed noise will exceed that in time. */
    private static final double SPIKE_MARGIN = 10;

    /** The largest spike, in standard deviations, that is ever taken for noise, whatever the history holds. */
    private static final double MAX_SPIKE = 1000;

    /**
     * If this many rows have outliers, spikes are expected on all meters, not only on those that happened to show them.
     */
    private static final int MIN_SYSTEM_OUTLIER_ROWS = 3;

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

    private final Baseline corrections;
    private final HistoryPass pass;
    private final List<Meter> meters;
    private final List<SeriesStatistics> residuals;
    private final BitSet outlierRows = new BitSet();
    private final List<Baseline.Habit> meterBaselines;

    NoiseStatistics(Baseline corrections, HistoryPass pass, List<Meter> meters) {
        this.corrections = corrections;
        this.pass = pass;
        this.meters = meters;
        residuals = pass.residuals();
        outlierRows.or(pass.unfitted);
        residuals.forEach(series -> series.outliers().forEach(outlierRows::set));
        double spike = Math.min(
                MAX_SPIKE,
                SPIKE_MARGIN
                        * residuals.stream()
                                .mapToDouble(SeriesStatistics::largest)
                                .max()
                                .orElse(0));
        meterBaselines = IntStream.range(0, meters.size())
                .mapToObj(meter -> meterBaseline(meter, spike))
                .toList();
    }

    private Baseline.Habit meterBaseline(int meter, double spike) {
        SeriesStatistics series = residuals.get(meter);
        double memory = series.memory();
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
        double slack = Math.sqrt(
                meanBound * meanBound + Math.max(0, series.deviation() * series.deviation() - MAX_NOISE_VARIANCE));
        boolean hasSpikes = outlierRows.cardinality() >= MIN_SYSTEM_OUTLIER_ROWS
                || series.outliers().findAny().isPresent();
        Baseline.Habit known = corrections.of(meters.get(meter));
        return new Baseline.Habit(
                known.offset(),
                known.gain(),
                known.sigma(),
                movement(meter),
                new Baseline.Residual(
                        correlation, Math.max(MIN_INNOVATION, innovation), memory, slack, hasSpikes ? spike : 0));
    }

    /** Returns the root mean square of a meter's jumps between rows, per unit, without the part that noise causes. */
    private double movement(int meter) {
        float[] jumps = pass.jumps[meter].clone();
        outlierRows.stream().forEach(row -> Arrays.fill(jumps, row, Math.min(jumps.length, row + 2), Float.NaN));
        SeriesStatistics series = new SeriesStatistics(
                outlierRows.cardinality() > jumps.length / 4 ? pass.jumps[meter] : jumps, pass.gaps);
        return series.count() == 0
                ? 0
                : Math.sqrt(Math.max(
                        0, Math.pow(series.deviation(), 2) + Math.pow(series.mean(), 2) - pass.jumpNoises[meter]));
    }

    /** Returns the baseline, with at least this slack on every meter. */
    public Baseline baseline(double minSlack) {
        Map<String, Baseline.Habit> byId = new HashMap<>();
        for (int meter = 0; meter < meters.size(); meter++) {
            Baseline.Habit meterBaseline = meterBaselines.get(meter);
            Baseline.Residual own = meterBaseline.residual();
            byId.put(
                    meters.get(meter).id(),
                    new Baseline.Habit(
                            meterBaseline.offset(),
                            meterBaseline.gain(),
                            meterBaseline.sigma(),
                            meterBaseline.movement(),
                            new Baseline.Residual(
                                    own.correlation(),
                                    own.innovation(),
                                    own.memory(),
                                    Math.max(minSlack, own.slack()),
                                    own.spike())));
        }
        return new Baseline(byId, corrections.branches(), pass.standardised[0].length);
    }

    /** Returns the rows in which some meter has an outlier. */
    public BitSet outlierRows() {
        return (BitSet) outlierRows.clone();
    }
}
