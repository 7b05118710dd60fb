package org.gridvigil.internal.learning;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridvigil.grid.Control;

/** Noisy estimates of one control's position, row by row, and the paths of few moves that fit them. Immutable. */
final class StepSeries {
    /** Standard deviations between the levels of a free path, if so few will cover the range. */
    private static final double LEVEL_SPACING = 0.6;

    /** The most levels that are tried for a path that need not keep to steps. Each stretch's level is refined afterwards. */
    private static final int FREE_LEVELS = 33;

    /** The share of the estimates at each end that does not count for the range of the levels. */
    private static final double RANGE_TAIL = 0.004;

    /** Standard deviations. An estimate that is further off costs no more, so that a spike is no move. */
    private static final double MAX_ERROR = 5;

    /** What a move costs in log-likelihood, besides the choice of its row: the choice of its size, and a margin. */
    private static final double MOVE_COST = 4;

    /** A share of a step. No estimate is taken as more exact, because the model's errors shift it by about as much. */
    private static final double MIN_ERROR_OF_STEP = 0.1;

    /** The constant errors that are tried, as shares of a step, for a path that keeps to the steps. */
    private static final double[] PHASES = {0, 0.15, -0.15, 0.3, -0.3, 0.45, -0.45};

    /** The rows on each side of a move that show how abrupt it is. */
    private static final int ABRUPT_ROWS = 8;

    /** A path, and its negative log-likelihood with the cost of its moves. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Fit(double[] positions, double cost) {
        double range() {
            return Arrays.stream(positions).max().orElse(0)
                    - Arrays.stream(positions).min().orElse(0);
        }
    }

    private final double[] values;
    private final Control control;
    private final double error;
    private final double costPerSquare;
    private final double maxCost;
    private final double low;
    private final double high;
    private final double median;

    /**
     * @param values NaN where there is none
     * @param error the standard deviation of one value
     * @param longRunFactor by how much correlation raises the variance of their mean
     */
    StepSeries(double[] values, Control control, double error, double longRunFactor) {
        this.values = values;
        this.control = control;

        double[] present = SeriesStatistics.finite(values);
        low = SeriesStatistics.quantile(present, RANGE_TAIL);
        high = SeriesStatistics.quantile(present, 1 - RANGE_TAIL);
        median = SeriesStatistics.quantile(present, 0.5);
        this.error = Math.max(Math.max(error, MIN_ERROR_OF_STEP * control.step()), (high - low) / (2 * FREE_LEVELS));
        costPerSquare = 1 / (2 * longRunFactor * this.error * this.error);
        maxCost = MAX_ERROR * MAX_ERROR / (2 * longRunFactor);
    }

    private double cost(double value, double level) {
        double cost = (value - level) * (value - level) * costPerSquare;
        return cost < maxCost ? cost : maxCost;
    }

    double moveCost() {
        return Math.log(values.length) + MOVE_COST;
    }

    /** Returns the cost of a path that never moves. */
    double costAtRest() {
        return Arrays.stream(values)
                .map(value -> Double.isNaN(value) ? 0 : cost(value, median))
                .sum();
    }

    /** Returns the distance between the high and the low estimates, which no path's range exceeds by much. */
    double range() {
        return high - low;
    }

    /** Returns the best path with any levels. */
    Fit free() {
        int count = (int) Math.min(FREE_LEVELS, 2 + range() / (LEVEL_SPACING * error));
        double[] levels = IntStream.range(0, count)
                .mapToDouble(level -> low + range() * level / (count - 1))
                .toArray();
        Fit fit = best(levels, 0);
        double[] positions = fit.positions();
        for (int first = 0; first < positions.length; ) {
            double level = positions[first];
            int end = first;
            while (end < positions.length && positions[end] == level) {
                end++;
            }
            double mean = Arrays.stream(values, first, end)
                    .filter(value -> Math.abs(value - level) < MAX_ERROR * error)
                    .average()
                    .orElse(level);
            Arrays.fill(positions, first, end, mean);
            first = end;
        }
        return fit;
    }

    /** Returns the best path on the control's steps. The estimates may all be off them by one constant. */
    Fit onSteps() {
        double[] levels = control.positions().stream()
                .mapToDouble(Double::doubleValue)
                .filter(level -> level >= control.nearest(low - control.step())
                        && level <= control.nearest(high + control.step()))
                .toArray();
        Fit best = best(levels, 0);
        for (int index = 1; index < PHASES.length; index++) {
            Fit fit = best(levels, PHASES[index] * control.step());
            best = fit.cost() < best.cost() ? fit : best;
        }
        return best;
    }

    /** The Viterbi algorithm, with one cost for every move. */
    private Fit best(double[] levels, double phase) {
        double[] costs = new double[levels.length];
        int[] cheapest = new int[values.length];
        boolean[] moved = new boolean[values.length * levels.length];
        double moveCost = moveCost();
        double least = 0;
        for (int row = 0; row < values.length; row++) {
            if (Double.isNaN(values[row])) {
                cheapest[row] = row == 0 ? 0 : cheapest[row - 1];
                continue;
            }
            double byMove = least + moveCost;
            least = Double.POSITIVE_INFINITY;
            for (int level = 0; level < levels.length; level++) {
                if (byMove < costs[level]) {
                    costs[level] = byMove;
                    moved[row * levels.length + level] = true;
                }
                costs[level] += cost(values[row], levels[level] + phase);
                if (costs[level] < least) {
                    least = costs[level];
                    cheapest[row] = level;
                }
            }
        }
        double[] positions = new double[values.length];
        int level = cheapest[values.length - 1];
        for (int row = values.length - 1; row >= 0; row--) {
            positions[row] = levels[level];
            level = moved[row * levels.length + level] ? cheapest[row - 1] : level;
        }
        return new Fit(positions, least);
    }

    /**
     * Returns the share of a path's moves that the estimates make at once. It is near 1 for a control that moves, and
     * near 0 for a wrong impedance, whose error follows the load.
     */
    double abruptness(double[] positions) {
        double product = 0;
        double squares = 0;
        for (int row = 1; row < positions.length; row++) {
            double move = positions[row] - positions[row - 1];
            double seen =
                    move == 0 ? Double.NaN : meanError(positions, row, 1) - meanError(positions, row - 1, -1) + move;
            if (!Double.isNaN(seen)) {
                product += seen * move;
                squares += move * move;
            }
        }
        return squares == 0 ? 0 : product / squares;
    }

    private double meanError(double[] positions, int first, int direction) {
        return IntStream.range(0, ABRUPT_ROWS)
                .map(count -> first + direction * count)
                .filter(row -> row >= 0 && row < values.length && !Double.isNaN(values[row]))
                .mapToDouble(row -> values[row] - positions[row])
                .average()
                .orElse(Double.NaN);
    }
}
