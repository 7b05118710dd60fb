package org.gridvigil.internal.units;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Holds an interpretation for each column, and tests any other against the leave-one-out prediction: the value that the
 * other columns imply for it. The tests cover all the sample's rows. Not thread-safe.
 */
final class LeaveOneOutCheck {
    /** Three quarters of squared standard normal values are below this. */
    private static final double CHI_SQUARED_THIRD_QUARTILE = 1.323;

    /** The most standard deviations by which a value may miss its prediction in one row. Noise seldom gives more. */
    private static final double MAX_ROW_SIGMAS = 4;

    /**
     * The most standard errors by which the mean over the rows may miss. This finds a steady error that one row hides.
     */
    private static final double MAX_MEAN_SIGMAS = 3.8;

    /** The error that is always allowed to the grid model, as a share of the reading, since no model is exact. */
    private static final double MIN_MODEL_ERROR_SHARE = 0.02;

    /** The most that is allowed to it when all residuals are large. More would let a wrong interpretation pass. */
    private static final double MAX_MODEL_ERROR_SHARE = 0.15;

    /**
     * The size, in radians, to which those shares apply for an angle. An angle's own value depends on its reference.
     */
    private static final double TYPICAL_ANGLE = 0.3;

    private final SampleRows sample;
    private final Interpretation[] interpretations;
    private final List<LinearisedFit> rows = new ArrayList<>();
    private double varianceInflation = 1;

    LeaveOneOutCheck(SampleRows sample, RobustFit fits, Interpretation[] interpretations) {
        this.sample = sample;
        this.interpretations = interpretations.clone();
        double[] sigmas = sample.sigmas(interpretations);
        double[] state = sample.layout.fileState();
        for (int row = 0; row < sample.rows(); row++) {
            state = fits.of(row, interpretations, state).state();
            rows.add(new LinearisedFit(sample, sample.values(row, interpretations), sigmas, state));
        }
    }

    Interpretation[] interpretations() {
        return interpretations.clone();
    }

    Interpretation interpretation(int meter) {
        return interpretations[meter];
    }

    void set(int meter, Interpretation interpretation) {
        interpretations[meter] = interpretation;
        testedRows(meter).forEach(row -> rows.get(row).set(meter, sample.value(row, meter, interpretation)));
    }

    /** Widens all later tests if the residuals as a whole are larger than the stated σ explain. */
    void allowForNoise() {
        varianceInflation = Math.max(
                1,
                NominalReadings.upperQuartile(rows.stream().flatMapToDouble(LinearisedFit::sumOfSquares))
                        / CHI_SQUARED_THIRD_QUARTILE);
    }

    /** Returns the rows in which other meters check this one. */
    IntStream testedRows(int meter) {
        return IntStream.range(0, rows.size()).filter(row -> rows.get(row).isTested(meter));
    }

    /** Returns whether a meter is part of some row's fit, and no other checks it in any. */
    boolean isCritical(int meter) {
        return rows.stream().anyMatch(row -> row.isUsed(meter))
                && testedRows(meter).findAny().isEmpty();
    }

    /** Returns the sum over the rows of a meter's squared normalised residuals. */
    double sumOfSquares(int meter) {
        double sum = 0;
        for (LinearisedFit row : rows) {
            sum += row.squaredResidual(meter);
        }
        return sum / varianceInflation;
    }

    /** Returns the χ² of all the rows. */
    double chiSquared() {
        return rows.stream().mapToDouble(LinearisedFit::chiSquared).sum();
    }

    /** Returns the noise that a meter was fitted with. */
    double sigma(int row, int meter) {
        return Math.sqrt(rows.get(row).variance(meter));
    }

    double residual(int row, int meter) {
        return rows.get(row).residual(meter);
    }

    /** Returns the squared distance, in standard deviations, of an interpretation's value from the prediction. */
    double squaredResidual(int row, int meter, Interpretation interpretation) {
        return Math.pow(error(row, meter, interpretation), 2) / variance(row, meter, interpretation);
    }

    /** Returns −2 ln of an interpretation's likelihood, up to a constant: Σ (error² / variance + ln variance). */
    double cost(int meter, Interpretation interpretation) {
        return testedRows(meter)
                .mapToDouble(row ->
                        squaredResidual(row, meter, interpretation) + Math.log(variance(row, meter, interpretation)))
                .sum();
    }

    /** Returns the cost of a true value of zero. If that fits, any small factor fits, and no unit can be inferred. */
    double costOfZero(int meter, Interpretation interpretation) {
        return testedRows(meter)
                .mapToDouble(row ->
                        Math.pow(rows.get(row).predictionError(meter, 0), 2) / variance(row, meter, interpretation)
                                + Math.log(variance(row, meter, interpretation)))
                .sum();
    }

    /** Returns whether an interpretation's values match the predictions, in each row and on average. */
    boolean agrees(int meter, Interpretation interpretation) {
        int[] testedRows = testedRows(meter).toArray();
        double sum = 0;
        double allowed = 0;
        for (int row : testedRows) {
            double error = error(row, meter, interpretation);
            double deviation = Math.sqrt(variance(row, meter, interpretation) / varianceInflation);
            double size = sample.layout.quantity(meter).isAngle()
                    ? TYPICAL_ANGLE
                    : Math.abs(sample.value(row, meter, interpretation));
            // Large residuals on all meters may also come from another gross error, so the allowance is capped.
            double modelError = Math.max(
                    MIN_MODEL_ERROR_SHARE * size,
                    Math.min(
                            MAX_MODEL_ERROR_SHARE * size,
                            MAX_ROW_SIGMAS * deviation * Math.sqrt(varianceInflation - 1)));
            if (!(Math.abs(error) <= Math.max(MAX_ROW_SIGMAS * deviation, modelError))) {
                return false;
            }
            sum += error;
            allowed += Math.max(MAX_MEAN_SIGMAS * deviation / Math.sqrt(testedRows.length), modelError);
        }
        return Math.abs(sum) <= allowed;
    }

    private double error(int row, int meter, Interpretation interpretation) {
        return rows.get(row).predictionError(meter, sample.value(row, meter, interpretation));
    }

    private double variance(int row, int meter, Interpretation interpretation) {
        double own = Math.pow(sample.sigma(meter, interpretation), 2);
        double stated = Math.pow(sample.sigma(meter, Interpretation.stated(sample.meters.get(meter))), 2);
        LinearisedFit fit = rows.get(row);
        // The fit may have raised a σ that is implausibly small. Use that, unless the new unit lowers σ.
        return varianceInflation
                * (fit.predictionVariance(meter) + (own < stated ? own : Math.max(own, fit.variance(meter))));
    }
}
