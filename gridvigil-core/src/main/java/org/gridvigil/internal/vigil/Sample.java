package org.gridvigil.internal.vigil;

import org.gridvigil.internal.sparse.GainMatrix;

/**
 * One frame's evidence about one meter.
 *
 * @param deviation its mean reading less what the other meters say that it should be
 * @param variance the variance of that on clean data
 * @param scatter the scatter of its raw readings over σ², which is χ² with {@code freedom} degrees on clean data
 */
record Sample(double deviation, double variance, double scatter, int freedom) {
    /** Stands for "unknown" where nothing checks a meter, in the square of per unit. */
    private static final double UNCHECKED_VARIANCE = 1e6;

    // Leaving a meter out of a fit turns its residual r into r/(1 − leverage), and the variance q of its fitted value
    // into q/(1 − leverage).
    static Sample leavingOut(int meter, GainMatrix gain, double residual, double noise, double scatter, int freedom) {
        double redundancy = gain.redundancy(meter);
        if (redundancy < Evidence.MIN_LINEAR_REDUNDANCY) {
            return new Sample(0, UNCHECKED_VARIANCE, scatter, freedom);
        }
        return new Sample(residual / redundancy, noise + gain.fitVariance(meter) / redundancy, scatter, freedom);
    }

    double standardised() {
        return deviation / Math.sqrt(variance);
    }

    double squares() {
        return deviation * deviation / variance + scatter;
    }
}
