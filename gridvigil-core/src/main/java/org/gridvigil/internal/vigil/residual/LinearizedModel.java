package org.gridvigil.internal.vigil.residual;

/** A residual model made linear at one fit, with which a search can try other weights. Immutable. */
public interface LinearizedModel {
    /** Returns a new array of the weights that a full frame has when no meter is suspected. */
    double[] trustedWeights();

    /** Returns the residual sensitivity of a fit with these weights. */
    ResidualSensitivity sensitivity(double[] weights);

    /** Returns the redundancy below which a meter counts as critical. */
    double minRedundancy();
}
