package org.gridvigil.internal.units;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.meter.Quantity;

/** Fits one row under given interpretations, so that gross errors keep their large residuals. Not thread-safe. */
final class RobustFit {
    /** A residual above this many standard deviations is an outlier. Gaussian noise gives one in about 16,000. */
    private static final double OUTLIER_SIGMAS = 4;

    /**
     * A residual above this many standard deviations may have distorted the least-squares fit, so a robust one is
     * tried.
     */
    private static final double MAX_PLAIN_FIT_SIGMAS = 10;

    /**
     * The scale c of the Cauchy loss ln(1 + r²/c²), in standard deviations. Within it, the loss is close to a square.
     */
    private static final double CAUCHY_SCALE = 3;

    private final SampleRows sample;
    private final StateEstimator estimator;
    private final boolean hasCurrents;

    /**
     * The outcome of a fit.
     *
     * @param weightedResiduals each residual divided by its meter's σ; NaN for a missing reading or too small a
     *     current
     * @param loss the sum of their Cauchy losses
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Result(double[] state, double[] weightedResiduals, double loss) {
        long countOutliers(int[] meters) {
            return Arrays.stream(meters)
                    .filter(meter -> Math.abs(weightedResiduals[meter]) > OUTLIER_SIGMAS)
                    .count();
        }

        long countOutliers() {
            return Arrays.stream(weightedResiduals)
                    .filter(residual -> Math.abs(residual) > OUTLIER_SIGMAS)
                    .count();
        }
    }

    RobustFit(SampleRows sample) {
        this.sample = sample;
        estimator = new StateEstimator(sample.newModel(), sample.meters);
        hasCurrents = sample.columns(meter -> meter.quantity() == Quantity.CURRENT_ANGLE).length > 0;
    }

    Result of(int row, Interpretation[] interpretations) {
        return of(row, interpretations, sample.layout.fileState());
    }

    Result of(int row, Interpretation[] interpretations, double[] start) {
        double[] values = sample.values(row, interpretations);
        double[] sigmas = sample.sigmas(interpretations);
        double[] weights = new double[values.length];
        Arrays.setAll(weights, meter -> Double.isNaN(values[meter]) ? 0 : 1 / (sigmas[meter] * sigmas[meter]));
        estimator.restartFrom(start);
        boolean converged = estimator.fit(values, weights);
        Result plain = result(sigmas);
        if (converged
                && Arrays.stream(plain.weightedResiduals())
                        .noneMatch(residual -> Math.abs(residual) > MAX_PLAIN_FIT_SIGMAS)) {
            return plain;
        }
        Result best = better(plain, fitRobustly(values, weights, sigmas, start));
        // A robust fit rejects currents whose angles are far from the starting state's. The plain fit follows them, so
        // its state is tried as a second start.
        return converged && hasCurrents ? better(best, fitRobustly(values, weights, sigmas, plain.state())) : best;
    }

    private Result fitRobustly(double[] values, double[] weights, double[] sigmas, double[] start) {
        estimator.restartFrom(start);
        estimator.accept();
        estimator.fitRobustly(values, weights);
        return result(sigmas);
    }

    private static Result better(Result one, Result other) {
        return other.loss() < one.loss() ? other : one;
    }

    private Result result(double[] sigmas) {
        double[] state = estimator.state().clone();
        double[] weightedResiduals = IntStream.range(0, sigmas.length)
                .mapToDouble(meter ->
                        estimator.weights()[meter] == 0 ? Double.NaN : estimator.residuals()[meter] / sigmas[meter])
                .toArray();
        if (!Arrays.stream(state).allMatch(Double::isFinite)) {
            return new Result(sample.layout.fileState(), weightedResiduals, Double.POSITIVE_INFINITY);
        }
        double loss = Arrays.stream(weightedResiduals)
                .filter(residual -> !Double.isNaN(residual))
                .map(residual -> Math.log1p(residual * residual / (CAUCHY_SCALE * CAUCHY_SCALE)))
                .sum();
        return new Result(state, weightedResiduals, loss);
    }
}
