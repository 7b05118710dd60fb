package org.gridvigil.internal.stats;

import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/** Generalized log-likelihood ratios for Gaussian samples. */
public final class Likelihood {
    private Likelihood() {}

    /** Returns about −ln P(|N(0, 1)| > z), by Mills's ratio; never more than the truth. */
    public static double surpriseOfNormal(double z) {
        return z * z / 2 + Math.log(Math.max(1, 1.25 * z));
    }

    /** Returns −ln p of a χ² value. If p underflows, the log-likelihood ratio, which −ln p approaches, is used. */
    public static double surprise(double squares, double freedom) {
        double tail = ChiSquaredDistribution.of(freedom).survivalProbability(squares);
        return tail > 0 ? -Math.log(tail) : Math.max(-Math.log(Double.MIN_VALUE), ofLargerVariance(squares, freedom));
    }

    /**
     * Returns the log-likelihood ratio of the best larger variance against variance 1, for a sum of squares with the
     * given degrees of freedom: n/2 · (q − 1 − ln q) with q = squares / n, or 0 if q ≤ 1.
     */
    public static double ofLargerVariance(double squares, double freedom) {
        return freedom > 0 && squares > freedom ? (squares - freedom - freedom * Math.log(squares / freedom)) / 2 : 0;
    }

    /**
     * Returns the log-likelihood ratio of the best of a shift, a larger variance or both, against N(0, 1).
     *
     * @param explained the part of {@code squares} that a shift accounts for, (Σz)² / n
     */
    public static double ofAnyChange(double explained, double squares, double freedom) {
        double secondParameterPenalty = 2;
        double both = explained / 2 + ofLargerVariance(squares - explained, freedom) - secondParameterPenalty;
        return Math.max(both, Math.max(explained / 2, ofLargerVariance(squares, freedom)));
    }
}
