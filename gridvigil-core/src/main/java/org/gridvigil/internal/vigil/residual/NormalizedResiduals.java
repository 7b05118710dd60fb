package org.gridvigil.internal.vigil.residual;

import static org.gridvigil.internal.vigil.residual.ResidualTuning.REDUNDANCY_HYSTERESIS;

import java.util.List;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.meter.Meter;

/**
 * One frame's residuals, each divided by its own standard deviation, and the sums of their squares. Their distributions on
 * clean data do not depend on how the state moves. Suspects are left out.
 *
 * <p>Real meters have correlated noise, spikes and small steady shifts, which a baseline records. A test that adds up
 * frames must therefore use {@link #signals} or {@link #squares}, which allow for these, and not {@link #of}.
 *
 * <p>A residual model owns one of these and overwrites it with each fit. The arrays are returned as they are, because
 * the tests read them for every meter in every frame; callers must not change them.
 */
public final class NormalizedResiduals {
    private final MeterTolerances tolerances;
    private final double[] inverseNoise;
    private final double minRedundancy;

    private final double[] normalized;
    private final double[] signals;
    private final double[] sampleShares;
    private final double[] toleratedShifts;
    private final double[] toleratedLargeShifts;
    private final double[] squares;
    private final double[] freedoms;

    private final double[] scales;
    private final double[] redundancies;
    private final double[] trustedWeights;
    private final double[] scatterWeights;
    private final boolean[] tested;
    private long scaledForVersion = -1;

    private double chiSquare;
    private double freedom;
    private double toleratedChiSquare;
    private double toleratedFreedom;
    private double scatterSquares;
    private double scatterFreedom;

    /** Makes residuals of zero. A meter with less than {@code minRedundancy} is critical, and is not tested. */
    NormalizedResiduals(List<Meter> meters, MeterTolerances tolerances, double minRedundancy) {
        this.tolerances = tolerances;
        this.minRedundancy = minRedundancy;
        inverseNoise =
                meters.stream().mapToDouble(meter -> 1 / meter.variance()).toArray();
        normalized = new double[inverseNoise.length];
        signals = new double[inverseNoise.length];
        sampleShares = new double[inverseNoise.length];
        toleratedShifts = new double[inverseNoise.length];
        toleratedLargeShifts = new double[inverseNoise.length];
        squares = new double[inverseNoise.length];
        freedoms = new double[inverseNoise.length];
        scales = new double[inverseNoise.length];
        redundancies = new double[inverseNoise.length];
        trustedWeights = new double[inverseNoise.length];
        scatterWeights = new double[inverseNoise.length];
        tested = new boolean[inverseNoise.length];
    }

    /** Takes the residuals of a fit, and returns whether each is below {@code grossError} standard deviations. */
    boolean update(
            Frame readings, double[] residuals, ResidualSensitivity sensitivity, KnownErrors known, double grossError) {
        if (scaledForVersion != sensitivity.version()) {
            rescale(readings, sensitivity, known);
        }
        double[] scatters = readings.scatters();
        double grossSquare = grossError * grossError;
        double ofResiduals = 0;
        double ofScatter = 0;
        boolean gross = false;
        for (int meter = 0; meter < scales.length; meter++) {
            double residual = trustedWeights[meter] != 0 ? residuals[meter] : 0;
            double scatter = scatters[meter] * scatterWeights[meter];
            double z = residual * scales[meter];
            normalized[meter] = z;
            squares[meter] = z * z + scatter;
            ofResiduals += trustedWeights[meter] * residual * residual;
            ofScatter += scatter;
            gross |= !(z * z < grossSquare);
        }
        chiSquare = ofResiduals;
        toleratedChiSquare = ofResiduals;
        scatterSquares = ofScatter;
        if (!tolerances.isStrict()) {
            applyTolerances(readings);
        }
        return !gross;
    }

    /** Clips spikes, allows for slack, and counts a correlated sample as the share of an independent one that it is. */
    private void applyTolerances(Frame readings) {
        toleratedChiSquare = 0;
        for (int meter = 0; meter < scales.length; meter++) {
            double z = tolerances.clip(meter, normalized[meter]);
            double slack = slack(meter);
            double square = sampleShares[meter] * z * z / (1 + slack * slack);
            signals[meter] = sampleShares[meter] * z;
            toleratedShifts[meter] = sampleShares[meter] * slack;
            toleratedLargeShifts[meter] = sampleShares[meter] * (slack - tolerances.slackOfSmallErrors(meter));
            squares[meter] = square + readings.scatter(meter) * scatterWeights[meter];
            toleratedChiSquare += redundancies[meter] * square;
        }
    }

