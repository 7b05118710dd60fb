package org.gridvigil.internal.estimation;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gridvigil.internal.model.AcModel;
import org.gridvigil.internal.model.Angles;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * The meters that give a current's magnitude, where no meter gives its angle. Such a reading puts the current on a circle,
 * and a fit takes that circle for its tangent. This class lowers a meter's weight where the two are too far apart.
 *
 * <p>If the fit has the current wrong by e across its direction, the circle lies e²/2|I| from the tangent. That error
 * always has one sign, so tests that add up residuals would take it for a bias. It also makes the fit's steps zigzag.
 */
public final class AmpereMeters {
    /**
     * Standard deviations of its residual that a meter's mean error from the circle may be. The most sensitive CUSUM
     * rises only under a bias above 0.33.
     */
    private static final double MAX_CURVATURE_BIAS = 0.2;

    /** A share of a meter's weight. A meter that would keep more keeps all, so that most weights never change. */
    private static final double MAX_LOWERED_SHARE = 0.9;

    /** Standard deviations. A current that is further from its reading says nothing of the weight that the meter should get. */
    private static final double MAX_START_ERROR = 10;

    /** Standard deviations by which the true current may be smaller than the last estimate, and its circle more curved. */
    private static final double RADIUS_MARGIN = 2;

    /** Fits that are played through to find the weights of a steady grid. Each sets its weights by the one before. */
    private static final int SETTLING_FITS = 4;

    private final AcModel model;
    private final int[] meters;
    private final double[] variances;
    private final double[] rowsAcross;
    private final double[] variancesAcross;
    private final double[] shares;

    private AmpereMeters(AcModel model, int[] meters, List<Meter> all) {
        this.model = model;
        this.meters = meters;
        variances = all.stream().mapToDouble(Meter::variance).toArray();
        rowsAcross = new double[model.jacobian().length];
        variancesAcross = new double[all.size()];
        shares = new double[all.size()];
        Arrays.fill(shares, 1);
    }

    /** Returns a model's ampere meters, or null if it has none. */
    static @Nullable AmpereMeters of(MeasurementModel model, List<Meter> all) {
        if (!(model instanceof AcModel ac)) {
            return null;
        }
        int[] meters = IntStream.range(0, all.size())
                .filter(meter -> all.get(meter).quantity() == Quantity.CURRENT && ac.partner(meter) < 0)
                .toArray();
        return meters.length == 0 ? null : new AmpereMeters(ac, meters, all);
    }

    /**
     * Returns the meters with the noise that matches their weights in a fit at the nominal model's state. A file with no
     * current in a branch says nothing of that weight, so its meter is left as it is.
     */
    public static List<Meter> withFitNoise(MeasurementModel nominal, List<Meter> all) {
        AmpereMeters amperes = of(nominal, all);
        if (amperes == null) {
            return all;
        }
        double[] stated =
                all.stream().mapToDouble(meter -> 1 / meter.variance()).toArray();
        IntToDoubleFunction share =
                meter -> amperes.model.currentMagnitude(meter) > all.get(meter).sigma() ? amperes.share(meter) : 1;
        GainMatrix gain = nominal.layout().newGain();
        for (int fit = 0; fit < SETTLING_FITS; fit++) {
            gain.factor(
                    nominal.jacobian(),
                    IntStream.range(0, stated.length)
                            .mapToDouble(meter -> stated[meter] * share.applyAsDouble(meter))
                            .toArray());
            amperes.allowForCurvature(gain, stated.clone());
        }
        return IntStream.range(0, stated.length)
                .mapToObj(index -> {
                    Meter meter = all.get(index);
                    return meter.withSigma(meter.sigma() / Math.sqrt(share.applyAsDouble(index)));
                })
                .toList();
    }

    /** Returns their positions among all meters. Callers must not change the array. */
    int[] meters() {
        return meters;
    }

    /**
     * Lowers their weights as far as needed. It uses the state last evaluated and the gain matrix of the last fit, which do
     * not depend on this frame's noise.
     */
    void allowForCurvature(GainMatrix lastGain, double[] weights) {
        Arrays.stream(meters).forEach(meter -> model.differentiateAcross(meter, rowsAcross));
        lastGain.variancesOf(rowsAcross, variancesAcross);
        for (int meter : meters) {
            double noise = weights[meter] == 0 ? variances[meter] : 1 / weights[meter];
            double alongError = Math.sqrt(noise + lastGain.fitVariance(meter));
            double radius = Math.max(0, model.currentMagnitude(meter) - RADIUS_MARGIN * alongError);
            // b = Var e / 2|I|. Where no other meter sees e, the circle itself limits it: the fit stays as near to the
            // circle as the noise allows.
            double across = variancesAcross[meter];
            double bias = across == 0 ? 0 : Math.min(across / (2 * radius), alongError);
            double share = noise / (noise + Math.pow(bias / MAX_CURVATURE_BIAS, 2));
            // The share is a power of two, because each change of a weight costs a new factorisation.
            shares[meter] = share > MAX_LOWERED_SHARE ? 1 : Math.scalb(1.0, Math.getExponent(share));
            weights[meter] *= shares[meter];
        }
    }

    /** Returns whether the state that set the weights is so far from some reading that they must be set again after a fit. */
    boolean isStartFar(double[] readings, GainMatrix lastGain, double[] weights) {
        return Arrays.stream(meters)
                .anyMatch(meter -> weights[meter] != 0
                        && Math.abs(readings[meter] - model.currentMagnitude(meter))
                                > MAX_START_ERROR
                                        * Math.sqrt(shares[meter] / weights[meter]
                                                + variancesAcross[meter]
                                                + lastGain.fitVariance(meter)));
    }

    /** Returns their currents in the state last evaluated, which a fit with these weights has just reached. */
    List<AmpereFlow> flows(double[] state, double[] weights) {
        return Arrays.stream(meters)
                .mapToObj(meter -> new AmpereFlow(
                        meter,
                        model.currentMagnitude(meter),
                        Angles.wrap(model.currentAngle(meter)
                                - state[model.layout().site(meter).bus()]),
                        Math.sqrt(1 / weights[meter] + variancesAcross[meter])))
                .toList();
    }

    /** Returns the share of its weight that a meter kept in the last fit, or would have kept. */
    double share(int meter) {
        return shares[meter];
    }
}
