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
 * One row's least-squares fit, made linear at a state. It says what the other meters expect of each, and follows a
 * change of one reading with a single solve. Not thread-safe.
 */
final class Linearised {
    /** With less redundancy, the others say too little about a meter. */
    private static final double MIN_REDUNDANCY = 0.005;
    /** A current below this many standard deviations has neither a linear size nor a direction. */
    private static final double FAINT_SIGMAS = 5;

    private static final double USUAL_CURRENT_SIGMA = 0.005;

    private final Sheet sheet;
    private final GainMatrix gain;
    private final double[] expected;
    private final double[] deviations;
    private final double[] residuals;

    Linearised(Sheet sheet, double[] values, double[] sigmas, double[] state) {
        this.sheet = sheet;
        MeasurementModel model = sheet.newModel();
        expected = new double[values.length];
        model.evaluate(state, expected);
        double[] weights = new double[values.length];
        Arrays.setAll(weights, meter -> Double.isNaN(values[meter]) ? 0 : weight(model, meter, sigmas));
        deviations = new double[values.length];
        Arrays.setAll(deviations, meter -> weights[meter] == 0 ? 0 : wrapped(meter, values[meter] - expected[meter]));
        gain = sheet.layout.newGain();
        gain.factor(model.jacobian(), weights);
        residuals = deviations.clone();
        gain.project(residuals);
    }

    private double weight(MeasurementModel model, int meter, double[] sigmas) {
        double variance = sigmas[meter] * sigmas[meter];
        Quantity quantity = sheet.layout.quantity(meter);
        if (!(model instanceof AcModel ac) || !AcModel.isCurrent(quantity)) {
            return 1 / variance;
        }
        int size = quantity == Quantity.CURRENT ? meter : ac.partner(meter);
        double blur = (size < 0 ? USUAL_CURRENT_SIGMA : sigmas[size]) / ac.currentSize(meter);
        if (blur > 1 / FAINT_SIGMAS) {
            return 0;
        }
        // Polar form bends by about the square of the size's relative noise.
        return 1 / (quantity == Quantity.CURRENT ? variance : variance + Math.pow(blur, 4));
    }

    private double wrapped(int meter, double difference) {
        return sheet.layout.quantity(meter).isAngle() ? Angles.wrap(difference) : difference;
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

    /** Returns the square of a meter's residual over its own standard deviation, or 0 if nothing tests it. */
    double square(int meter) {
        return isTested(meter) ? gain.weight(meter) * residuals[meter] * residuals[meter] / gain.redundancy(meter) : 0;
    }

    /** Returns the fit's χ². */
    double misfit() {
        double sum = 0;
        for (int meter = 0; meter < residuals.length; meter++) {
            sum += gain.weight(meter) * residuals[meter] * residuals[meter];
        }
        return sum;
    }

    DoubleStream squares() {
        return IntStream.range(0, residuals.length).filter(this::isTested).mapToDouble(this::square);
    }

    /** Returns how far a value is from what the other meters expect of a tested one. */
    double miss(int meter, double value) {
        return wrapped(meter, value - expected[meter]) - deviations[meter] + residuals[meter] / gain.redundancy(meter);
    }

    /** Returns the variance of that expectation. */
    double doubt(int meter) {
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
