package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.stats.Likelihood;

/**
 * Names the meters behind a window of the history. The evidence has three independent parts, taken in turn: each
 * meter's raw scatter within frames, the residuals' scatter from frame to frame, and their mean.
 */
final class Diagnostician {
    /** Naming a meter costs ln K plus this many nats, so an innocent one gets in about once in 10,000 searches. */
    private static final double ENTRY_MARGIN = 5;
    /** One that is already named stays for this much less, so that a borderline finding does not flicker. */
    private static final double INCUMBENT_DISCOUNT = 2;
    /** The cost of finding a bias on a meter that is known to be jammed. */
    private static final double SECOND_FAULT_COST = 4;
    /** Deviations are cut to this many standard deviations, or a wild one would drown the rest in rounding error. */
    private static final double SATURATION = 1e4;

    private static final int SMALL_GRID_METERS = 64;

    private final History history;
    private final MeasurementModel model;
    private final GainMatrix gain;
    private final Tolerances tolerances;
    private final double entryCost;

    Diagnostician(History history, MeasurementModel model, Tolerances tolerances) {
        this.tolerances = tolerances;
        this.history = history;
        this.model = model;
        gain = model.layout().newGain();
        entryCost = Math.log(model.layout().meters()) + ENTRY_MARGIN;
    }

    /**
     * Explains the frames from {@code first} to the newest, linearised where the model was last evaluated.
     *
     * @param baseWeights the weights with the meters in question trusted
     * @param eligible accepts the meters that may be named
     */
    Diagnosis diagnose(long first, double[] baseWeights, IntPredicate eligible, Set<Integer> incumbents) {
        IntToDoubleFunction cost = meter -> entryCost - (incumbents.contains(meter) ? INCUMBENT_DISCOUNT : 0);
        double[] weights = baseWeights.clone();
        Map<Integer, List<Rival>> culprits = new TreeMap<>();
        for (int meter = 0; meter < weights.length; meter++) {
            if (weights[meter] != 0 && weighByScatter(first, meter, weights, eligible.test(meter), cost)) {
                culprits.put(meter, List.of());
            }
        }
        gain.factor(model.jacobian(), weights);
        List<double[]> vectors = whitenedResiduals(first, weights);
        double habits = Math.sqrt(tolerances.inflationOfMean(vectors.size()));
        double[] sum =
                Arrays.stream(centre(vectors)).map(value -> value / habits).toArray();
        double freedom = IntStream.range(0, weights.length)
                .mapToDouble(meter -> weights[meter] == 0 ? 0 : gain.redundancy(meter))
                .sum();
        ResidualSpace varying = space(weights, eligible, vectors);
        ResidualSpace steady =
                new ResidualSpace(varying.diagonal(), varying.column(), List.of(sum), varying.leastRedundancy());
        Screening ofVarying = new Screening(varying, freedom, entryCost + 1);
        Screening ofSteady = new Screening(steady, freedom, entryCost);
        int[] shortlist = Stream.of(
                        ofVarying.shortlist(),
                        ofSteady.shortlist(),
                        incumbents.stream().mapToInt(Integer::intValue),
                        IntStream.range(0, weights.length <= SMALL_GRID_METERS ? weights.length : 0))
                .flatMapToInt(Function.identity())
                .distinct()
                .sorted()
                .toArray();
        double steadyRatio = Math.max(ofVarying.noiseRatio(), ofSteady.noiseRatio());

        SubsetSearch forJamming = new SubsetSearch(
                varying.restrictTo(shortlist, Math.sqrt(ofVarying.noiseRatio())),
                Map.of(),
                index -> cost.applyAsDouble(shortlist[index]) + 1);
        Map<Integer, Double> jammed = forJamming.run();
        SubsetSearch forBias = new SubsetSearch(
                steady.restrictTo(shortlist, Math.sqrt(steadyRatio)),
                jammed,
                index -> jammed.containsKey(index) || culprits.containsKey(shortlist[index])
                        ? SECOND_FAULT_COST
                        : cost.applyAsDouble(shortlist[index]));
        Map<Integer, Double> biased = forBias.run();
        collect(forJamming, jammed, shortlist, weights, culprits);
        collect(forBias, biased, shortlist, weights, culprits);
        culprits.replaceAll((meter, rivals) -> rivals.stream()
                .filter(rival -> !culprits.containsKey(rival.meter()))
                .toList());
        return new Diagnosis(culprits, weights, steadyRatio > 1);
    }