    // Var r = S_kk / w. The number of a meter's readings is in its weight, so it too changes only with the sensitivity.
    private void rescale(Frame readings, ResidualSensitivity sensitivity, KnownErrors known) {
        scatterFreedom = 0;
        toleratedFreedom = 0;
        freedom = 0;
        for (int meter = 0; meter < scales.length; meter++) {
            trustedWeights[meter] = known.isSuspected(meter) ? 0 : sensitivity.weight(meter);
            double redundancy = trustedWeights[meter] == 0 ? 0 : sensitivity.redundancy(meter);
            double share = 1 / tolerances.of(meter).memory();
            redundancies[meter] = redundancy;
            freedom += redundancy;
            toleratedFreedom += share * redundancy;
            tested[meter] = !tolerances.isEquation(meter)
                    && redundancy >= (tested[meter] ? REDUNDANCY_HYSTERESIS * minRedundancy : minRedundancy);
            sampleShares[meter] = tested[meter] ? share : 0;
            scales[meter] = tested[meter] ? Math.sqrt(trustedWeights[meter] / redundancy) : 0;

            int ofScatter = trustedWeights[meter] == 0 ? 0 : readings.freedom(meter);
            scatterWeights[meter] = trustedWeights[meter] == 0 ? 0 : inverseNoise[meter];
            freedoms[meter] = sampleShares[meter] + ofScatter;
            scatterFreedom += ofScatter;
        }
        scaledForVersion = sensitivity.version();
    }

    /** Returns the redundancy below which a meter is critical, and is not tested. */
    public double minRedundancy() {
        return minRedundancy;
    }

    /**
     * Returns a residual over its own standard deviation, or 0 if the meter is not tested. It is independent N(0, 1) only
     * for a meter with no {@link MeterTolerances tolerances}.
     */
    public double of(int meter) {
        return normalized[meter];
    }

    /** Returns the inverse of that standard deviation, or 0 if the meter is not tested. */
    public double scale(int meter) {
        return scales[meter];
    }

    /** Returns the steady shift of a normalised residual that is no attack. */
    public double slack(int meter) {
        return tolerances.slack(meter, scales[meter] * redundancies[meter]);
    }

    /** Returns the share of an independent sample that the frame is for each meter: 1 for white noise, 0 if untested. */
    public double[] sampleShares() {
        return sampleShares;
    }

    /** Returns each normalised residual with its usual spikes clipped, times its {@linkplain #sampleShares share}. */
    public double[] signals() {
        return tolerances.isStrict() ? normalized : signals;
    }

    /** Returns whether any meter has slack. */
    public boolean toleratesShifts() {
        return !tolerances.isStrict();
    }

    /** Returns the part of each {@linkplain #signals signal} that the meter's slack allows. */
    public double[] toleratedShifts() {
        return toleratedShifts;
    }

    /** Returns the same for the test of the largest shift, which needs less slack for deadbands. */
    public double[] toleratedLargeShifts() {
        return toleratedLargeShifts;
    }

    /** Returns each meter's squared normalised residual plus its scatter over σ², which is χ² on clean data. */
    public double[] squares() {
        return squares;
    }

    /** Returns the degrees of freedom of the {@link #squares}. */
    public double[] freedoms() {
        return freedoms;
    }

    /** Returns the fit's weighted sum of squares, which is χ² on clean data. */
    public double chiSquare() {
        return chiSquare;
    }

    /** Returns its degrees of freedom: the number of trusted meters less the number of states that they determine. */
    public double freedom() {
        return freedom;
    }

    /** Returns the sum of squares after the meters' tolerances. */
    public double toleratedChiSquare() {
        return toleratedChiSquare;
    }

    /** Returns the degrees of freedom of that sum. */
    public double toleratedFreedom() {
        return toleratedFreedom;
    }

    /** Returns the sum of all meters' scatter within the frame, over σ². */
    public double scatterSquares() {
        return scatterSquares;
    }

    /** Returns the degrees of freedom of that sum. */
    public double scatterFreedom() {
        return scatterFreedom;
    }

    void archive(Archive archive) {
        archive.section("tested-meters", 1, version -> archive.keep(tested));
        scaledForVersion = -1;
    }
}
