package org.gridvigil.internal.vigil.residual;

import static org.gridvigil.internal.vigil.residual.ResidualTuning.MIN_LINEAR_REDUNDANCY;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.UNCHECKED_VARIANCE;

/**
 * What one frame says of one meter.
 *
 * @param deviation its mean reading less what the other meters say that it should be
 * @param variance the variance of that deviation on clean data
 * @param scatter the scatter of its readings over σ², which is χ² with {@code freedom} degrees on clean data
 */
public record MeterSample(double deviation, double variance, double scatter, int freedom) {
    // Leaving a meter out of a fit turns its residual r into r / S_kk, and the variance q of its fitted value into
    // q / S_kk.
    static MeterSample leavingOut(
            int meter, ResidualSensitivity sensitivity, double residual, double noise, double scatter, int freedom) {
        double redundancy = sensitivity.redundancy(meter);
        if (redundancy < MIN_LINEAR_REDUNDANCY) {
            return new MeterSample(0, UNCHECKED_VARIANCE, scatter, freedom);
        }
        return new MeterSample(
                residual / redundancy, noise + sensitivity.fitVariance(meter) / redundancy, scatter, freedom);
    }

    /** Returns the deviation in standard deviations. */
    public double normalized() {
        return deviation / Math.sqrt(variance);
    }

    /** Returns the squared normalised deviation plus the scatter: χ² with {@code freedom} + 1 degrees on clean data. */
    public double squares() {
        return deviation * deviation / variance + scatter;
    }
}
