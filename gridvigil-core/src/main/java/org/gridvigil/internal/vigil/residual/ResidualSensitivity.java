package org.gridvigil.internal.vigil.residual;

/**
 * The residual sensitivity matrix S of a weighted fit: errors e in the readings leave the residuals S·e. For least
 * squares, S = I − H G⁻¹HᵀW.
 */
public interface ResidualSensitivity {
    /** Returns a meter's weight in the fit, which is 0 if it is left out. */
    double weight(int meter);

    /** Returns the diagonal of S: the share of a meter's error that shows in its own residual, 0 for a critical meter. */
    double redundancy(int meter);

    /** Returns the variance of a meter's fitted value, whether or not the meter has weight. */
    double fitVariance(int meter);

    /** Overwrites errors e with their residuals S·e. */
    void project(double[] errors);

    /** Returns the residuals that an error of this size in one meter alone leaves. */
    double[] residualsOf(int meter, double error);

    /** Returns a number that changes whenever S or the weights do, so that callers can keep what they derive from them. */
    long version();
}
