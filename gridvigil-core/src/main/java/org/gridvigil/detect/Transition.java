package org.gridvigil.detect;

import java.util.Arrays;

/**
 * The matrix A of the state equation x(t) = A x(t−1) + v, which may change with time. It has a row and a column for each
 * bus, in the grid's order, and acts on angles from the reference bus; a reference bus's row and column are ignored.
 */
@FunctionalInterface
public interface Transition {
    /** Returns the matrix that leads into a step, from step 2 on. Callers do not change it. */
    double[][] into(long step);

    /** Returns the transition that has a copy of this matrix at every step. */
    static Transition constant(double[][] matrix) {
        double[][] copy = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
        return step -> copy;
    }
}
