package org.gridvigil.internal.stats;

/** Generalized log-likelihood ratios for Gaussian samples. */
public final class Likelihood {
    private Likelihood() {}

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
        double secondParameter = 2;
        double both = explained / 2 + ofLargerVariance(squares - explained, freedom) - secondParameter;
        return Math.max(both, Math.max(explained / 2, ofLargerVariance(squares, freedom)));
    }
}
