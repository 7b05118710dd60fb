package org.gridvigil.internal.vigil.identify;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Whitened residual vectors u = P(noise + attack). P = I − W^½ H G⁻¹Hᵀ W^½ is also their covariance on clean data.
 *
 * @param diagonal P's diagonal, with 0 for a meter that may not be named
 * @param column gives a column of P, which callers must not change
 * @param minRedundancy the entry of the diagonal below which a meter is critical
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared or kept.
record ResidualSpace(double[] diagonal, IntFunction<double[]> column, List<double[]> vectors, double minRedundancy) {
    int size() {
        return diagonal.length;
    }

    /** Returns the same space with other vectors. */
    ResidualSpace with(List<double[]> otherVectors) {
        return new ResidualSpace(diagonal, column, otherVectors, minRedundancy);
    }

    /** Returns the space of a few meters only, numbered as listed, with the vectors divided by {@code scale}. */
    ResidualSpace restrictTo(int[] meters, double scale) {
        double[][] columns = new double[meters.length][];
        IntFunction<double[]> cached = index -> {
            if (columns[index] == null) {
                columns[index] = pick(column.apply(meters[index]), meters, 1);
            }
            return columns[index];
        };
        List<double[]> picked =
                vectors.stream().map(vector -> pick(vector, meters, scale)).toList();
        return new ResidualSpace(pick(diagonal, meters, 1), cached, picked, minRedundancy);
    }

    private static double[] pick(double[] values, int[] meters, double scale) {
        return Arrays.stream(meters).mapToDouble(meter -> values[meter] / scale).toArray();
    }
}
