package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.ENTRY_MARGIN;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.JAMMING_SURCHARGE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_DEVIATION;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_NAMED_WITH_ABSENCES;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.NAMED_BEFORE_DISCOUNT;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.SECOND_FAULT_COST;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.SMALL_GRID_METERS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.internal.stats.Likelihood;
import org.gridvigil.internal.vigil.residual.Distrust;
import org.gridvigil.internal.vigil.residual.FrameDeviations;
import org.gridvigil.internal.vigil.residual.KnownErrors;
import org.gridvigil.internal.vigil.residual.LinearizedModel;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.residual.ResidualSensitivity;
import org.gridvigil.internal.vigil.residual.ResidualWindow;

/**
 * Names the meters that best explain some frames. The evidence has three independent parts, which are taken in turn: each
 * meter's scatter within frames, the variation of the residuals from frame to frame, and their mean.
 */
final class BadDataSearch {
    private final LinearizedModel model;
    private final KnownErrors otherSuspects;
    private final Set<Integer> jumped;
    private final IntToDoubleFunction ownCost;
    private final MeterTolerances tolerances;
    private final double entryCost;

    /**
     * The named meters.
     *
     * @param meters each with its alternatives, in ascending order
     * @param weights the fit's weights with those meters dropped, or lowered where only their scatter is wrong
     * @param widespread whether the other meters, too, are noisier than stated
     * @param score the log-likelihood that naming them gains, less their costs
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared or kept.
    record Result(Map<Integer, List<Alternative>> meters, double[] weights, boolean widespread, double score) {}

    /** {@code jumped} are meters that must be looked at, and {@code ownCost} is what each one's own readings add to its cost. */
    BadDataSearch(
            LinearizedModel model,
            KnownErrors otherSuspects,
            Set<Integer> jumped,
            IntToDoubleFunction ownCost,
            MeterTolerances tolerances) {
        this.jumped = jumped;
        this.ownCost = ownCost;
        this.model = model;
        this.otherSuspects = otherSuspects;
        this.tolerances = tolerances;
        entryCost = Math.log(tolerances.meters()) + ENTRY_MARGIN;
    }

    /** Explains the frames from {@code first} to the newest. Meters that were named before cost less. */
    Result run(ResidualWindow window, long first, Collection<Integer> namedBefore) {
        Set<Integer> cheaper = Set.copyOf(namedBefore);
        IntToDoubleFunction cost = meter ->
                entryCost - (cheaper.contains(meter) ? NAMED_BEFORE_DISCOUNT : 0) + ownCost.applyAsDouble(meter);
        double[] weights = weightsWithoutOtherSuspects();
        Map<Integer, List<Alternative>> named = new TreeMap<>();
        double ofScatter = 0;
        for (int meter = 0; meter < weights.length; meter++) {
            double profit = weights[meter] == 0 ? 0 : weighByScatter(window, first, meter, weights, cost);
            if (profit > 0) {
                named.put(meter, List.of());
                ofScatter += profit;
            }
        }

        ResidualSensitivity sensitivity = model.sensitivity(weights);
        List<double[]> vectors = whitenedResiduals(window, first, weights, sensitivity);
        List<BitSet> absent = absentMeters(window, first, weights);
        List<double[]> ofFrames = absent.stream().allMatch(BitSet::isEmpty)
                ? List.of()
                : vectors.stream().map(double[]::clone).toList();
        double[] mean = deflatedMean(vectors);
        double freedom = freedom(weights, sensitivity);
        ResidualSpace varying = space(weights, sensitivity, vectors);
        ResidualSpace steady = varying.with(List.of(mean));

        Shortlist ofVarying = new Shortlist(varying, freedom, entryCost + JAMMING_SURCHARGE);
        Shortlist ofSteady = new Shortlist(steady, freedom, entryCost);
        int[] shortlist = shortlist(
                ofVarying,
                ofSteady,
                Stream.concat(namedBefore.stream(), jumped.stream()).toList(),
                weights.length);
        double noiseRatio = Math.max(ofVarying.noiseRatio(), ofSteady.noiseRatio());

        SubsetSearch forJamming = new SubsetSearch(
                varying.restrictTo(shortlist, Math.sqrt(ofVarying.noiseRatio())),
                Map.of(),
                index -> cost.applyAsDouble(shortlist[index]) + JAMMING_SURCHARGE);
        Map<Integer, Double> jammed = forJamming.run();
        SubsetSearch forBias = new SubsetSearch(
                steady.restrictTo(shortlist, Math.sqrt(noiseRatio)),
                jammed,
                index -> jammed.containsKey(index) || named.containsKey(shortlist[index])
                        ? SECOND_FAULT_COST
                        : cost.applyAsDouble(shortlist[index]));
        Map<Integer, Double> biased = forBias.run();

        Naming naming = new Naming(sensitivity);
        naming.add(forJamming, jammed, shortlist);
        naming.add(forBias, biased, shortlist);
        if (!ofFrames.isEmpty()) {
            naming = allowForAbsences(
                    naming,
                    varying.with(ofFrames),
                    absent,
                    shortlist,
                    noiseRatio,
                    meter -> named.containsKey(meter) ? SECOND_FAULT_COST : cost.applyAsDouble(meter));
        }
        naming.meters.forEach((meter, alternatives) -> {
            named.putIfAbsent(meter, alternatives);
            weights[meter] = 0;
        });
        named.replaceAll((meter, alternatives) -> alternatives.stream()
                .filter(other -> !named.containsKey(other.meter()))
                .toList());
        return new Result(named, weights, noiseRatio > 1, ofScatter + naming.score);
    }

