package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.BRANCH_TIE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.CLEAN_FIT_SIGMAS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.DROPPED_VARIANCE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.ENTRY_MARGIN;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.FRAMES_BEFORE_ONSET;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_METERS_BESIDE_A_MOVE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.OPERATED_SLACK;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.RIVAL_METERS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.STEADY_SURCHARGE;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.internal.stats.Likelihood;
import org.gridvigil.internal.vigil.residual.EvidenceWindow;
import org.gridvigil.internal.vigil.residual.FrameDeviations;
import org.gridvigil.internal.vigil.residual.LinearizedModel;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.residual.ResidualSensitivity;
import org.gridvigil.internal.vigil.residual.ResidualWindow;

/**
 * The mean residuals of the last frames, in the space in which ordinary causes are weighed against bad meters. An error
 * along a direction d leaves the whitened residuals W^½ S d, and on clean data each unit direction sees N(0, 1).
 */
final class MeanResiduals {
    private final ResidualWindow window;
    private final LinearizedModel model;
    private final MeterTolerances tolerances;
    private final double[] weights;
    private final double[] roots;
    private final ResidualSensitivity sensitivity;
    private final BitSet steady = new BitSet();
    private final Map<Integer, double[]> meterColumns = new HashMap<>();

    /** Leaves out the ignored meters, and those with no reading in the newest frame. */
    MeanResiduals(EvidenceWindow evidence, Collection<Integer> ignored, MeterTolerances tolerances) {
        this.tolerances = tolerances;
        window = evidence.residuals();
        model = evidence.model();
        weights = model.trustedWeights();
        ignored.forEach(meter -> weights[meter] = 0);
        Arrays.setAll(weights, meter -> window.frame(window.newest()).has(meter) ? weights[meter] : 0);
        roots = Arrays.stream(weights).map(Math::sqrt).toArray();
        sensitivity = model.sensitivity(weights);
    }

    /** Finds the meters whose errors grew at an onset although their own readings did not, and returns this object. */
    MeanResiduals allowingFor(OwnReadings own, long onset) {
        long last = onset - OwnReadings.FRAMES_BEFORE;
        if (own.changes().length > 0 && last >= window.oldest()) {
            double[] growth = mean(window.newest(), window.newest(), 1);
            Vectors.addScaled(growth, -1, mean(Math.max(window.oldest(), last - FRAMES_BEFORE_ONSET + 1), last, 1));
            for (int meter = 0; meter < weights.length; meter++) {
                // A residual r is that of an error r / S_kk.
                steady.set(
                        meter,
                        redundancy(meter) > 0
                                && OwnReadings.isSteady(
                                        own.changes()[meter],
                                        growth[meter] / roots[meter] / redundancy(meter),
                                        size(growth, meter)));
            }
        }
        return this;
    }

    /** Returns what naming a meter costs more, in nats, because its own reading stayed as it was. */
    double surcharge(int meter) {
        return steady.get(meter) ? STEADY_SURCHARGE : 0;
    }

    ResidualWindow window() {
        return window;
    }

    int meters() {
        return weights.length;
    }

    /** Returns the square root of a meter's weight. */
    double root(int meter) {
        return roots[meter];
    }

    /** Returns what naming one meter costs, in nats. */
    double costOfMeter() {
        return Math.log(tolerances.meters()) + ENTRY_MARGIN;
    }

    /** Returns the steady shift of a typical residual that is no change, in standard deviations. */
    double typicalSlack() {
        return tolerances.isRough() ? OPERATED_SLACK : tolerances.isOperated() ? OPERATED_SLACK / 2 : 0;
    }

    /** Returns the factor that gives a mean over the frames from {@code first} on the variance of one frame. */
    double scale(long first) {
        int frames = (int) (window.newest() - first + 1);
        return Math.sqrt(frames / tolerances.inflationOfMean(frames));
    }

    /** Returns the whitened mean residuals of the frames from {@code first} on, times their {@link #scale}. */
    double[] mean(long first) {
        return mean(first, window.newest(), scale(first));
    }

