package org.gridvigil.stealth;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;

/** A multivariate normal density. Immutable. */
public final class Gaussian {
    private final double[] mean;

    /** The lower triangular L for which LLᵀ is the covariance. */
    private final DMatrixRMaj choleskyFactor;

    private final double logDeterminant;

    /** @throws IllegalArgumentException unless the covariance is positive definite and of the mean's size */
    public Gaussian(double[] mean, double[][] covariance) {
        this.mean = mean.clone();
        CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(mean.length, true);
        if (covariance.length != mean.length || !cholesky.decompose(new DMatrixRMaj(covariance))) {
            throw new IllegalArgumentException("covariance must be positive definite, with " + mean.length + " rows");
        }
        choleskyFactor = cholesky.getT(null);
        logDeterminant = 2
                * IntStream.range(0, mean.length)
                        .mapToDouble(index -> Math.log(choleskyFactor.get(index, index)))
                        .sum();
    }

    /** Returns the paper's two-meter density: both means {@code mean}, both variances {@code variance}. */
    public static Gaussian pair(double mean, double variance, double covariance) {
        return new Gaussian(new double[] {mean, mean}, new double[][] {{variance, covariance}, {covariance, variance}});
    }

    /** Returns the length of a point. */
    public int dimensions() {
        return mean.length;
    }

    /** Draws a point. */
    public double[] sample(RandomGenerator random) {
        double[] point = mean.clone();
        for (int column = 0; column < point.length; column++) {
            double normal = random.nextGaussian();
            for (int row = column; row < point.length; row++) {
                point[row] += choleskyFactor.get(row, column) * normal;
            }
        }
        return point;
    }

    /** Returns (y − μ)ᵀ Σ⁻¹ (y − μ), which is χ² for this density's own samples. */
    public double squaredDistance(double[] point) {
        double[] whitened = new double[mean.length];
        double sum = 0;
        for (int row = 0; row < mean.length; row++) {
            double rest = point[row] - mean[row];
            for (int column = 0; column < row; column++) {
                rest -= choleskyFactor.get(row, column) * whitened[column];
            }
            whitened[row] = rest / choleskyFactor.get(row, row);
            sum += whitened[row] * whitened[row];
        }
        return sum;
    }

    /** Returns the natural logarithm of the density at a point. */
    public double logDensity(double[] point) {
        return -(squaredDistance(point) + logDeterminant + mean.length * Math.log(2 * Math.PI)) / 2;
    }

    /** Returns the Kullback-Leibler divergence KL(this ‖ other), in nats. */
    public double divergenceTo(Gaussian other) {
        // KL(f, g) = ½ (tr(Σg⁻¹Σf) + (μf − μg)ᵀ Σg⁻¹ (μf − μg) − n + ln det Σg − ln det Σf)
        double trace = 0;
        for (int column = 0; column < mean.length; column++) {
            double[] point = other.mean.clone();
            for (int row = 0; row < point.length; row++) {
                point[row] += choleskyFactor.get(row, column);
            }
            trace += other.squaredDistance(point);
        }
        return (trace + other.squaredDistance(mean) - mean.length + other.logDeterminant - logDeterminant) / 2;
    }
}