    /** Lowers the weight of a meter that is absent or plainly scatters too much, and returns whether it does. */
    private boolean weighByScatter(
            long first, int meter, double[] weights, boolean eligible, IntToDoubleFunction cost) {
        double squares = 0;
        int freedom = 0;
        boolean present = false;
        for (long frame = first; frame <= history.newest() && !(present && history.rowsPerFrame() == 1); frame++) {
            present |= history.has(frame, meter);
            squares += history.scatter(frame, meter);
            freedom += Math.max(0, history.count(frame, meter) - 1);
        }
        boolean jammed = eligible && Likelihood.ofLargerVariance(squares, freedom) > cost.applyAsDouble(meter) + 1;
        weights[meter] *= !present ? 0 : jammed ? freedom / squares : 1;
        return jammed;
    }

    private List<double[]> whitenedResiduals(long first, double[] weights) {
        double[] roots = Arrays.stream(weights).map(Math::sqrt).toArray();
        List<double[]> vectors = new ArrayList<>();
        for (long frame = first; frame <= history.newest(); frame++) {
            double[] vector = history.deviations(frame);
            for (int meter = 0; meter < vector.length; meter++) {
                if (Math.abs(vector[meter]) * roots[meter] > SATURATION) {
                    vector[meter] = Math.copySign(SATURATION / roots[meter], vector[meter]);
                }
                if (history.rowsPerFrame() > 1) {
                    vector[meter] *= Math.sqrt((double) history.count(frame, meter) / history.rowsPerFrame());
                }
            }
            gain.project(vector);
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
     * Replaces T vectors by the T − 1 Helmert contrasts, which are free of their mean, and returns their sum over √T.
     * All T results are again independent with covariance P.
     */
    private static double[] centre(List<double[]> vectors) {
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

    private ResidualSpace space(double[] weights, IntPredicate eligible, List<double[]> vectors) {
        double[] roots = Arrays.stream(weights).map(Math::sqrt).toArray();
        double[] diagonal = new double[weights.length];
        Arrays.setAll(diagonal, meter -> weights[meter] != 0 && eligible.test(meter) ? gain.redundancy(meter) : 0);
        Map<Integer, double[]> columns = new HashMap<>();
        IntFunction<double[]> column =
                meter -> columns.computeIfAbsent(meter, key -> whiten(gain.residualsOf(key, 1 / roots[key]), roots));
        return new ResidualSpace(
                diagonal,
                column,
                vectors,
                Evidence.leastRedundancy(model.layout().kind()));
    }

    private void collect(
            SubsetSearch search,
            Map<Integer, Double> members,
            int[] shortlist,
            double[] weights,
            Map<Integer, List<Rival>> culprits) {
        for (int member : members.keySet()) {
            int meter = shortlist[member];
            List<Rival> rivals = new ArrayList<>();
            search.rivals(members, member)
                    .forEach((other, ratio) -> rivals.add(new Rival(
                            shortlist[other], ratio * Math.sqrt(gain.weight(meter) / gain.weight(shortlist[other])))));
            culprits.putIfAbsent(meter, rivals);
            weights[meter] = 0;
        }
    }

    /**
     * Refits the frames from {@code first} on under a diagnosis, and returns each culprit's samples. The history keeps
     * the refitted deviations, which no longer carry the culprits' smear.
     */
    Map<Integer, List<Optional<Sample>>> replay(long first, Diagnosis diagnosis) {
        gain.factor(model.jacobian(), diagnosis.weights());
        Map<Integer, List<Optional<Sample>>> series = new TreeMap<>();
        for (long frame = first; frame <= history.newest(); frame++) {
            double[] deviations = history.deviations(frame);
            gain.project(deviations);
            history.rewrite(frame, deviations);
            for (int meter : diagnosis.culprits().keySet()) {
                series.computeIfAbsent(meter, key -> new ArrayList<>()).add(history.sample(frame, meter, gain));
            }
        }
        return series;
    }
}
