package org.gridvigil.internal.paper;

import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;

/** The paper's pre-attack Kalman filter, which assumes that no reading is attacked. */
final class CleanFilter {
    /**
     * After a gap, testing waits at most this many intervals for the state to be observed again. Without a limit, a
     * meter that never returns would stop all testing.
     */
    private static final int MAX_RESTART_INTERVALS = 10;

    private final LinearSystem system;
    private final KalmanFilter filter;
    private final Covariance covariance;
    private final double[] precisions;
    private final double[] weights;
    private double fittedSquares;
    private double innovationChiSquare;
    private int samples;
    private int restartsLeft;
    private int unknownBeforeGap;

    CleanFilter(LinearSystem system) {
        this.system = system;
        covariance = new Covariance(system);
        filter = new KalmanFilter(system, covariance::addProduct);
        precisions = IntStream.range(0, system.meters())
                .mapToDouble(meter -> 1 / system.noise(meter))
                .toArray();
        weights = new double[system.meters()];
    }

    /** Predicts and updates on the interval that the system now holds. */
    void step() {
        filter.predict();
        update();
    }

    /**
     * Takes the present interval as a fresh start if it follows a gap, or if the readings since one have not yet fixed
     * the state. Returns whether it did, in which case there was no prediction to test.
     */
    boolean restart() {
        if (system.followsGap()) {
            unknownBeforeGap = restartsLeft == 0 ? covariance.unknownStates() : unknownBeforeGap;
            restartsLeft = MAX_RESTART_INTERVALS;
            covariance.forget();
        }
        if (restartsLeft == 0) {
            return false;
        }
        step();
        restartsLeft = covariance.unknownStates() <= unknownBeforeGap ? 0 : restartsLeft - Math.min(1, samples);
        return true;
    }

    /** Updates after a prediction. */
    void update() {
        int[] counts = system.counts();
        int total = 0;
        for (int meter = 0; meter < weights.length; meter++) {
            weights[meter] = counts[meter] * precisions[meter];
            total += counts[meter];
        }
        samples = total;
        covariance.advance(weights);
        filter.update(weights);

        // c = rᵀQ⁻¹r, and Q⁻¹r = R⁻¹ (y − H x̂(t|t)), so no Kλ × Kλ matrix is needed
        double[] scatters = system.scatters();
        double[] innovations = filter.innovations();
        double scatter = 0;
        double fitted = 0;
        double crossed = 0;
        for (int meter = 0; meter < weights.length; meter++) {
            if (counts[meter] > 0) {
                double residual = system.mean(meter) - filter.fitted(meter);
                scatter += scatters[meter] * precisions[meter];
                fitted += weights[meter] * residual * residual;
                crossed += weights[meter] * residual * innovations[meter];
            }
        }
        fittedSquares = scatter + fitted;
        innovationChiSquare = Math.max(0, scatter + crossed);
    }

    /** Returns Σ (y − h x̂(t|t))² / σw² over all samples. */
    double fittedSquares() {
        return fittedSquares;
    }

    /** Returns the paper's c. */
    double innovationChiSquare() {
        return innovationChiSquare;
    }

    /** Returns the number of samples in the interval, which is c's degrees of freedom. */
    int samples() {
        return samples;
    }

    /** Returns the live weights of the last interval. */
    double[] weights() {
        return weights;
    }

    KalmanFilter filter() {
        return filter;
    }

    Covariance covariance() {
        return covariance;
    }

    void archive(Archive archive) {
        archive.section("clean-filter", 1, version -> {
            filter.archive(archive);
            covariance.archive(archive);
            restartsLeft = archive.keep(restartsLeft);
            unknownBeforeGap = archive.keep(unknownBeforeGap);
        });
    }
}
