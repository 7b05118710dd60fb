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

/**
 * Learns a baseline from an attack-free history, in rounds. Each round fits every row, rescales the meters' σ, and then
 * improves the corrections to meters and branches. Not thread-safe.
 */
public final class BaselineLearner {
    /** The prior standard deviation of a meter's relative gain error: that of a class 0.5 instrument transformer. */
    private static final double GAIN_PRIOR = 0.005;

    /**
     * The prior standard deviation of an angle's offset, in radians. It is a PMU's allowed total vector error of 1%.
     */
    private static final double ANGLE_PRIOR = 0.01;

    /**
     * The prior standard deviations of the logarithms of a branch's factors, in the order of
     * {@link Baseline.Correction}. The tap ratio is last, and is known far better than the impedances.
     */
    private static final double[] BRANCH_PRIORS = {0.05, 0.03, 0.05, 0.003};

    /** The fewest residuals from which a meter's own spread is estimated. With 30, its standard error is 13%. */
    private static final int MIN_SAMPLES = 30;

    /**
     * A meter gets its own noise factor if its spread is this many standard errors from its quantity's median. A
     * smaller difference may be chance.
     */
    private static final double MIN_DISTINCT_STANDARD_ERRORS = 3.5;

    /** The least learned σ, per unit. It keeps the weights 1/σ² finite if a history has no noise. */
    private static final double MIN_SIGMA = 1e-7;

    /** The largest learned σ, per unit. It keeps σ finite for a meter that never fits. */
    private static final double MAX_SIGMA = 1e6;

    /** A learned σ is at most this many times below the stated one, so that one meter cannot dominate the fit. */
    private static final double MAX_SIGMA_REDUCTION = 1e4;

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

    /** Runs more rounds on these rows, starting from what has been learned so far. */
    public void learn(List<double[]> rows, int rounds) {
        for (int round = 0; round < rounds; round++) {
            HistoryPass pass = passOver(rows);
            List<SeriesStatistics> residuals = pass.residuals();
            if (pass.blocks.isEmpty()) {
                throw new BadInputException(
                        "no row of the history fits any state of the grid. Check the grid, the units and the signs.");
            }
            rescaleSigmas(residuals);
            // The corrections are weighted by the σ of this pass. In the first round those may be far off.
            if (round > 0) {
                Sensitivities sensitivities = new Sensitivities(pass.layout);
                new CorrectionFit(pass, residuals, sensitivities, priors(sensitivities)).improve(corrections);
            }
        }
    }

    /** Returns the statistics of the noise that these rows show under the baseline learned so far. */
    public NoiseStatistics noiseStatistics(List<double[]> rows) {
        return new NoiseStatistics(baseline(), passOver(rows), stated.meters());
    }

    private HistoryPass passOver(List<double[]> rows) {
        return new HistoryPass(stated.toBuilder().baseline(baseline()).build(), rows, gaps);
    }

    /**
     * Multiplies each σ by the spread of the standardised residuals. The median spread of the meter's quantity is used,
     * unless the meter's own differs significantly from it.
     */
    private void rescaleSigmas(List<SeriesStatistics> residuals) {
        for (Quantity quantity : Quantity.values()) {
            int[] group = IntStream.range(0, meters)
                    .filter(meter -> stated.meters().get(meter).quantity() == quantity)
                    .toArray();
            double[] spreads = Arrays.stream(group)
                    .mapToObj(residuals::get)
                    .filter(series -> series.count() >= MIN_SAMPLES)
                    .mapToDouble(SeriesStatistics::deviation)
                    .toArray();
            double median = spreads.length == 0 ? 1 : SeriesStatistics.quantile(spreads, 0.5);
            for (int meter : group) {
                SeriesStatistics own = residuals.get(meter);
                boolean distinct = own.count() >= MIN_SAMPLES
                        && Math.abs(Math.log(own.deviation() / median))
                                > MIN_DISTINCT_STANDARD_ERRORS / Math.sqrt(2.0 * own.count());
                double statedSigma = stated.meters().get(meter).sigma();
                sigmas[meter] = Math.min(
                        MAX_SIGMA,
                        Math.max(
                                Math.max(MIN_SIGMA, statedSigma / MAX_SIGMA_REDUCTION),
                                sigmas[meter] * (distinct ? own.deviation() : median)));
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
        Map<String, Baseline.Habit> byMeter = new HashMap<>();
        for (int meter = 0; meter < meters; meter++) {
            byMeter.put(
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
        return new Baseline(byMeter, branches, 0);
    }
}
