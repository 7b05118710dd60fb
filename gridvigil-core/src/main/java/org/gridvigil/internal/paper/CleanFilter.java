package org.gridvigil.internal.paper;

import org.gridvigil.detect.Archive;

/** The paper's pre-attack filter, which believes every reading. */
final class CleanFilter {
    private final LinearSystem system;
    private final KalmanFilter filter;
    private final Covariance covariance;
    private final double[] weights;

    CleanFilter(LinearSystem system) {
        this.system = system;
        covariance = new Covariance(system);
        filter = new KalmanFilter(system, covariance::addProduct);
        weights = new double[system.meters()];
    }

    /** Predicts and updates on the interval that the system now holds. */
    void step() {
        for (int meter = 0; meter < weights.length; meter++) {
            weights[meter] = system.count(meter) / system.noise(meter);
        }
        filter.predict();
        covariance.advance(weights);
        filter.update(weights);
    }

    /** Returns Σ (y − h x̂(t|t))² over a meter's samples. */
    double fittedSquares(int meter) {
        double residual = system.mean(meter) - filter.reading(meter);
        return system.scatter(meter) + system.count(meter) * residual * residual;
    }

    // c = rᵀQ⁻¹r, and Q⁻¹r = R⁻¹ (y − H x̂(t|t)), so no Kλ × Kλ matrix is needed
    double innovationChiSquare() {
        double sum = 0;
        for (int meter = 0; meter < weights.length; meter++) {
            if (system.count(meter) > 0) {
                double residual = system.mean(meter) - filter.reading(meter);
                sum += system.scatter(meter) / system.noise(meter)
                        + weights[meter] * filter.innovation(meter) * residual;
            }
        }
        return Math.max(0, sum);
    }

    /** Returns the number of samples in the interval, which is c's degrees of freedom. */
    int samples() {
        int sum = 0;
        for (int meter = 0; meter < weights.length; meter++) {
            sum += system.count(meter);
        }
        return sum;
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
        filter.archive(archive);
        covariance.archive(archive);
    }
}
