package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.internal.stats.Likelihood;

/**
 * A hypothesis that some meters carry extra variance, and what it leaves unexplained. Adding a meter is a rank-one
 * update of P and of the residuals, the same as refitting with that meter down-weighted.
 */
final class Explanation {
    private final ResidualSpace space;
    private final double[] variances;
    private final double[][] residuals;
    private final double[] energies;
    private final double[] added;
    private final List<double[]> directions = new ArrayList<>();
    private double logLikelihood;
    private double explainedEnergy;

    Explanation(ResidualSpace space) {
        this.space = space;
        variances = space.diagonal().clone();
        residuals = space.vectors().stream().map(double[]::clone).toArray(double[][]::new);
        energies = new double[space.size()];
        added = new double[space.size()];
        sumEnergies();
    }

    /** Returns the log-likelihood that giving a meter its best extra variance would gain. */
    double gain(int meter) {
        return isUnchecked(meter)
                ? 0
                : Likelihood.ofLargerVariance(energies[meter] / variances[meter], residuals.length);
    }

    /** A meter's own extra variance shrinks its P_kk too, but leaves it as well checked as before. */
    private boolean isUnchecked(int meter) {
        return variances[meter] * (1 + added[meter]) < space.leastRedundancy();
    }

    /** Returns a meter's mean squared standardised residual. */
    double meanSquare(int meter) {
        return energies[meter] / (residuals.length * variances[meter]);
    }

    // γ = (q − 1) / P_kk
    double bestExtraVariance(int meter) {
        return Math.max(1e-9, (meanSquare(meter) - 1) / variances[meter]);
    }

    // With p = P_kk + 1/γ:  P ← P − P_k P_kᵀ / p  and  u ← u − P_k u_k / p
    void add(int meter, double extraVariance) {
        double pivot = Math.max(0, variances[meter]) + 1 / extraVariance;
        added[meter] += extraVariance;
        explainedEnergy += energies[meter] / pivot;
        logLikelihood += (energies[meter] / pivot - residuals.length * Math.log(extraVariance * pivot)) / 2;
        double[] direction = covariances(meter);
        double inverseRoot = 1 / Math.sqrt(pivot);
        for (int other = 0; other < direction.length; other++) {
            direction[other] *= inverseRoot;
            variances[other] -= direction[other] * direction[other];
        }
        for (double[] residual : residuals) {
            Vectors.addScaled(residual, -residual[meter] * inverseRoot, direction);
        }
        directions.add(direction);
        sumEnergies();
    }

    /** Returns the covariance of a meter's remaining residual with every other's. */
    double[] covariances(int meter) {
        double[] column = space.column().apply(meter).clone();
        for (double[] direction : directions) {
            Vectors.addScaled(column, -direction[meter], direction);
        }
        return column;
    }

    /** Returns the squared correlation of two remaining residuals, given their covariance. */
    double likeness(int meter, int other, double covariance) {
        return isUnchecked(other) ? 0 : covariance * covariance / (variances[meter] * variances[other]);
    }

    double variance(int meter) {
        return variances[meter];
    }

    /** Returns the log-likelihood ratio against clean data. */
    double logLikelihood() {
        return logLikelihood;
    }

    double explainedEnergy() {
        return explainedEnergy;
    }

    private void sumEnergies() {
        Arrays.fill(energies, 0);
        for (double[] residual : residuals) {
            for (int meter = 0; meter < energies.length; meter++) {
                energies[meter] += residual[meter] * residual[meter];
            }
        }
    }
}
