package org.gridvigil.internal.model;

import java.util.Arrays;
import org.gridvigil.BadInputException;

/** Arithmetic with a user's transition matrix. */
public final class Transitions {
    private Transitions() {}

    /** Overwrites the angles of the {@code moving} buses with those of A x. */
    public static void apply(double[][] matrix, int[] moving, double[] state) {
        int needed = moving.length == 0 ? 0 : moving[moving.length - 1] + 1;
        if (matrix.length < needed
                || Arrays.stream(matrix)
                        .anyMatch(row -> row.length != matrix.length
                                || !Arrays.stream(row).allMatch(Double::isFinite))) {
            throw new BadInputException(
                    "the transition matrix is not a finite square with a row for each bus, the reference included. Correct it.");
        }
        double[] before = state.clone();
        for (int bus : moving) {
            state[bus] = 0;
            for (int other : moving) {
                state[bus] += matrix[bus][other] * before[other];
            }
        }
    }
}
