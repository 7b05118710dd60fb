package org.gridvigil.io.internal.guess;

import java.util.OptionalDouble;

/** Estimates a column's noise from the steps between its readings. Not thread-safe. */
final class NoiseEstimator {
    /**
     * The fewest differences between readings from which noise is estimated. With fewer, their correlation is too
     * uncertain.
     */
    private static final int MIN_STEPS = 30;

    /**
     * A column counts as noise if its successive differences are correlated below this. For white noise the correlation
     * is −0.5, and for a moving load it is 0 or more.
     */
    private static final double MAX_STEP_CORRELATION = -0.35;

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

    /**
     * Returns σ = √(mean squared difference / 2), if noise is most of what moves the column. A margin is added, because
     * too low a σ would raise false alarms.
     */
    OptionalDouble sigma() {
        return steps >= MIN_STEPS && products < MAX_STEP_CORRELATION * squares
                ? OptionalDouble.of(Math.sqrt(squares / steps / 2) * (1 + 2 / Math.sqrt(steps)))
                : OptionalDouble.empty();
    }
}
