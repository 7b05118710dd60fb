package org.gridvigil.internal.learning;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridvigil.detect.Baseline;
import org.gridvigil.meter.Meter;

/** What is left of a history once the corrections are made: correlation, tails, drift, and how the state moves. */
public final class NoiseStatistics {
    /** The mean of a residual is uncertain by this many standard errors. */
    private static final double MEAN_SIGMAS = 3;

    /** A spike may be this many times the largest in the history, since heavy tails keep setting records. */
    private static final double SPIKE_ROOM = 10;

    private static final double LARGEST_SPIKE = 1000;

    /** Outliers in this many rows are a habit of the whole system, and not of the meters that happened to show them. */
    private static final int ROWS_FOR_ALL = 3;

    /** Gaussian innovations reach 2.8 once in 200; a heavier tail widens the scale in proportion. */
    private static final double TAIL_SHARE = 0.995;

    private static final double TAIL_TO_SCALE = 0.4;

    private final Baseline corrections;
    private final HistoryPass replay;
    private final List<Meter> meters;
    private final List<Series> residuals;
    private final BitSet outlierRows = new BitSet();
    private final List<Baseline.Habit> habits;

    NoiseStatistics(Baseline corrections, HistoryPass replay, List<Meter> meters) {
        this.corrections = corrections;
        this.replay = replay;
        this.meters = meters;
        residuals = replay.residuals();
        outlierRows.or(replay.unfitted);
        residuals.forEach(series -> series.outliers().forEach(outlierRows::set));
        double spike = Math.min(
                LARGEST_SPIKE,
                SPIKE_ROOM
                        * residuals.stream().mapToDouble(Series::largest).max().orElse(0));
        habits = IntStream.range(0, meters.size())
                .mapToObj(meter -> habit(meter, spike))
                .toList();
    }

    private Baseline.Habit habit(int meter, double spike) {
        Series series = residuals.get(meter);
        double memory = series.memory();
        double correlation = memory > 1 ? series.correlation() : 0;
        double[] innovations = series.innovations(correlation);
        double innovation = Math.max(
                Math.sqrt(Arrays.stream(innovations)
                        .map(size -> size * size)
                        .average()
                        .orElse(1)),
                TAIL_TO_SCALE * Series.quantile(innovations, TAIL_SHARE));
        double unsure =
                series.count() == 0 ? 1 : Math.abs(series.mean()) + MEAN_SIGMAS * Math.sqrt(memory / series.count());
        double slack = Math.sqrt(unsure * unsure + Math.max(0, series.deviation() * series.deviation() - 1.2));
        boolean spiky = outlierRows.cardinality() >= ROWS_FOR_ALL
                || series.outliers().findAny().isPresent();
        Baseline.Habit known = corrections.of(meters.get(meter));
        return new Baseline.Habit(
                known.offset(),
                known.gain(),
                known.sigma(),
                movement(meter),
                new Baseline.Residual(correlation, Math.max(1e-3, innovation), memory, slack, spiky ? spike : 0));
    }

    private double movement(int meter) {
        float[] jumps = replay.jumps[meter].clone();
        outlierRows.stream().forEach(row -> Arrays.fill(jumps, row, Math.min(jumps.length, row + 2), Float.NaN));
        Series series =
                new Series(outlierRows.cardinality() > jumps.length / 4 ? replay.jumps[meter] : jumps, replay.gaps);
        return series.count() == 0
                ? 0
                : Math.sqrt(Math.max(
                        0, Math.pow(series.deviation(), 2) + Math.pow(series.mean(), 2) - replay.jumpNoises[meter]));
    }

    /** Returns the baseline, with at least this slack on every meter. */
    public Baseline baseline(double leastSlack) {
        Map<String, Baseline.Habit> byId = new HashMap<>();
        for (int meter = 0; meter < meters.size(); meter++) {
            Baseline.Habit habit = habits.get(meter);
            Baseline.Residual own = habit.residual();
            byId.put(
                    meters.get(meter).id(),
                    new Baseline.Habit(
                            habit.offset(),
                            habit.gain(),
                            habit.sigma(),
                            habit.movement(),
                            new Baseline.Residual(
                                    own.correlation(),
                                    own.innovation(),
                                    own.memory(),
                                    Math.max(leastSlack, own.slack()),
                                    own.spike())));
        }
        return new Baseline(byId, corrections.branches(), replay.standardised[0].length);
    }

    /** Returns the rows in which some meter has an outlier. */
    public BitSet outlierRows() {
        return (BitSet) outlierRows.clone();
    }
}
