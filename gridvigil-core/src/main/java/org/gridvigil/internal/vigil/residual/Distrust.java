package org.gridvigil.internal.vigil.residual;

/**
 * How much noisier than stated a fit takes a suspect to be.
 *
 * @param noiseFactor a factor on its stated variance
 * @param addedVariance a term added to that variance, per unit squared. The larger of the two results holds.
 */
public record Distrust(int meter, double noiseFactor, double addedVariance) {
    /** Returns the distrust that leaves a meter out of the fit. */
    public static Distrust total(int meter) {
        return new Distrust(meter, Double.POSITIVE_INFINITY, 0);
    }

    /** Returns the meter's weight, given the variance that its reading would have if it were honest. */
    public double weight(double honestVariance) {
        return 1 / Math.max(honestVariance * noiseFactor, honestVariance + addedVariance);
    }
}
