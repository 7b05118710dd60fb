package org.gridvigil.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridvigil.internal.estimation.DeadbandLearner;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;

/** The noise of each meter's fresh samples, in corrected units, as far as it has been learned. Not thread-safe. */
final class NoiseLevels {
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

    /** The most noisy meters that one round takes out of their neighbours' residuals. Each costs a solve. */
    private static final int MAX_NOISY = 200;

    /** A residual's variance must be this many times the usual one for that. */
    private static final double MIN_NOISY_VARIANCE = 1.5;

    /** The squared correlation from which two meters' residuals cannot tell which of them is noisy. */
    private static final double TWIN_CORRELATION = 0.9;

    private final List<Meter> meters;
    private final ScreenedHistory history;
    private final double[] sigmas;
    private final double[] usualSigmas;
    private final double[] longRunFactors;
    private final BitSet leftOut = new BitSet();
    private final Map<Integer, List<Integer>> twins = new HashMap<>();
    private double usualLongRunFactor = 1;

    NoiseLevels(List<Meter> meters, ScreenedHistory history) {
        this.meters = meters;
        this.history = history;
        sigmas = meters.stream().mapToDouble(Meter::sigma).toArray();
        usualSigmas = sigmas.clone();
        longRunFactors = new double[sigmas.length];
        Arrays.fill(longRunFactors, 1);
    }

    int meters() {
        return sigmas.length;
    }

    double sigma(int meter) {
        return sigmas[meter];
    }

    /** Returns the σ that a meter would have if it differed from the stated one as most of its quantity do. */
    double usualSigma(int meter) {
        return usualSigmas[meter];
    }

    /** Returns a meter's deadband in corrected units, or 0. */
    double band(int meter) {
        return history.band(meter);
    }

    double variance(int meter, double reading) {
        return sigmas[meter] * sigmas[meter]
                + DeadbandLearner.addedVariance(
                        band(meter), meters.get(meter).telemetry().accuracy(), reading);
    }

    /** Returns n times the variance of a mean of n residuals, over the variance of one. Equations get the usual one. */
    double longRunFactor(int row) {
        return row < longRunFactors.length ? longRunFactors[row] : usualLongRunFactor;
    }

    double usualLongRunFactor() {
        return usualLongRunFactor;
    }

    boolean isLeftOut(int meter) {
        return leftOut.get(meter);
    }

    void leaveOut(int meter) {
        leftOut.set(meter);
    }

    /** Returns the meters that could be the noisy one in place of this. */
    List<Integer> twinsOf(int meter) {
        return twins.getOrDefault(meter, List.of());
    }

    /**
     * Sets each σ from the spread of the standardised residuals. The median factor of the meter's quantity is used,
     * unless {@code singly} is set and the meter's own differs significantly from it.
     */
    void rescale(List<SeriesStatistics> residuals, OperatingPoint mean, GainMatrix gain, boolean singly) {
        double[] spreads = residuals.stream()
                .mapToDouble(series -> series.count() >= MIN_SAMPLES ? Math.pow(series.deviation(), 2) : Double.NaN)
                .toArray();
        double[] longRuns =
                residuals.stream().mapToDouble(SeriesStatistics::longRunFactor).toArray();
        usualLongRunFactor = Math.max(1, median(IntStream.range(0, sigmas.length), longRuns));
        if (singly) {
            gatherExcess(spreads, gain);
        }
        double[] factors = new double[sigmas.length];
        Arrays.setAll(
                factors,
                meter -> sigmaFor(meter, spreads[meter], mean.readings[meter])
                        / meters.get(meter).sigma());
        for (Quantity quantity : Quantity.values()) {
            int[] group = IntStream.range(0, sigmas.length)
                    .filter(meter -> meters.get(meter).quantity() == quantity)
                    .toArray();
            double usual = median(Arrays.stream(group), factors);
            double longRun = Math.max(1, median(Arrays.stream(group), longRuns));
            for (int meter : group) {
                double stated = meters.get(meter).sigma();
                double samples = residuals.get(meter).count() / (band(meter) > 0 ? longRun : 1);
                boolean distinct = singly
                        && Math.abs(Math.log(factors[meter] / usual))
                                > MIN_DISTINCT_STANDARD_ERRORS / Math.sqrt(2 * samples);
                usualSigmas[meter] = bounded(usual * stated, stated);
                sigmas[meter] = leftOut.get(meter)
                        ? sigmas[meter]
                        : distinct ? bounded(factors[meter] * stated, stated) : usualSigmas[meter];
                longRunFactors[meter] = longRun;
            }
        }
    }

    private static double bounded(double sigma, double stated) {
        return Math.min(MAX_SIGMA, Math.max(Math.max(MIN_SIGMA, stated / MAX_SIGMA_REDUCTION), sigma));
    }

    private static double median(IntStream meters, double[] values) {
        double[] known = meters.mapToDouble(meter -> values[meter])
                .filter(Double::isFinite)
                .toArray();
        return known.length == 0 ? 1 : SeriesStatistics.quantile(known, 0.5);
    }

    // A held value's error has a variance between σ² and σ² + d²/3, so the stated σ stands unless it is outside that.
    private double sigmaFor(int meter, double spread, double reading) {
        Meter own = meters.get(meter);
        double observed = spread * variance(meter, reading);
        double most =
                observed - DeadbandLearner.addedVariance(0, own.telemetry().accuracy(), reading);
        double least = most - DeadbandLearner.addedVariance(band(meter), 0, 0);
        // Beside a much larger stated accuracy, the residuals say nothing of σ.
        return most < observed / 4
                ? Math.min(sigmas[meter], Math.sqrt(observed))
                : Math.sqrt(Math.max(least, Math.min(most, own.variance())));
    }

    /** A noisy meter spreads its neighbours' residuals too. This gives their excess back to it, the noisiest first. */
    private void gatherExcess(double[] spreads, GainMatrix gain) {
        double usual = Math.max(1, median(IntStream.range(0, spreads.length), spreads));
        BitSet done = new BitSet();
        for (int count = 0; count < MAX_NOISY; count++) {
            int worst = -1;
            for (int meter = 0; meter < spreads.length; meter++) {
                if (!done.get(meter)
                        && gain.weight(meter) > 0
                        && spreads[meter] > (worst < 0 ? MIN_NOISY_VARIANCE * usual : spreads[worst])) {
                    worst = meter;
                }
            }
            if (worst < 0) {
                return;
            }
            done.set(worst);
            double[] response = gain.residualsOf(worst, 1);
            double excess = spreads[worst] - usual;
            List<Integer> alike = new ArrayList<>();
            for (int meter = 0; meter < spreads.length; meter++) {
                // ρ² = S_ji² w_j / (w_i S_ii S_jj)
                double correlation = Math.pow(response[meter], 2)
                        * gain.weight(meter)
                        / (gain.weight(worst) * gain.redundancy(worst) * gain.redundancy(meter));
                if (!done.get(meter) && spreads[meter] > usual && correlation > 0) {
                    spreads[meter] = Math.max(usual, spreads[meter] - Math.min(1, correlation) * excess);
                    if (correlation > TWIN_CORRELATION) {
                        alike.add(meter);
                    }
                }
            }
            twins.putIfAbsent(worst, alike);
            spreads[worst] = usual + excess / Math.max(HistoryPass.MIN_REDUNDANCY, gain.redundancy(worst));
        }
    }
}