    /** Returns {@link #separateMean}, scaled down by what correlated noise adds to it. */
    private double[] deflatedMean(List<double[]> vectors) {
        double inflation = Math.sqrt(tolerances.inflationOfMean(vectors.size()));
        return Arrays.stream(separateMean(vectors))
                .map(value -> value / inflation)
                .toArray();
    }

    private static double freedom(double[] weights, ResidualSensitivity sensitivity) {
        return IntStream.range(0, weights.length)
                .mapToDouble(meter -> weights[meter] == 0 ? 0 : sensitivity.redundancy(meter))
                .sum();
    }

    private static int[] shortlist(
            Shortlist ofVarying, Shortlist ofSteady, Collection<Integer> namedBefore, int meters) {
        return Stream.of(
                        ofVarying.meters(),
                        ofSteady.meters(),
                        namedBefore.stream().mapToInt(Integer::intValue),
                        IntStream.range(0, meters <= SMALL_GRID_METERS ? meters : 0))
                .flatMapToInt(Function.identity())
                .distinct()
                .sorted()
                .toArray();
    }

    /** Returns the meters with weight that each frame lacks. */
    private static List<BitSet> absentMeters(ResidualWindow window, long first, double[] weights) {
        List<BitSet> absent = new ArrayList<>();
        for (long number = first; number <= window.newest(); number++) {
            FrameDeviations frame = window.frame(number);
            BitSet lacking = new BitSet();
            for (int meter = 0; meter < weights.length; meter++) {
                if (weights[meter] > 0 && !frame.has(meter)) {
                    lacking.set(meter);
                }
            }
            absent.add(lacking);
        }
        return absent;
    }

    /**
     * The first search takes a missing reading as one that agrees with the fit, although an attack may have dragged that
     * fit. If such a reading is near a named meter, this searches again, with each frame's absent meters taken out.
     */
    private Naming allowForAbsences(
            Naming first,
            ResidualSpace frames,
            List<BitSet> absent,
            int[] shortlist,
            double noiseRatio,
            IntToDoubleFunction cost) {
        if (first.meters.size() > MAX_NAMED_WITH_ABSENCES) {
            return first;
        }
        BitSet witnesses =
                IncompleteFrames.absentWitnesses(frames, absent, first.meters.keySet(), first.sensitivity::redundancy);
        if (witnesses.isEmpty()) {
            return first;
        }
        int[] meters = IntStream.concat(Arrays.stream(shortlist), witnesses.stream())
                .distinct()
                .sorted()
                .toArray();
        List<BitSet> patterns = absent.stream()
                .map(lacking -> IntStream.range(0, meters.length)
                        .filter(index -> lacking.get(meters[index]))
                        .collect(BitSet::new, BitSet::set, BitSet::or))
                .toList();
        ResidualSpace local = frames.restrictTo(meters, Math.sqrt(noiseRatio));
        SubsetSearch search = new SubsetSearch(
                local,
                IncompleteFrames.of(local, patterns, tolerances.inflationOfMean(absent.size())),
                index -> cost.applyAsDouble(meters[index]));
        Naming second = new Naming(first.sensitivity);
        second.add(search, search.run(), meters);
        return second;
    }

    private double[] weightsWithoutOtherSuspects() {
        double[] weights = model.trustedWeights();
        for (Distrust distrust : otherSuspects.meters()) {
            double trusted = weights[distrust.meter()];
            weights[distrust.meter()] = trusted > 0 ? distrust.weight(1 / trusted) : 0;
        }
        return weights;
    }

