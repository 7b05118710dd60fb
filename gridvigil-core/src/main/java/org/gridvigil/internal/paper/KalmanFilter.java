package org.gridvigil.internal.paper;

import java.util.function.BiConsumer;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Estimate;

/**
 * The state of a Kalman filter on meter means. A mean of n samples with variance v is one reading of weight n/v, which
 * gives exactly the paper's update on all Kλ samples. Its covariance is kept apart, so that two filters can share one.
 */
final class KalmanFilter implements Estimate {
    private final LinearSystem system;
    private final double[] state;
    private final double[] predicted;
    private final double[] fitted;
    private final double[] innovations;
    private final double[] gradient;

    private final BiConsumer<double[], double[]> addCovarianceProduct;
    private long fittedTopology = -1;

    /** {@code addCovarianceProduct} adds P(t|t) times its first argument to its second. */
    KalmanFilter(LinearSystem system, BiConsumer<double[], double[]> addCovarianceProduct) {
        this.addCovarianceProduct = addCovarianceProduct;
        this.system = system;
        state = system.layout().fileState();
        predicted = new double[system.meters()];
        fitted = new double[system.meters()];
        innovations = new double[system.meters()];
        gradient = new double[state.length];
    }

    /** Forms H x̂(t|t−1) and each meter's mean innovation, for the interval that the system now holds. */
    void predict() {
        if (system.transition() == null && fittedTopology == system.model().topologyVersion()) {
            System.arraycopy(fitted, 0, predicted, 0, predicted.length);
        } else {
            system.applyTransition(state);
            system.model().evaluate(state, predicted);
        }
        for (int meter = 0; meter < predicted.length; meter++) {
            innovations[meter] = system.count(meter) == 0 ? 0 : system.mean(meter) - predicted[meter];
        }
    }

    /** Returns the live innovations, from which a caller may take estimated biases before the update. */
    double[] innovations() {
        return innovations;
    }

    double fitted(int meter) {
        return fitted[meter];
    }

    // x̂ ← x̂ + P(t|t) HᵀW (ȳ − â − H x̂)
    void update(double[] weights) {
        system.layout().pattern().gradient(system.model().jacobian(), weights, innovations, gradient);
        addCovarianceProduct.accept(gradient, state);
        system.model().evaluate(state, fitted);
        fittedTopology = system.model().topologyVersion();
    }

    /** Takes over another filter's prediction, so that only the update is left to do. */
    void copyPrediction(KalmanFilter other) {
        System.arraycopy(other.state, 0, state, 0, state.length);
        System.arraycopy(other.innovations, 0, innovations, 0, innovations.length);
    }

    double[] state() {
        return state;
    }

    double predicted(int meter) {
        return predicted[meter];
    }

    double innovation(int meter) {
        return innovations[meter];
    }

    @Override
    public double angle(int bus) {
        return state[bus];
    }

    @Override
    public double magnitude(int bus) {
        return 1;
    }

    @Override
    public double reading(int meter) {
        return system.layout().isModelled(meter) ? fitted[meter] : Double.NaN;
    }

    void archive(Archive archive) {
        archive.keep(state);
        archive.keep(fitted);
        fittedTopology = archive.keep(fittedTopology);
    }
}
