package org.gridvigil.internal.learning;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Setup;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;

/** Improves a baseline in rounds: a pass over the history, then the noise, then the corrections. Not thread-safe. */
public final class BaselineLearner {
    /** What is believed of errors before the history is seen, as standard deviations. */
    private static final double GAIN_PRIOR = 0.005;

    private static final double ANGLE_PRIOR = 0.01;
    private static final double[] BRANCH_PRIORS = {0.05, 0.03, 0.05, 0.003};

    private static final int MIN_SAMPLES = 30;

    /** A noise level differs from that of its kind of meter from this many standard errors. */
    private static final double DISTINCT = 3.5;

    private final Setup stated;
    private final double[] sigmas;
    private final double[] corrections;
    private final int meters;
    private final BitSet gaps;

    /** {@code gaps} holds the rows that follow a gap in time, counted from the start of the history. */
    public BaselineLearner(Setup stated, BitSet gaps) {
        this.gaps = gaps;
        this.stated = stated;
        meters = stated.meters().size();
        sigmas = stated.meters().stream().mapToDouble(Meter::sigma).toArray();
        corrections = new double
                [2 * meters
                        + Sensitivities.BRANCH_FACTORS
                                * stated.grid().branches().size()];
    }

    /** Goes on from what has been learned so far. */
    public void learn(List<double[]> rows, int rounds) {
        for (int round = 0; round < rounds; round++) {
            HistoryPass replay = replay(rows);
            List<Series> residuals = replay.residuals();
            if (replay.blocks.isEmpty()) {
                throw new BadInputException(
                        "no row of the history fits any state of the grid. Check the grid, the units and the signs.");
            }
            rescale(residuals);
            // The fit weighs by the sigmas of this pass, so it waits for ones that are roughly right.
            if (round > 0) {
                Sensitivities sensitivities = new Sensitivities(replay.layout);
                new CorrectionFit(replay, residuals, sensitivities, priors(sensitivities)).improve(corrections);
            }
        }
    }

    /** Returns the baseline as of now, with the habits that these rows show under it. */
    public NoiseStatistics habits(List<double[]> rows) {
        return new NoiseStatistics(baseline(), replay(rows), stated.meters());
    }

    private HistoryPass replay(List<double[]> rows) {
        return new HistoryPass(stated.toBuilder().baseline(baseline()).build(), rows, gaps);
    }

    /** Multiplies each σ by the spread of its standardised residual: that of its kind, unless its own is plainly another. */
    private void rescale(List<Series> residuals) {
        for (Quantity quantity : Quantity.values()) {
            int[] kind = IntStream.range(0, meters)
                    .filter(meter -> stated.meters().get(meter).quantity() == quantity)
                    .toArray();
            double[] spreads = Arrays.stream(kind)
                    .mapToObj(residuals::get)
                    .filter(series -> series.count() >= MIN_SAMPLES)
                    .mapToDouble(Series::deviation)
                    .toArray();
            double usual = spreads.length == 0 ? 1 : Series.quantile(spreads, 0.5);
            for (int meter : kind) {
                Series own = residuals.get(meter);
                boolean distinct = own.count() >= MIN_SAMPLES
                        && Math.abs(Math.log(own.deviation() / usual)) > DISTINCT / Math.sqrt(2.0 * own.count());
                double statedSigma = stated.meters().get(meter).sigma();
                sigmas[meter] = Math.min(
                        1e6,
                        Math.max(
                                Math.max(1e-7, statedSigma / 1e4),
                                sigmas[meter] * (distinct ? own.deviation() : usual)));
            }
        }
    }

    private double[] priors(Sensitivities sensitivities) {
        double[] priors = new double[corrections.length];
        for (int meter = 0; meter < meters; meter++) {
            Meter device = stated.meters().get(meter);
            boolean angle = device.quantity().isAngle();
            priors[meter] = Math.max(sigmas[meter], angle ? ANGLE_PRIOR : device.sigma());
            priors[meters + meter] = angle ? 0 : GAIN_PRIOR;
        }
        for (int branch = 0; branch < stated.grid().branches().size(); branch++) {
            boolean hasTap = stated.grid().branches().get(branch).model().tap() != 1;
            System.arraycopy(
                    BRANCH_PRIORS,
                    0,
                    priors,
                    sensitivities.branchIndex(branch),
                    BRANCH_PRIORS.length - (hasTap ? 0 : 1));
        }
        return priors;
    }

    private Baseline baseline() {
        Map<String, Baseline.Habit> habits = new HashMap<>();
        for (int meter = 0; meter < meters; meter++) {
            habits.put(
                    stated.meters().get(meter).id(),
                    new Baseline.Habit(
                            corrections[meter],
                            1 + corrections[meters + meter],
                            sigmas[meter],
                            0,
                            Baseline.Residual.WHITE));
        }
        Map<String, Baseline.Correction> branches = new HashMap<>();
        for (int branch = 0; branch < stated.grid().branches().size(); branch++) {
            Baseline.Correction correction =
                    Sensitivities.correction(corrections, 2 * meters + Sensitivities.BRANCH_FACTORS * branch);
            if (!correction.equals(Baseline.Correction.NONE)) {
                branches.put(stated.grid().branchName(branch), correction);
            }
        }
        return new Baseline(habits, branches, 0);
    }
}
