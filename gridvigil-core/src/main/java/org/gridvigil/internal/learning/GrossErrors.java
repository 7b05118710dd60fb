package org.gridvigil.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gridvigil.internal.sparse.Vectors;

/**
 * Finds the parameters whose errors are far beyond their priors, and estimates all parameters without those priors.
 *
 * <p>This is the largest normalised residual test, applied to the priors. A reversed meter, a wrong tap and a wrong
 * reactance all compete in it, so the one that explains the residuals best is not shared out among the others.
 */
final class GrossErrors {
    /** The most gross errors. It bounds the time on a history that does not belong to the grid. */
    private static final int MAX_ERRORS = 100;

    /** A smaller redundancy is rounding error. */
    private static final double MIN_REDUNDANCY = 1e-8;

    /** If the errors found so far leave less than this share of a redundancy, they stand for that parameter too. */
    private static final double MIN_REDUNDANCY_LEFT = 1e-4;

    /** Another explanation is named unless its odds are lower by e to the power of this, which is 20 to 1. */
    private static final double DOUBT = 3;

    /** The factors that put a wrong sign, ratio or unit right. They are far more usual than the factors between them. */
    private static final double[] ROUND_FACTORS = {-1, 2, 0.5, 10, 0.1, 1000, 0.001, Math.sqrt(3), 1 / Math.sqrt(3)};

    /** The share by which such a meter's usual gain error moves it from the round factor. */
    private static final double ROUND_WIDTH = 0.015;

    /** The chance of each round factor, among gross gain errors. */
    private static final double ROUND_SHARE = 0.1;

    /** Standard errors by which a corrected reading must still depend on the raw one. A factor of 0 fits any noise. */
    private static final double MIN_FACTOR_ERRORS = 4;

    /** A smaller factor must be a round one. Else it only flattens a noisy reading of a steady flow, which then fits well. */
    private static final double MIN_FREE_FACTOR = 0.15;

    /** An error of more times the scale of a gross one is hardly seen by the meters, and only fits the model's curvature. */
    private static final double MAX_GROSS_SIZES = 25;

    /** Standard errors that a gross gain error needs. A false one would cause alarms at flows that the history lacks. */
    private static final double MIN_GAIN_ERRORS = 5;

    /** The rounds in which each error may be replaced by a better one. */
    private static final int REVIEWS = 2;

    /**
     * One gross error.
     *
     * @param standardErrors how far it is from 0
     * @param alternatives other parameters that would explain it nearly as well
     */
    record Found(Parameter parameter, double standardErrors, List<Parameter> alternatives) {}

    private final JointProblem.Solution solution;
    private final double[] priors;
    private final double[] grossSizes;
    private final double[] estimates;
    private final double[] redundancies;
    private final List<Integer> chosen = new ArrayList<>();
    private final BitSet isChosen = new BitSet();

    /** For each chosen parameter, the response of all estimates to it. */
    private final List<double[]> responses = new ArrayList<>();

    /** The same for every parameter that was ever chosen, because each costs a solve. */
    private final Map<Integer, double[]> known = new HashMap<>();

    /** The sizes of the chosen errors, and their covariance. */
    private final double[] sizes = new double[MAX_ERRORS];

    private final double[][] covariance = new double[MAX_ERRORS][MAX_ERRORS];
    private final List<Found> found = new ArrayList<>();

    GrossErrors(
            JointProblem.Solution solution, ToDoubleFunction<Parameter> prior, ToDoubleFunction<Parameter> grossSize) {
        this.solution = solution;
        priors = solution.parameters.stream().mapToDouble(prior).toArray();
        grossSizes = solution.parameters.stream().mapToDouble(grossSize).toArray();
        estimates = solution.estimates.clone();
        redundancies = solution.redundancies.clone();
        addWhileLikely();
        for (int review = 0; review < REVIEWS; review++) {
            for (int index : List.copyOf(chosen)) {
                remove(chosen.indexOf(index));
                addBest();
            }
            addWhileLikely();
        }
        for (int index : List.copyOf(chosen)) {
            describe(index);
        }
    }

    /** Returns the round factor that a fitted one stands for, or else the fitted one. */
    static double rounded(double factor) {
        return Arrays.stream(ROUND_FACTORS)
                .filter(round -> Math.abs(factor / round - 1) < 3 * ROUND_WIDTH)
                .findFirst()
                .orElse(factor);
    }

    List<Found> found() {
        return found;
    }

    boolean isGross(int index) {
        return isChosen.get(index);
    }

    /** Returns a parameter's estimate, in standard deviations of its prior. */
    double estimate(int index) {
        return isGross(index) ? sizes[chosen.indexOf(index)] : estimates[index];
    }

    double redundancy(int index) {
        return Math.max(0, redundancies[index]);
    }

    private void addWhileLikely() {
        boolean added = true;
        while (added && chosen.size() < MAX_ERRORS) {
            added = addBest();
        }
    }

