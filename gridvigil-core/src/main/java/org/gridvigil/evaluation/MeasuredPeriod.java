package org.gridvigil.evaluation;

import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * A measured false-alarm period: a count of alarms in a count of clean steps. A run that ended without an alarm is
 * censored, and adds its steps but no alarm. The bounds are the exact 95% ones for exponential run lengths.
 */
public record MeasuredPeriod(long alarms, long steps) {
    /** The probability on each side of a 95% interval. */
    private static final double TAIL = 0.025;

    /** Returns the estimate, which is infinite if there was no alarm. */
    public double mean() {
        return (double) steps / alarms;
    }

    /** Returns the lower end of the 95% interval. */
    public double low() {
        return 2.0 * steps / ChiSquaredDistribution.of(2.0 * alarms + 2).inverseSurvivalProbability(TAIL);
    }

    /** Returns the upper end of the 95% interval, which is infinite if there was no alarm. */
    public double high() {
        return alarms == 0
                ? Double.POSITIVE_INFINITY
                : 2.0 * steps / ChiSquaredDistribution.of(2.0 * alarms).inverseCumulativeProbability(TAIL);
    }
}
