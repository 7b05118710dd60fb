package org.gridvigil.internal.paper;

import java.util.Arrays;
import org.gridvigil.detect.Archive;

/**
 * Lines 4 to 9 of Algorithm 1: both Kalman filters, each meter's class, and the log-likelihood ratio β. The first
 * filter assumes that there is no attack. The second takes the estimated attack out of the readings.
 */
final class FilterPair {
    private final LinearSystem system;
    private final CleanFilter clean;
    private final KalmanFilter recovered;
    private final JammedCovariance covariance;
    private final MeterClassifier[] classifiers;
    private final double[] weights;

    /** Whether the second filter has just been set to the first, and so predicts the same. */
    private boolean filtersEqual;

    FilterPair(LinearSystem system, double minBias, double minJammingVariance) {
        this.system = system;
        clean = new CleanFilter(system);
        covariance = new JammedCovariance(system, clean.covariance());
        recovered = new KalmanFilter(system, covariance::addProduct);
        classifiers = new MeterClassifier[system.meters()];
        Arrays.setAll(classifiers, meter -> new MeterClassifier(system.noise(meter), minBias, minJammingVariance));
        weights = new double[system.meters()];
    }

    /** Starts both filters at the least-squares fit of the first interval. */
    void start() {
        clean.step();
        reset();
    }

    /**
     * Classifies the meters, advances the first filter, and returns β. That does not need the second filter's update,
     * which a reset would throw away, so either {@link #recover} or {@link #reset} must follow.
     */
    double step() {
        clean.filter().predict();
        if (!filtersEqual) {
            recovered.predict();
        }
        double[] innovations = (filtersEqual ? clean.filter() : recovered).innovations();
        int[] counts = system.counts();
        double[] scatters = system.scatters();
        double cost = 0;
        int jammed = 0;
        for (int meter = 0; meter < classifiers.length; meter++) {
            MeterClassifier classifier = classifiers[meter];
            classifier.classify(counts[meter], innovations[meter], scatters[meter]);
            cost += classifier.cost() - classifier.cleanCost(counts[meter], 0);
            jammed += classifier.variance() > 0 ? 1 : 0;
        }
        if (filtersEqual) {
            recovered.copyPrediction(clean.filter());
        }
        covariance.prepare(jammed);
        clean.update();
        // β = ½ Σ_k (Σ(y − h x̂⁰(t|t))²/σw² − (u_k − n ln σw²))
        return (clean.fittedSquares() - cost) / 2;
    }

    /** Updates the second filter with the estimated attack taken out. */
    void recover() {
        for (int meter = 0; meter < classifiers.length; meter++) {
            MeterClassifier classifier = classifiers[meter];
            recovered.innovations()[meter] -= classifier.bias();
            weights[meter] = classifier.variance() == 0
                    ? clean.weights()[meter]
                    : system.count(meter) / (system.noise(meter) + classifier.variance());
        }
        covariance.advance(weights, clean.weights());
        recovered.update(weights);
        filtersEqual = false;
    }

    /** Sets the second filter to the first. */
    void reset() {
        filtersEqual = true;
        covariance.reset();
    }

    CleanFilter clean() {
        return clean;
    }

    KalmanFilter recovered() {
        return filtersEqual ? clean.filter() : recovered;
    }

    MeterClassifier classifier(int meter) {
        return classifiers[meter];
    }

    void archive(Archive archive) {
        archive.section("filters", 1, version -> {
            clean.archive(archive);
            recovered.archive(archive);
            covariance.archive(archive);
            filtersEqual = archive.keep(filtersEqual);
        });
    }
}
