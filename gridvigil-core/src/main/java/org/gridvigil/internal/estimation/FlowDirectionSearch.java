package org.gridvigil.internal.estimation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.internal.model.AcModel;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.meter.Site;

/**
 * Looks for a better minimum than the one that a fit has found. An ampere meter does not say which way its current flows,
 * so the sum of squares can have a minimum for each way. The search turns the currents near the largest residuals,
 * first singly and then in combinations, and fits again from each turned state.
 */
final class FlowDirectionSearch {
    /** Ampere meters that are turned in one round. Each costs several fits, and a wrong direction shows most nearby. */
    private static final int MAX_CANDIDATES = 8;

    /** Rounds. Each puts one current right, and with it often those that must follow. */
    private static final int MAX_ROUNDS = 8;

    /** Combinations times meters. A feeder can afford to try all combinations, and a grid of thousands of meters a few. */
    private static final int COMBINATION_BUDGET = 10_000;

    /** Directions, a quarter turn apart. They reverse the active flow, the reactive flow or both, roughly enough for a start. */
    private static final int DIRECTIONS = 4;

    /** Standard deviations. Where no residual is larger, the present minimum explains the readings. */
    private static final double MIN_RESIDUAL = 3;

    /** χ². A smaller gain is the same minimum again, or one that the readings cannot tell from it. */
    private static final double MIN_GAIN = 4;

    /** A share of a meter's error. With less in its residual, that residual is mostly rounding. */
    private static final double MIN_REDUNDANCY = 1e-3;

    private final AcModel model;
    private final Layout layout;
    private final GaussNewton solver;
    private final double[] readings;
    private final double[] weights;
    private double lowest;

    /** Every trial has the same weights, so that their sums of squares can be compared. */
    FlowDirectionSearch(AcModel model, GaussNewton solver, double[] readings, double[] weights) {
        this.readings = readings;
        this.weights = weights;
        this.model = model;
        this.solver = solver;
        layout = model.layout();
    }

    /** Moves {@code state} from the minimum that the solver has just found to the best one, and returns the gain in χ². */
    double improve(int[] amperes, double[] state) {
        double first = costAt(state);
        lowest = first;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            double[] start = state.clone();
            double before = lowest;
            solver.refreshGain(weights, false);
            List<Integer> candidates = candidates(amperes);
            turnEach(candidates, start, state);
            if (lowest == before) {
                reverseSeveral(candidates, start, state);
            }
            solver.evaluate(readings, state);
            if (lowest == before) {
                break;
            }
        }
        return first - lowest;
    }

    private void turnEach(List<Integer> candidates, double[] start, double[] best) {
        for (int meter : candidates) {
            solver.evaluate(readings, start);
            boolean flows = model.currentMagnitude(meter) > readings[meter] / 2;
            double angle =
                    flows ? model.currentAngle(meter) : start[layout.site(meter).bus()];
            for (int turn = flows ? 1 : 0; turn < DIRECTIONS; turn++) {
                tryDirections(Map.of(meter, angle + 2 * Math.PI * turn / DIRECTIONS), start, best);
            }
        }
    }

    /** Along a feeder, two wrong directions can nearly cancel, so that putting either right alone makes the fit worse. */
    private void reverseSeveral(List<Integer> candidates, double[] start, double[] best) {
        solver.evaluate(readings, start);
        // Against the voltage θ, a current at φ has the opposite active part and the same reactive part at π + 2θ − φ.
        double[] reversed = candidates.stream()
                .mapToDouble(meter -> Math.PI + 2 * start[layout.site(meter).bus()] - model.currentAngle(meter))
                .toArray();
        double[] kept = candidates.stream().mapToDouble(model::currentAngle).toArray();
        IntStream.range(1, 1 << candidates.size())
                .boxed()
                .sorted(Comparator.comparingInt(Integer::bitCount))
                .limit(COMBINATION_BUDGET / layout.meters())
                .forEach(set -> tryDirections(
                        IntStream.range(0, candidates.size())
                                .boxed()
                                .collect(Collectors.toMap(
                                        candidates::get,
                                        index -> (set >> index & 1) == 1 ? reversed[index] : kept[index])),
                        start,
                        best));
    }

    /** Fits with some currents held to directions, and then freely. If that is the best fit so far, it overwrites {@code best}. */
    private void tryDirections(Map<Integer, Double> directions, double[] start, double[] best) {
        double[] trial = start.clone();
        directions.forEach((meter, direction) -> model.useRectangularForm(meter, direction, 1));
        solver.minimise(readings, weights, trial);
        directions.keySet().forEach(model::usePolarForm);
        double cost = solver.minimise(readings, weights, trial) ? costAt(trial) : Double.POSITIVE_INFINITY;
        if (cost < lowest - MIN_GAIN) {
            lowest = cost;
            System.arraycopy(trial, 0, best, 0, best.length);
        }
    }

    private double costAt(double[] state) {
        solver.evaluate(readings, state);
        return solver.cost(weights);
    }

    /** Returns the ampere meters with the largest normalised residuals at the ends of their branches. */
    private List<Integer> candidates(int[] amperes) {
        double[] sizes = new double[weights.length];
        double[] atBuses = new double[layout.buses()];
        for (int meter = 0; meter < weights.length; meter++) {
            double redundancy = weights[meter] == 0 ? 0 : solver.gain().redundancy(meter);
            if (redundancy > MIN_REDUNDANCY) {
                sizes[meter] = Math.abs(solver.residuals()[meter]) * Math.sqrt(weights[meter] / redundancy);
                double size = sizes[meter];
                ends(meter).forEach(bus -> atBuses[bus] = Math.max(atBuses[bus], size));
            }
        }
        IntToDoubleFunction nearby =
                meter -> ends(meter).mapToDouble(bus -> atBuses[bus]).max().orElseThrow();
        return Arrays.stream(amperes)
                .filter(meter -> weights[meter] != 0 && nearby.applyAsDouble(meter) > MIN_RESIDUAL)
                .boxed()
                .sorted(Comparator.comparingDouble(meter -> -nearby.applyAsDouble(meter) - sizes[meter]))
                .limit(MAX_CANDIDATES)
                .toList();
    }

    private IntStream ends(int meter) {
        Site site = layout.site(meter);
        return site.onBranch()
                ? IntStream.of(
                        site.bus(), layout.grid().branches().get(site.branch()).other(site.bus()))
                : IntStream.of(site.bus());
    }
}