    /** Returns the whitened mean residuals of some frames, times a factor. */
    double[] mean(long first, long last, double scale) {
        double[] sums = new double[weights.length];
        int[] counts = new int[weights.length];
        for (long number = first; number <= last; number++) {
            FrameDeviations frame = window.frame(number);
            for (int meter = 0; meter < sums.length; meter++) {
                sums[meter] += frame.of(meter);
                counts[meter] += frame.has(meter) ? 1 : 0;
            }
        }
        Arrays.setAll(sums, meter -> scale * sums[meter] / Math.max(1, counts[meter]));
        return column(sums);
    }

    /** Overwrites errors e with W^½ S e, and returns them. */
    double[] column(double[] errors) {
        sensitivity.project(errors);
        Arrays.setAll(errors, meter -> weights[meter] == 0 ? 0 : roots[meter] * errors[meter]);
        return errors;
    }

    /** Returns the residuals that an error of one standard deviation in a meter leaves. Callers must not change them. */
    double[] column(int meter) {
        return meterColumns.computeIfAbsent(meter, key -> {
            double[] error = new double[weights.length];
            error[meter] = 1 / roots[meter];
            return column(error);
        });
    }

    /** Returns the share of a meter's error that shows in its residual, or 0 if it is left out or critical. */
    double redundancy(int meter) {
        double redundancy = weights[meter] == 0 || tolerances.isEquation(meter) ? 0 : sensitivity.redundancy(meter);
        return redundancy < model.minRedundancy() ? 0 : redundancy;
    }

    /** Returns the space of all meters, with one vector. */
    ResidualSpace space(double[] vector) {
        double[] diagonal =
                IntStream.range(0, weights.length).mapToDouble(this::redundancy).toArray();
        return new ResidualSpace(diagonal, this::column, List.of(vector), minRedundancy());
    }

    double minRedundancy() {
        return model.minRedundancy();
    }

    /** Returns the size of a meter's entry of a vector, in standard deviations. */
    double size(double[] vector, int meter) {
        return redundancy(meter) == 0 ? 0 : Math.abs(vector[meter]) / Math.sqrt(redundancy(meter));
    }

    /** Returns the meters with the largest entries of a vector, the largest first. */
    int[] strongest(double[] vector, int count) {
        return largest(meter -> size(vector, meter), count);
    }

    /** Returns the size of a vector's largest entry, in standard deviations. */
    double largestSize(double[] vector) {
        return IntStream.range(0, weights.length)
                .mapToDouble(meter -> size(vector, meter))
                .max()
                .orElse(0);
    }

    int[] largest(IntToDoubleFunction value, int count) {
        return Shortlist.largest(value, weights.length, count);
    }

    /**
     * Returns the log-likelihood that the best set of bad meters gains on a vector, less their costs. If no meter pays for
     * itself, it is the loss on the best one.
     */
    double scoreOfMeters(double[] vector, IntPredicate mayBeNamed) {
        int[] shortlist = largest(meter -> mayBeNamed.test(meter) ? size(vector, meter) : 0, RIVAL_METERS);
        if (shortlist.length == 0) {
            return -costOfMeter();
        }

        SubsetSearch search = new SubsetSearch(
                space(vector).restrictTo(shortlist, 1), Map.of(), index -> costOfMeter() + surcharge(shortlist[index]));
        Map<Integer, Double> named = search.run();
        return named.isEmpty()
                ? Arrays.stream(shortlist)
                                .mapToDouble(meter -> Likelihood.ofLargerVariance(Math.pow(size(vector, meter), 2), 1)
                                        - surcharge(meter))
                                .max()
                                .orElseThrow()
                        - costOfMeter()
                : search.score(named);
    }

    /** Returns whether a vector is only noise, apart from what a few bad meters explain. */
    boolean fitsElsewhere(double[] vector) {
        RemainingResiduals remaining = new RemainingResiduals(space(vector));
        for (int named = 0; named < MAX_METERS_BESIDE_A_MOVE; named++) {
            Arrays.stream(largest(meter -> remaining.gain(meter) - costOfMeter(), 1))
                    .forEach(meter -> remaining.add(meter, DROPPED_VARIANCE));
        }
        double freedom =
                IntStream.range(0, weights.length).mapToDouble(this::redundancy).sum();
        // χ² with d degrees of freedom has the mean d and the variance 2d.
        return Vectors.dot(vector, vector) - remaining.explainedSquares()
                < freedom + CLEAN_FIT_SIGMAS * Math.sqrt(2 * freedom) + BRANCH_TIE;
    }
}
