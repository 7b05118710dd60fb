package org.gridvigil.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.gridvigil.internal.sparse.FactorPattern;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.RowPattern;

/**
 * A sparse linear least-squares problem in the steps of the parameters and in unknowns of no interest, such as states.
 * Each parameter has one more row, its prior, which says that it is 0. Not thread-safe.
 */
final class JointProblem {
    /** A parameter's column is in units of so many priors, which makes the gain matrix's damping negligible. */
    private static final double PRIORS_PER_UNIT = 1e4;

    private final ToDoubleFunction<Parameter> priors;
    private final Map<Parameter, Integer> columnOf = new LinkedHashMap<>();
    private final List<Row> rows = new ArrayList<>();
    private int columns;

    /** One equation: Σ slope · step = residual. */
    final class Row {
        private final Map<Integer, Double> slopes = new HashMap<>();
        private final double weight;
        private final double residual;

        private Row(double weight, double residual) {
            this.weight = weight;
            this.residual = residual;
        }

        void add(int column, double slope) {
            slopes.merge(column, slope, Double::sum);
        }

        /** Leaves out a parameter whose prior is 0. */
        void add(Parameter parameter, double slope) {
            double prior = priors.applyAsDouble(parameter);
            if (prior > 0 && slope != 0) {
                add(columnOf.computeIfAbsent(parameter, key -> newColumns(1)), slope * prior * PRIORS_PER_UNIT);
            }
        }
    }

    /** The factored problem, as the priors see it. Everything is in standard deviations of the priors. */
    static final class Solution {
        final List<Parameter> parameters;

        /** Each parameter's estimate. */
        final double[] estimates;

        /** The share of each parameter's error that the estimate shows. */
        final double[] redundancies;

        private final GainMatrix gain;
        private final int firstPrior;

        private Solution(List<Parameter> parameters, GainMatrix gain, double[] residuals) {
            this.parameters = parameters;
            this.gain = gain;
            firstPrior = residuals.length - parameters.size();
            gain.project(residuals);
            estimates = Arrays.stream(residuals, firstPrior, residuals.length)
                    .map(residual -> -residual)
                    .toArray();
            redundancies = new double[estimates.length];
            Arrays.setAll(redundancies, index -> gain.redundancy(firstPrior + index));
        }

        /** Returns the estimates that an error of 1 in one parameter alone would give. */
        double[] responseTo(int index) {
            return Arrays.copyOfRange(
                    gain.residualsOf(firstPrior + index, 1), firstPrior, firstPrior + estimates.length);
        }
    }

    /** Takes the standard deviation of each parameter's prior. */
    JointProblem(ToDoubleFunction<Parameter> priors) {
        this.priors = priors;
    }

    /** Adds unknowns, and returns the column of the first. */
    int newColumns(int count) {
        columns += count;
        return columns - count;
    }

    Row newRow(double weight, double residual) {
        Row row = new Row(weight, residual);
        rows.add(row);
        return row;
    }

    /** Solves it, with the parameters now at these values. */
    Solution solve(Corrections present) {
        columnOf.forEach((parameter, column) -> newRow(1, -present.of(parameter) / priors.applyAsDouble(parameter))
                .add(column, PRIORS_PER_UNIT));
        int[][] pattern = new int[rows.size()][];
        DoubleStream.Builder slopes = DoubleStream.builder();
        for (int index = 0; index < pattern.length; index++) {
            Map<Integer, Double> own = rows.get(index).slopes;
            pattern[index] = own.keySet().stream().mapToInt(Integer::intValue).toArray();
            own.values().forEach(slopes::add);
        }
        GainMatrix gain = new GainMatrix(new FactorPattern(new RowPattern(pattern, columns), false));
        gain.factor(
                slopes.build().toArray(),
                rows.stream().mapToDouble(row -> row.weight).toArray());
        return new Solution(
                List.copyOf(columnOf.keySet()),
                gain,
                rows.stream().mapToDouble(row -> row.residual).toArray());
    }
}
