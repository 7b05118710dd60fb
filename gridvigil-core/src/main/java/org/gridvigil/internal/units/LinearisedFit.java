package org.gridvigil.internal.units;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridvigil.internal.model.AcModel;
import org.gridvigil.internal.model.Angles;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.meter.Quantity;

/**
 * The weighted least-squares fit of one row, linearised at a state. It gives each meter's leave-one-out prediction,
 * which is the value that the other meters imply. A change of one reading costs a single solve. Not thread-safe.
 */
final class LinearisedFit {
    /**
     * The least share of a meter's error that must show in its residual. Below it, a prediction is too uncertain to
     * use.
     */
    private static final double MIN_REDUNDANCY = 0.005;

    /**
     * A current smaller than this many standard deviations is left out. Near zero its magnitude is far from linear in
     * the state, and its angle is mostly noise.
     */
    private static final double MIN_CURRENT_SIGMAS = 5;

    /** The noise, per unit, assumed for a current whose angle is measured but whose magnitude is not. */
    private static final double DEFAULT_CURRENT_SIGMA = 0.005;

    private final SampleRows sample;
    private final GainMatrix gain;
    private final double[] expected;
    private final double[] deviations;
    private final double[] residuals;

    LinearisedFit(SampleRows sample, double[] values, double[] sigmas, double[] state) {
        this.sample = sample;
        MeasurementModel model = sample.newModel();
        expected = new double[values.length];
        model.evaluate(state, expected);
        double[] weights = new double[values.length];
        Arrays.setAll(weights, meter -> Double.isNaN(values[meter]) ? 0 : weight(model, meter, sigmas));
        deviations = new double[values.length];
        Arrays.setAll(deviations, meter -> weights[meter] == 0 ? 0 : wrapped(meter, values[meter] - expected[meter]));
        gain = sample.layout.newGain();
        gain.factor(model.jacobian(), weights);
        residuals = deviations.clone();
        gain.project(residuals);
    }

    private double weight(MeasurementModel model, int meter, double[] sigmas) {
        double variance = sigmas[meter] * sigmas[meter];
        Quantity quantity = sample.layout.quantity(meter);
        if (!(model instanceof AcModel ac) || !AcModel.isCurrent(quantity)) {
            return 1 / variance;
        }
        int magnitudeMeter = quantity == Quantity.CURRENT ? meter : ac.partner(meter);
        double relativeNoise =
                (magnitudeMeter < 0 ? DEFAULT_CURRENT_SIGMA : sigmas[magnitudeMeter]) / ac.currentMagnitude(meter);
        if (relativeNoise > 1 / MIN_CURRENT_SIGMAS) {
            return 0;
        }
        // Linearising the angle leaves an error of about the square of the magnitude's relative noise.
        return 1 / (quantity == Quantity.CURRENT ? variance : variance + Math.pow(relativeNoise, 4));
    }

    private double wrapped(int meter, double difference) {
        return sample.layout.quantity(meter).isAngle() ? Angles.wrap(difference) : difference;
    }

    boolean isUsed(int meter) {
        return gain.weight(meter) > 0;
    }

    boolean isTested(int meter) {
        return isUsed(meter) && gain.redundancy(meter) >= MIN_REDUNDANCY;
    }

    double residual(int meter) {
        return residuals[meter];
    }

    /** Returns the square of a meter's normalised residual, or 0 if no other meter checks it. */
    double squaredResidual(int meter) {
        return isTested(meter) ? gain.weight(meter) * residuals[meter] * residuals[meter] / gain.redundancy(meter) : 0;
    }

    /** Returns the fit's χ². */
    double chiSquared() {
        double sum = 0;
        for (int meter = 0; meter < residuals.length; meter++) {
            sum += gain.weight(meter) * residuals[meter] * residuals[meter];
        }
        return sum;
    }

    DoubleStream sumOfSquares() {
        return IntStream.range(0, residuals.length).filter(this::isTested).mapToDouble(this::squaredResidual);
    }

    /**
     * Returns a value minus the leave-one-out prediction of a tested meter. The meter's own reading differs from that
     * prediction by residual / redundancy.
     */
    double predictionError(int meter, double value) {
        return wrapped(meter, value - expected[meter]) - deviations[meter] + residuals[meter] / gain.redundancy(meter);
    }

    /** Returns the variance of a tested meter's leave-one-out prediction. */
    double predictionVariance(int meter) {
        return gain.fitVariance(meter) / gain.redundancy(meter);
    }

    double variance(int meter) {
        return 1 / gain.weight(meter);
    }

    /** Replaces a tested meter's reading. */
    void set(int meter, double value) {
        double change = wrapped(meter, value - expected[meter]) - deviations[meter];
        deviations[meter] += change;
        Vectors.addScaled(residuals, 1, gain.residualsOf(meter, change));
    }
}
