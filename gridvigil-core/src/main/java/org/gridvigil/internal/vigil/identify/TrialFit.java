package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_MISMATCH;

import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.vigil.residual.LeastSquaresModel;

/**
 * A fit with some branches switched or some meters dropped.
 *
 * @param squares its χ², which is infinite if it did not converge
 * @param worstMeter the meter with the largest normalised residual, or −1
 * @param worstSquare the square of that residual
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared or kept.
record TrialFit(
        double squares,
        double freedom,
        int worstMeter,
        double worstSquare,
        int deadBuses,
        double[] residuals,
        double[] state) {
    /** Fits a problem's readings on the estimator's model as it is now switched. Earlier fits do not affect the result. */
    static TrialFit of(StateEstimator estimator, NetworkProblem problem, double[] weights) {
        estimator.restartFrom(problem.start());
        boolean converged = estimator.fit(problem.readings(), weights);
        double minRedundancy =
                LeastSquaresModel.minRedundancy(estimator.model().layout().kind());
        double[] residuals = estimator.residuals();
        double squares = 0;
        double freedom = 0;
        int worst = -1;
        double worstSquare = 0;
        for (int meter = 0; meter < weights.length; meter++) {
            if (estimator.weights()[meter] != 0) {
                double square = estimator.weights()[meter] * residuals[meter] * residuals[meter];
                double redundancy = estimator.gain().redundancy(meter);
                squares += square;
                freedom += redundancy;
                if (!estimator.model().layout().isEquation(meter)
                        && redundancy >= minRedundancy
                        && square / redundancy > worstSquare) {
                    worst = meter;
                    worstSquare = square / redundancy;
                }
            }
        }
        return new TrialFit(
                converged ? squares : Double.POSITIVE_INFINITY,
                freedom,
                worst,
                worstSquare,
                estimator.deadBuses(),
                residuals.clone(),
                estimator.state().clone());
    }

    /** Returns the χ² beyond what noise explains, as a finite number. */
    double mismatch() {
        return Math.min(MAX_MISMATCH, squares - freedom);
    }
}
