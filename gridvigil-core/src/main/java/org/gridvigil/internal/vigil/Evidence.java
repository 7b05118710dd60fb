package org.gridvigil.internal.vigil;

import java.util.function.IntPredicate;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.sparse.GainMatrix;

/** What one frame says about the trusted meters, in quantities whose law on clean data is known. */
final class Evidence {
    /** A meter with less redundancy than this counts as critical: its residual is rounding and damping. */
    static final double MIN_LINEAR_REDUNDANCY = 1e-3;

    /** Under AC the linearisation's own error sets a higher floor. */
    private static final double MIN_AC_REDUNDANCY = 0.01;

    /**
     * A meter stays tested down to this share of the floor. A weak current's redundancy varies with its own noise, so at
     * a single floor it would be tested only in the frames where that noise has one sign, which looks like a bias.
     */
    private static final double STAYING_SHARE = 0.5;

    /** Beyond this many standard deviations, a bad reading bends an AC fit too far for a linear diagnosis. */
    private static final double GROSS_AC_ERROR = 25;

    /** A linear fit never bends, but the history's precision is limited. */
    private static final double GROSS_LINEAR_ERROR = 1000;

    /** Each standardised residual, times the {@link #exposures} of its meter. */
    final double[] signals;

    /** How much of an independent sample the frame is for a meter: 1 for white noise, and 0 if it is not tested. */
    final double[] exposures;

    /** The part of a signal that its meter's slack excuses. */
    final double[] excused;

    /** Each meter's squared standardised residual plus its scatter over σ²: χ² with {@link #freedoms} degrees. */
    final double[] squares;

    final double[] freedoms;

    private final Tolerances tolerances;
    private final double[] inverseNoise;
    private final double leastRedundancy;
    private final double grossSquare;
    private final double[] standardised;
    private final double[] scales;
    private final double[] redundancies;
    private final double[] trustedWeights;
    private final double[] scatterWeights;
    private final boolean[] tested;
    private long scaledFor = -1;
    private double residualSquares;
    private double residualFreedom;
    private double rawSquares;
    private double rawFreedom;
    private double scatterSquares;
    private double scatterFreedom;
    private boolean anyGross;

    Evidence(Setup setup, Tolerances tolerances) {
        this.tolerances = tolerances;
        inverseNoise = setup.meters().stream()
                .mapToDouble(meter -> 1 / meter.variance())
                .toArray();
        leastRedundancy = leastRedundancy(setup.model());
        grossSquare = Math.pow(setup.model().isLinear() ? GROSS_LINEAR_ERROR : GROSS_AC_ERROR, 2);
        standardised = new double[inverseNoise.length];
        signals = tolerances.isStrict() ? standardised : new double[inverseNoise.length];
        exposures = new double[inverseNoise.length];
        excused = new double[inverseNoise.length];
        squares = new double[inverseNoise.length];
        freedoms = new double[inverseNoise.length];
        scales = new double[inverseNoise.length];
        redundancies = new double[inverseNoise.length];
        trustedWeights = new double[inverseNoise.length];
        scatterWeights = new double[inverseNoise.length];
        tested = new boolean[inverseNoise.length];
    }

    static double leastRedundancy(ModelKind model) {
        return model.isLinear() ? MIN_LINEAR_REDUNDANCY : MIN_AC_REDUNDANCY;
    }

    /** Reads the residuals of the fit that {@code gain} belongs to. */
    void gather(Frame frame, double[] residuals, GainMatrix gain, IntPredicate suspected) {
        if (scaledFor != gain.version()) {
            rescale(frame, gain, suspected);
        }
        double[] scatters = frame.scatters();
        double ofResiduals = 0;
        double ofScatter = 0;
        boolean gross = false;
        for (int meter = 0; meter < scales.length; meter++) {
            double residual = trustedWeights[meter] != 0 ? residuals[meter] : 0;
            double scatter = scatters[meter] * scatterWeights[meter];
            double z = residual * scales[meter];
            standardised[meter] = z;
            squares[meter] = z * z + scatter;
            ofResiduals += trustedWeights[meter] * residual * residual;
            ofScatter += scatter;
            gross |= !(z * z < grossSquare);
        }
        rawSquares = ofResiduals;
        residualSquares = ofResiduals;
        scatterSquares = ofScatter;
        anyGross = gross;
        if (!tolerances.isStrict()) {
            tolerate(frame);
        }
    }

    /** Clips spikes, allows for slack, and counts a correlated sample as the share of an independent one that it is. */
    private void tolerate(Frame frame) {
        residualSquares = 0;
        for (int meter = 0; meter < scales.length; meter++) {
            double z = tolerances.clip(meter, standardised[meter]);
            double slack = slack(meter);
            double square = exposures[meter] * z * z / (1 + slack * slack);
            signals[meter] = exposures[meter] * z;
            squares[meter] = square + frame.scatter(meter) * scatterWeights[meter];
            residualSquares += redundancies[meter] * square;
        }
    }

    // Var r = (1 − leverage) / w. A meter's count is in its weight, so that too changes only with the factor.
    private void rescale(Frame frame, GainMatrix gain, IntPredicate suspected) {
        scatterFreedom = 0;
        residualFreedom = 0;
        rawFreedom = 0;
        for (int meter = 0; meter < scales.length; meter++) {
            trustedWeights[meter] = suspected.test(meter) ? 0 : gain.weight(meter);
            double redundancy = trustedWeights[meter] == 0 ? 0 : gain.redundancy(meter);
            double share = 1 / tolerances.of(meter).memory();
            redundancies[meter] = redundancy;
            rawFreedom += redundancy;
            residualFreedom += share * redundancy;
            tested[meter] = redundancy >= (tested[meter] ? STAYING_SHARE * leastRedundancy : leastRedundancy);
            exposures[meter] = tested[meter] ? share : 0;
            scales[meter] = tested[meter] ? Math.sqrt(trustedWeights[meter] / redundancy) : 0;
            excused[meter] = excusesAny() ? exposures[meter] * slack(meter) : 0;
            int freedom = trustedWeights[meter] == 0 ? 0 : frame.freedom(meter);
            scatterWeights[meter] = trustedWeights[meter] == 0 ? 0 : inverseNoise[meter];
            freedoms[meter] = exposures[meter] + freedom;
            scatterFreedom += freedom;
        }
        scaledFor = gain.version();
    }

    boolean excusesAny() {
        return !tolerances.isStrict();
    }

    /** Returns a residual over its own standard deviation, N(0, 1); 0 for a meter that is not tested. */
    double standardised(int meter) {
        return standardised[meter];
    }

    /** Returns the inverse of that standard deviation, or 0. */
    double scale(int meter) {
        return scales[meter];
    }

    /** Returns the steady shift of a standardised residual that is no attack. */
    double slack(int meter) {
        return tolerances.slack(meter, scales[meter] * redundancies[meter]);
    }

    /** Returns the fit's weighted sum of squares, χ²(K − N) however the state moves. */
    double rawSquares() {
        return rawSquares;
    }

    double rawFreedom() {
        return rawFreedom;
    }

    /** Returns that sum with the meters' habits allowed for. */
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

    /** Returns whether some reading is so far out that the plain fit cannot be relied on. */
    boolean hasGrossError() {
        return anyGross;
    }

    void archive(Archive archive) {
        archive.keep(tested);
        scaledFor = -1;
    }
}
