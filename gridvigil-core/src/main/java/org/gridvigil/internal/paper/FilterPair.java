package org.gridvigil.internal.paper;

import java.util.Arrays;
import org.gridvigil.detect.Archive;

/** Lines 4 to 9 of Algorithm 1: both Kalman filters, each meter's class, and the log-likelihood ratio β. */
final class FilterPair {
    private final LinearSystem system;
    private final CleanFilter clean;
    private final KalmanFilter recovered;
    private final JammedCovariance covariance;
    private final MeterClassifier[] classifiers;
    private final double[] weights;
    FilterPair(LinearSystem system, double leastBias, double leastJamming) {
        this.system = system;
        clean = new CleanFilter(system);
        covariance = new JammedCovariance(system, clean.covariance());
        recovered = new KalmanFilter(system, covariance::addProduct);
        classifiers = new MeterClassifier[system.meters()];
        Arrays.setAll(classifiers, meter -> new MeterClassifier(system.noise(meter), leastBias, leastJamming));
        weights = new double[system.meters()];
    }

    /** Starts both filters at the least-squares fit of the first interval. */
    void start() {
        clean.step();
        reset();
    }

    /** Advances both filters over the system's interval, and returns β. */
    double step() {
        recovered.predict();
        int jammed = 0;
        for (int meter = 0; meter < classifiers.length; meter++) {
            MeterClassifier classifier = classifiers[meter];
            classifier.classify(system.count(meter), recovered.innovation(meter), system.scatter(meter));
            recovered.discount(meter, classifier.bias());
            weights[meter] = system.count(meter) / (system.noise(meter) + classifier.variance());
            jammed += classifier.variance() > 0 ? 1 : 0;
        }
        covariance.prepare(jammed);
        clean.step();
        covariance.advance(weights, clean.weights(), jammed);
        recovered.update(weights);

        // β = ½ Σ_k (n ln σw² + Σ(y − h x̂⁰(t|t))²/σw² − u_k)
        double sum = 0;
        for (int meter = 0; meter < classifiers.length; meter++) {
            if (system.count(meter) > 0) {
                MeterClassifier classifier = classifiers[meter];
                sum += classifier.cleanCost(system.count(meter), clean.fittedSquares(meter)) - classifier.cost();
            }
        }
        return sum / 2;
    }

    /** Sets the second filter to the first. */
    void reset() {
        recovered.copyFrom(clean.filter());
        covariance.reset();
    }

    CleanFilter clean() {
        return clean;
    }

    KalmanFilter recovered() {
        return recovered;
    }

    MeterClassifier classifier(int meter) {
        return classifiers[meter];
    }

    void archive(Archive archive) {
        clean.archive(archive);
        recovered.archive(archive);
        covariance.archive(archive);
    }
}
