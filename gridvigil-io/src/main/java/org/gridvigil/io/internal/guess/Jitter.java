package org.gridvigil.io.internal.guess;

import java.util.OptionalDouble;

/** Estimates a column's noise from the steps between its readings. Not thread-safe. */
final class Jitter {
    private static final int MIN_STEPS = 30;
    /** Successive steps of white noise have a correlation of −0.5, and those of a moving load have none. */
    private static final double WHITE = -0.35;

    private double last = Double.NaN;
    private double lastStep = Double.NaN;
    private double squares;
    private double products;
    private int steps;

    void add(double reading) {
        double step = reading - last;
        if (Double.isFinite(step * lastStep)) {
            squares += step * step;
            products += step * lastStep;
            steps++;
        }
        last = reading;
        lastStep = step;
    }

    /** Returns the noise if it is most of what moves the column. It errs high, since too low a one accuses the meter. */
    OptionalDouble sigma() {
        return steps >= MIN_STEPS && products < WHITE * squares
                ? OptionalDouble.of(Math.sqrt(squares / steps / 2) * (1 + 2 / Math.sqrt(steps)))
                : OptionalDouble.empty();
    }
}