    /**
     * Takes the weight off a meter with no readings, and lowers that of one that plainly scatters too much. Returns what
     * naming it for its scatter gains over the cost, or 0.
     */
    private double weighByScatter(
            ResidualWindow window, long first, int meter, double[] weights, IntToDoubleFunction cost) {
        double squares = 0;
        int freedom = 0;
        boolean present = false;
        for (long number = first; number <= window.newest() && !(present && window.rowsPerFrame() == 1); number++) {
            FrameDeviations frame = window.frame(number);
            present |= frame.has(meter);
            squares += frame.scatter(meter);
            freedom += Math.max(0, frame.count(meter) - 1);
        }
        double profit = Likelihood.ofLargerVariance(squares, freedom) - (cost.applyAsDouble(meter) + JAMMING_SURCHARGE);
        boolean jammed = profit > 0 && !otherSuspects.isSuspected(meter);
        weights[meter] *= !present ? 0 : jammed ? freedom / squares : 1;
        return jammed ? profit : 0;
    }

    // u = W^½ S e for each frame's deviations e
    private static List<double[]> whitenedResiduals(
            ResidualWindow window, long first, double[] weights, ResidualSensitivity sensitivity) {
        double[] roots = Arrays.stream(weights).map(Math::sqrt).toArray();
        List<double[]> vectors = new ArrayList<>();
        for (long number = first; number <= window.newest(); number++) {
            FrameDeviations frame = window.frame(number);
            double[] vector = frame.toArray();
            for (int meter = 0; meter < vector.length; meter++) {
                if (Math.abs(vector[meter]) * roots[meter] > MAX_DEVIATION) {
                    vector[meter] = Math.copySign(MAX_DEVIATION / roots[meter], vector[meter]);
                }
                if (window.rowsPerFrame() > 1) {
                    // The mean of fewer rows is noisier than the weight of a full frame says.
                    vector[meter] *= Math.sqrt((double) frame.count(meter) / window.rowsPerFrame());
                }
            }
            sensitivity.project(vector);
            vectors.add(whiten(vector, roots));
        }
        return vectors;
    }

    private static double[] whiten(double[] deviations, double[] roots) {
        for (int meter = 0; meter < deviations.length; meter++) {
            deviations[meter] *= roots[meter];
        }
        return deviations;
    }

    /**
     * Replaces T vectors by their T − 1 Helmert contrasts, which are free of their mean, and returns their sum over √T.
     * On clean data all T results are again independent, with the same covariance as before.
     */
    private static double[] separateMean(List<double[]> vectors) {
        double[] sum = vectors.remove(0);
        int summed = 1;
        for (double[] vector : vectors) {
            double scale = 1 / Math.sqrt(summed * (summed + 1.0));
            for (int meter = 0; meter < sum.length; meter++) {
                double value = vector[meter];
                vector[meter] = (summed * value - sum[meter]) * scale;
                sum[meter] += value;
            }
            summed++;
        }
        double root = Math.sqrt(summed);
        return Arrays.stream(sum).map(value -> value / root).toArray();
    }

    private ResidualSpace space(double[] weights, ResidualSensitivity sensitivity, List<double[]> vectors) {
        double[] roots = Arrays.stream(weights).map(Math::sqrt).toArray();
        double[] diagonal = new double[weights.length];
        Arrays.setAll(
                diagonal,
                meter -> weights[meter] != 0 && !otherSuspects.isSuspected(meter) && !tolerances.isEquation(meter)
                        ? sensitivity.redundancy(meter)
                        : 0);
        Map<Integer, double[]> columns = new HashMap<>();
        IntFunction<double[]> column = meter ->
                columns.computeIfAbsent(meter, key -> whiten(sensitivity.residualsOf(key, 1 / roots[key]), roots));
        return new ResidualSpace(diagonal, column, vectors, model.minRedundancy());
    }

    /** The meters that some searches have named by their residuals, and the score of that. */
    private static final class Naming {
        final ResidualSensitivity sensitivity;
        final Map<Integer, List<Alternative>> meters = new TreeMap<>();
        double score;

        Naming(ResidualSensitivity sensitivity) {
            this.sensitivity = sensitivity;
        }

        /** Adds a search's members, with their alternatives' sizes turned from whitened to per unit. */
        void add(SubsetSearch search, Map<Integer, Double> members, int[] shortlist) {
            score += search.score(members);
            for (int member : members.keySet()) {
                int meter = shortlist[member];
                List<Alternative> alternatives = new ArrayList<>();
                search.alternatives(members, member)
                        .forEach((other, ratio) -> alternatives.add(new Alternative(
                                shortlist[other],
                                ratio * Math.sqrt(sensitivity.weight(meter) / sensitivity.weight(shortlist[other])))));
                meters.putIfAbsent(meter, alternatives);
            }
        }
    }
}
