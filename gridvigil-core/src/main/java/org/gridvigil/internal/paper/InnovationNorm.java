package org.gridvigil.internal.paper;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * The mean of ‖y − H x̂(t|t−1)‖ on clean data, once the filter has settled. The paper simulates it; this is exact, since
 * a CUSUM without drift is sensitive to the third digit. Immutable.
 */
final class InnovationNorm {
    /** How many steps the covariance is advanced to reach its steady state. */
    private static final int SETTLING_STEPS = 300;
    /** The step of the numerical integration, in ln t. The integrand is smooth in ln t, so it can be coarse. */
    private static final double LOG_STEP = 0.2;
    /** The integration covers ln t from minus to plus this. The integrand falls as exp(−|ln t| / 2) on both sides. */
    private static final double LOG_RANGE = 40;

    private final double[] sampleVariances;
    private final double overRootMeanSquare;

    InnovationNorm(LinearSystem system, int samples) {
        int meters = system.meters();
        double[] weights = new double[meters];
        Arrays.setAll(weights, meter -> system.layout().isModelled(meter) ? samples / system.noise(meter) : 0);
        Covariance covariance = new Covariance(system);
        for (int step = 0; step < SETTLING_STEPS; step++) {
            covariance.advance(weights);
        }
        // The squared norm is a sum of χ² terms: one for each eigenvalue of λ Cov(mean innovations), and the scatters.
        DMatrixRMaj ofMeans = new DMatrixRMaj(meters, meters);
        double[] noise = new double[meters];
        sampleVariances = new double[meters];
        for (int meter = 0; meter < meters; meter++) {
            noise[meter] = weights[meter] == 0 ? 0 : system.noise(meter);
            sampleVariances[meter] = noise[meter] + covariance.predictionVariance(meter);
            for (int other = 0; other < meters; other++) {
                ofMeans.set(
                        meter,
                        other,
                        samples * covariance.predictionCovariance(meter, other) + (meter == other ? noise[meter] : 0));
            }
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(meters, false, true);
        if (!eigen.decompose(ofMeans)) {
            throw new IllegalStateException("a symmetric matrix has no eigenvalues");
        }
        double meanSquare = samples * Arrays.stream(sampleVariances).sum();
        // E √Q = 1/(2√π) ∫ (1 − E e^{−tQ}) t^{−3/2} dt, with E e^{−tQ} = Π (1 + 2tλ)^{−1/2}, summed over ln t
        double integral = 0;
        for (double log = -LOG_RANGE; log < LOG_RANGE; log += LOG_STEP) {
            double t = Math.exp(log) / meanSquare;
            double exponent = 0;
            for (int meter = 0; meter < meters; meter++) {
                exponent += Math.log1p(2 * t * Math.max(0, eigen.getEigenvalue(meter).real))
                        + (samples - 1) * Math.log1p(2 * t * noise[meter]);
            }
            integral -= Math.expm1(-exponent / 2) * Math.exp(-log / 2) * LOG_STEP;
        }
        overRootMeanSquare = integral / (2 * Math.sqrt(Math.PI));
    }

    /** Returns the mean for the samples that the system's present interval has. */
    double expected(LinearSystem system) {
        double meanSquare = 0;
        for (int meter = 0; meter < sampleVariances.length; meter++) {
            meanSquare += system.count(meter) * sampleVariances[meter];
        }
        return overRootMeanSquare * Math.sqrt(meanSquare);
    }
}
