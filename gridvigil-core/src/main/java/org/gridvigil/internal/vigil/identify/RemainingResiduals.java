package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_EXTRA_VARIANCE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.internal.stats.Likelihood;

/**
 * The residuals that remain when some meters are given extra variance. Adding a meter is a rank-one update of the
 * covariance P and of the residuals. It gives the same result as a new fit with that meter's weight lowered.
 */
final class RemainingResiduals implements SubsetEvidence {
    private final ResidualSpace space;

    /** The diagonal of what remains of P. */
    private final double[] variances;

    private final double[][] residuals;

    /** Each meter's sum of squared residuals over all vectors. */
    private final double[] squares;

    private final double[] extraVariances;

    /** The vectors d of the updates P ← P − d dᵀ so far. */
    private final List<double[]> updates = new ArrayList<>();

    private double logLikelihood;
    private double explainedSquares;

    RemainingResiduals(ResidualSpace space) {
        this.space = space;
        variances = space.diagonal().clone();
        residuals = space.vectors().stream().map(double[]::clone).toArray(double[][]::new);
        squares = new double[space.size()];
        extraVariances = new double[space.size()];
        sumSquares();
    }

    @Override
    public double gain(int meter) {
        return isCritical(meter) ? 0 : Likelihood.ofLargerVariance(squares[meter] / variances[meter], residuals.length);
    }

    /** A meter's own extra variance shrinks its P_kk too, but other meters check it as well as before. */
    private boolean isCritical(int meter) {
        return variances[meter] * (1 + extraVariances[meter]) < space.minRedundancy();
    }

    /** Returns a meter's mean squared normalised residual, q. */
    double meanSquare(int meter) {
        return squares[meter] / (residuals.length * variances[meter]);
    }

    // γ = (q − 1) / P_kk
    @Override
    public double bestExtraVariance(int meter) {
        return Math.max(MIN_EXTRA_VARIANCE, (meanSquare(meter) - 1) / variances[meter]);
    }

    // With p = P_kk + 1/γ:  P ← P − P_k P_kᵀ / p  and  u ← u − P_k u_k / p
    @Override
    public void add(int meter, double extraVariance) {
        double pivot = Math.max(0, variances[meter]) + 1 / extraVariance;
        extraVariances[meter] += extraVariance;
        explainedSquares += squares[meter] / pivot;
        logLikelihood += (squares[meter] / pivot - residuals.length * Math.log(extraVariance * pivot)) / 2;
        double[] update = covariances(meter);
        double inverseRoot = 1 / Math.sqrt(pivot);
        for (int other = 0; other < update.length; other++) {
            update[other] *= inverseRoot;
            variances[other] -= update[other] * update[other];
        }
        for (double[] residual : residuals) {
            Vectors.addScaled(residual, -residual[meter] * inverseRoot, update);
        }
        updates.add(update);
        sumSquares();
    }

    @Override
    public double[] covariances(int meter) {
        double[] column = space.column().apply(meter).clone();
        for (double[] update : updates) {
            Vectors.addScaled(column, -update[meter], update);
        }
        return column;
    }

    @Override
    public double squaredCorrelation(int meter, int other, double covariance) {
        return isCritical(other) ? 0 : covariance * covariance / (variances[meter] * variances[other]);
    }

    /** Returns how many meters have been given extra variance. */
    int members() {
        return updates.size();
    }

    /** Returns a meter's residual in the first vector. */
    double residual(int meter) {
        return residuals[0][meter];
    }

    @Override
    public double variance(int meter) {
        return variances[meter];
    }

    @Override
    public double logLikelihood() {
        return logLikelihood;
    }

    /** Returns by how much they have lowered the sum of squares. */
    double explainedSquares() {
        return explainedSquares;
    }

    private void sumSquares() {
        Arrays.fill(squares, 0);
        for (double[] residual : residuals) {
            for (int meter = 0; meter < squares.length; meter++) {
                squares[meter] += residual[meter] * residual[meter];
            }
        }
    }
}
