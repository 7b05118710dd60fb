package org.gridvigil.internal.vigil.identify;

/** What the residuals say of each meter, once the members of a set have explained what they can. */
interface SubsetEvidence {
    /** Returns the log-likelihood that adding a meter to the set would gain. */
    double gain(int meter);

    /** Returns the extra variance with which a meter gains most. */
    double bestExtraVariance(int meter);

    /** Adds a meter to the set. */
    void add(int meter, double extraVariance);

    /** Returns the log-likelihood ratio of the set against clean data. */
    double logLikelihood();

    /** Returns the variance of a meter's remaining residual. */
    double variance(int meter);

    /** Returns the covariance of a meter's remaining residual with every other's. */
    double[] covariances(int meter);

    /** Returns the squared correlation of two remaining residuals, given their covariance. */
    double squaredCorrelation(int meter, int other, double covariance);
}