    private boolean addBest() {
        int best = -1;
        double bestOdds = 0;
        for (int index = 0; index < estimates.length; index++) {
            double odds = logOdds(index);
            if (odds > bestOdds) {
                best = index;
                bestOdds = odds;
            }
        }
        if (best >= 0) {
            add(best);
        }
        return best >= 0;
    }

    // odds = share · density(size) / N(size; 0, error²), with a Cauchy density for gross errors
    /** Returns the logarithm of the odds that a parameter's error is gross, given those that are chosen. */
    private double logOdds(int index) {
        double redundancy = redundancies[index];
        if (isGross(index)
                || redundancy < Math.max(MIN_REDUNDANCY, MIN_REDUNDANCY_LEFT * solution.redundancies[index])
                || estimates[index] * estimates[index] < redundancy) {
            return Double.NEGATIVE_INFINITY;
        }
        Parameter.Kind kind = solution.parameters.get(index).kind();
        double size = priors[index] * estimates[index] / redundancy;
        double error = priors[index] / Math.sqrt(redundancy);
        if (kind != Parameter.Kind.GAIN && Math.abs(size) > MAX_GROSS_SIZES * grossSizes[index]) {
            return Double.NEGATIVE_INFINITY;
        }
        double width = Math.hypot(grossSizes[index], error);
        double density = width / (Math.PI * (width * width + size * size));
        if (kind == Parameter.Kind.GAIN) {
            if (Math.abs(size) < MIN_GAIN_ERRORS * error
                    || (Math.abs(1 + size) < MIN_FREE_FACTOR && rounded(1 + size) == 1 + size)
                    || Math.abs(1 + size) < MIN_FACTOR_ERRORS * priors[index] * Math.sqrt(1 / redundancy - 1)) {
                return Double.NEGATIVE_INFINITY;
            }
            for (double factor : ROUND_FACTORS) {
                double spread = Math.hypot(ROUND_WIDTH * factor, error);
                density += ROUND_SHARE * gaussian((1 + size - factor) / spread) / spread;
            }
        }
        return Math.pow(size / error, 2) / 2 + Math.log(kind.grossShare * density * error / gaussian(0));
    }

    private static double gaussian(double z) {
        return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
    }

    // With the responses C of the chosen and their covariance G: u = G C[j], v = response − C u, size = estimate / v[j]
    private void add(int index) {
        int count = chosen.size();
        double[] own = known.computeIfAbsent(index, solution::responseTo);
        double[] left = own.clone();
        double[] overlap = new double[count];
        for (int first = 0; first < count; first++) {
            for (int second = 0; second < count; second++) {
                overlap[first] += covariance[first][second] * responses.get(second)[index];
            }
            Vectors.addScaled(left, -overlap[first], responses.get(first));
        }
        double variance = 1 / redundancies[index];
        sizes[count] = estimates[index] * variance;
        covariance[count][count] = variance;
        for (int first = 0; first < count; first++) {
            sizes[first] -= overlap[first] * sizes[count];
            covariance[first][count] = -overlap[first] * variance;
            covariance[count][first] = covariance[first][count];
            for (int second = 0; second < count; second++) {
                covariance[first][second] += overlap[first] * overlap[second] * variance;
            }
        }
        Vectors.addScaled(estimates, -sizes[count], left);
        Arrays.setAll(redundancies, other -> redundancies[other] - left[other] * left[other] * variance);
        chosen.add(index);
        isChosen.set(index);
        responses.add(own);
    }

    /** Undoes {@link #add} for the error at this place among the chosen. */
    private void remove(int place) {
        int count = chosen.size();
        double[] column = covariance[place].clone();
        double variance = column[place];
        double size = sizes[place];
        double[] left = new double[estimates.length];
        for (int other = 0; other < count; other++) {
            Vectors.addScaled(left, column[other] / variance, responses.get(other));
        }
        Vectors.addScaled(estimates, size, left);
        Arrays.setAll(redundancies, other -> redundancies[other] + left[other] * left[other] * variance);
        for (int first = 0; first < count - 1; first++) {
            int from = first < place ? first : first + 1;
            sizes[first] = sizes[from] - column[from] / variance * size;
            for (int second = 0; second < count - 1; second++) {
                int beside = second < place ? second : second + 1;
                covariance[first][second] = covariance[from][beside] - column[from] * column[beside] / variance;
            }
        }
        isChosen.clear(chosen.remove(place));
        responses.remove(place);
    }

    private void describe(int index) {
        remove(chosen.indexOf(index));
        double least = Math.max(0, logOdds(index) - DOUBT);
        List<Parameter> alternatives = IntStream.range(0, estimates.length)
                .filter(other -> other != index && logOdds(other) > least)
                .boxed()
                .sorted(Comparator.comparingDouble(other -> -logOdds(other)))
                .map(solution.parameters::get)
                .toList();
        found.add(new Found(
                solution.parameters.get(index),
                Math.abs(estimates[index]) / Math.sqrt(redundancies[index]),
                alternatives));
        add(index);
    }
}
