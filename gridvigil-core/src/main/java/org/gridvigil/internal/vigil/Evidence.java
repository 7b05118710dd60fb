package org.gridvigil.internal.vigil;

import java.util.function.IntPredicate;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.sparse.Gain;

/** What one frame says about the trusted meters, in quantities whose law on clean data is known. */
final class Evidence {
    /** A meter with less redundancy than this counts as critical: its residual is rounding and damping. */
    static final double LEAST_LINEAR_REDUNDANCY = 1e-3;
    /** Under AC the linearisation's own error sets a higher floor. */
    private static final double LEAST_AC_REDUNDANCY = 0.01;

    /** Each residual over its own standard deviation, N(0, 1); 0 for a meter that is not tested. */
    final double[] standardised;
    /** 1 for a meter whose residual is tested, else 0. */
    final double[] tested;
    /** Each meter's squared standardised residual plus its scatter over σ²: χ² with {@link #freedoms} degrees. */
    final double[] squares;

    final double[] freedoms;

    private final double[] inverseNoise;
    private final double leastRedundancy;
    private final double[] scales;
    private final double[] trustedWeights;
    private long scaledFor = -1;
    private double residualSquares;
    private double residualFreedom;
    private double scatterSquares;
    private double scatterFreedom;
    private double largestSquare;

    Evidence(Setup setup) {
        inverseNoise = setup.meters().stream()
                .mapToDouble(meter -> 1 / meter.variance())
                .toArray();
        leastRedundancy = leastRedundancy(setup.model());
        standardised = new double[inverseNoise.length];
        tested = new double[inverseNoise.length];
        squares = new double[inverseNoise.length];
        freedoms = new double[inverseNoise.length];
        scales = new double[inverseNoise.length];
        trustedWeights = new double[inverseNoise.length];
    }

    static double leastRedundancy(ModelKind model) {
        return model.isLinear() ? LEAST_LINEAR_REDUNDANCY : LEAST_AC_REDUNDANCY;
    }

    /** Reads the residuals of the fit that {@code gain} belongs to. */
    void gather(Frame frame, double[] residuals, Gain gain, IntPredicate suspected) {
        if (scaledFor != gain.version()) {
            rescale(gain, suspected);
        }
        residualSquares = 0;
        scatterSquares = 0;
        scatterFreedom = 0;
        largestSquare = 0;
        for (int meter = 0; meter < scales.length; meter++) {
            boolean trusted = trustedWeights[meter] != 0;
            double residual = trusted ? residuals[meter] : 0;
            double scatter = trusted ? frame.scatter(meter) * inverseNoise[meter] : 0;
            int freedom = trusted ? frame.freedom(meter) : 0;
            double z = residual * scales[meter];
            standardised[meter] = z;
            squares[meter] = z * z + scatter;
            freedoms[meter] = tested[meter] + freedom;
            residualSquares += trustedWeights[meter] * residual * residual;
            scatterSquares += scatter;
            scatterFreedom += freedom;
            largestSquare = z * z > largestSquare ? z * z : largestSquare;
        }
    }

    // Var r = (1 − leverage) / w
    private void rescale(Gain gain, IntPredicate suspected) {
        residualFreedom = 0;
        for (int meter = 0; meter < scales.length; meter++) {
            trustedWeights[meter] = suspected.test(meter) ? 0 : gain.weight(meter);
            double redundancy = trustedWeights[meter] == 0 ? 0 : gain.redundancy(meter);
            residualFreedom += redundancy;
            tested[meter] = redundancy < leastRedundancy ? 0 : 1;
            scales[meter] = redundancy < leastRedundancy ? 0 : Math.sqrt(trustedWeights[meter] / redundancy);
        }
        scaledFor = gain.version();
    }

    /** Returns the fit's weighted sum of squares, χ²(K − N) however the state moves. */
    double residualSquares() {
        return residualSquares;
    }

    double residualFreedom() {
        return residualFreedom;
    }

    double scatterSquares() {
        return scatterSquares;
    }

    double scatterFreedom() {
        return scatterFreedom;
    }

    double largestStandardised() {
        return Math.sqrt(largestSquare);
    }
}
