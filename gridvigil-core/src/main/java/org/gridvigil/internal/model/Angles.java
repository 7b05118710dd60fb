package org.gridvigil.internal.model;

/** Arithmetic on angles that wrap. */
public final class Angles {
    private static final double TURN = 2 * Math.PI;

    private Angles() {}

    /** Returns the equivalent angle in [−π, π]. */
    public static double wrap(double radians) {
        return radians - TURN * Math.rint(radians / TURN);
    }
}
