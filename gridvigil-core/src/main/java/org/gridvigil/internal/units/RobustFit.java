package org.gridvigil.internal.units;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.meter.Quantity;

/** Fits one row under some meanings, so that the readings which disagree with the rest stand out. Not thread-safe. */
final class RobustFit {
    /** A residual of this many standard deviations is no longer noise. */
    private static final double OFF = 4;

    private static final double BENDING = 10;
    private static final double CAUCHY_SCALE = 3;

    private final Sheet sheet;
    private final StateEstimator estimator;
    private final boolean hasCurrents;

    /**
     * The outcome of a fit.
     *
     * @param misses each residual in standard deviations, NaN where the reading is missing or too faint to use
     * @param misfit the sum of their Cauchy losses
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Result(double[] state, double[] misses, double misfit) {
        long countOff(int[] meters) {
            return Arrays.stream(meters)
                    .filter(meter -> Math.abs(misses[meter]) > OFF)
                    .count();
        }

        long countOff() {
            return Arrays.stream(misses).filter(miss -> Math.abs(miss) > OFF).count();
        }
    }

    RobustFit(Sheet sheet) {
        this.sheet = sheet;
        estimator = new StateEstimator(sheet.newModel(), sheet.meters);
        hasCurrents = sheet.columns(meter -> meter.quantity() == Quantity.CURRENT_ANGLE).length > 0;
    }

    Result of(int row, Interpretation[] meanings) {
        return of(row, meanings, sheet.layout.fileState());
    }

    Result of(int row, Interpretation[] meanings, double[] start) {
        double[] values = sheet.values(row, meanings);
        double[] sigmas = sheet.sigmas(meanings);
        double[] weights = new double[values.length];
        Arrays.setAll(weights, meter -> Double.isNaN(values[meter]) ? 0 : 1 / (sigmas[meter] * sigmas[meter]));
        estimator.restartFrom(start);
        boolean converged = estimator.fit(values, weights);
        Result plain = result(sigmas);
        if (converged && Arrays.stream(plain.misses()).noneMatch(miss -> Math.abs(miss) > BENDING)) {
            return plain;
        }
        Result best = better(plain, robustly(values, weights, sigmas, start));
        // Only the plain fit finds its way to currents that point elsewhere than at the start.
        return converged && hasCurrents ? better(best, robustly(values, weights, sigmas, plain.state())) : best;
    }

    private Result robustly(double[] values, double[] weights, double[] sigmas, double[] start) {
        estimator.restartFrom(start);
        estimator.accept();
        estimator.fitRobustly(values, weights);
        return result(sigmas);
    }

    private static Result better(Result one, Result other) {
        return other.misfit() < one.misfit() ? other : one;
    }

    private Result result(double[] sigmas) {
        double[] state = estimator.state().clone();
        double[] misses = IntStream.range(0, sigmas.length)
                .mapToDouble(meter ->
                        estimator.weights()[meter] == 0 ? Double.NaN : estimator.residuals()[meter] / sigmas[meter])
                .toArray();
        if (!Arrays.stream(state).allMatch(Double::isFinite)) {
            return new Result(sheet.layout.fileState(), misses, Double.POSITIVE_INFINITY);
        }
        double misfit = Arrays.stream(misses)
                .filter(miss -> !Double.isNaN(miss))
                .map(miss -> Math.log1p(miss * miss / (CAUCHY_SCALE * CAUCHY_SCALE)))
                .sum();
        return new Result(state, misses, misfit);
    }
}
