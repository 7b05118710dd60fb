package org.gridvigil.internal.sparse;

/** Dense vector arithmetic. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] one, double[] other) {
        double sum = 0;
        for (int index = 0; index < one.length; index++) {
            sum += one[index] * other[index];
        }
        return sum;
    }

    /** Returns max(0, x) for a finite x, in a form that costs less than {@link Math#max} and has no branch. */
    public static double positivePart(double x) {
        return (x + Math.abs(x)) * 0.5;
    }

    /** Adds a multiple of {@code source} to {@code target}. */
    public static void addScaled(double[] target, double factor, double[] source) {
        for (int index = 0; index < target.length; index++) {
            target[index] += factor * source[index];
        }
    }
}
