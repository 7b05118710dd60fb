package org.gridvigil.internal.estimation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.model.AcModel;
import org.gridvigil.internal.model.Angles;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;

/**
 * Chooses the form in which each current meter enters an AC fit.
 *
 * <p>The polar form (magnitude and angle) is not smooth at zero current. It also has false minima when the measured and
 * the estimated current point in different directions. If both parts of a phasor are measured, the rectangular form can
 * be used: the components along and across the measured phasor. It has neither problem, but a false angle then spoils
 * the magnitude too. So it is used only where it is needed.
 */
final class CurrentMeters {
    /** A current below this many standard deviations of its magnitude meter has no reliable direction. */
    private static final double NOISE_FLOOR_SIGMAS = 5;

    /** For a current below this many standard deviations, the polar form is not linear over the range of the noise. */
    private static final double NONLINEAR_SIGMAS = 20;

    /**
     * A phasor below this many standard deviations uses the rectangular form. In polar form, noise would change its
     * Jacobian so much that the gain matrix must be factored again after every step.
     */
    private static final double WEAK_SIGMAS = 100;

    /** The noise of the magnitude, per unit, that is assumed for an angle meter which has no magnitude meter. */
    private static final double DEFAULT_MAGNITUDE_SIGMA = 0.005;

    /**
     * If the estimated phasor differs from the measured one by more than this share of its magnitude, the fit starts in
     * rectangular form to avoid a false minimum.
     */
    private static final double MAX_RELATIVE_MISMATCH = 0.3;

    /** A magnitude within this many standard deviations of earlier ones counts as unchanged: noise explains that. */
    private static final double STEADY_SIGMAS = 4;

    private final AcModel model;
    private final int[] meters;
    private final double[] sigmas;
    private final boolean[] isMagnitude;
    private final double[] earlierMagnitudes;
    private final double[] latestMagnitudes;

    CurrentMeters(AcModel model, List<Meter> all) {
        this.model = model;
        meters = IntStream.range(0, all.size())
                .filter(meter -> AcModel.isCurrent(all.get(meter).quantity()))
                .toArray();
        sigmas = all.stream().mapToDouble(Meter::sigma).toArray();
        isMagnitude = new boolean[all.size()];
        earlierMagnitudes = new double[all.size()];
        latestMagnitudes = new double[all.size()];
        forget();
        Arrays.stream(meters)
                .forEach(meter -> isMagnitude[meter] = all.get(meter).quantity() == Quantity.CURRENT);
    }

    boolean isEmpty() {
        return meters.length == 0;
    }

    /**
     * Puts weak phasors in rectangular form. A current of which only one part is measured gets weight 0 if it is lost
     * in the noise.
     *
     * @param expected the readings of the present state, which must be the one last evaluated
     * @param includeMismatched whether phasors that are far from their estimate also get the rectangular form
     * @return whether any phasor got it for that reason
     */
    boolean prepare(
            double[] readings,
            double[] expected,
            double[] requestedWeights,
            double[] weights,
            boolean includeMismatched) {
        boolean anyMismatched = false;
        for (int meter : meters) {
            int partner = model.partner(meter);
            if (partner < 0 || requestedWeights[meter] == 0 || requestedWeights[partner] == 0) {
                model.usePolarForm(meter);
                weights[meter] = isLostInNoise(meter, partner, readings) ? 0 : requestedWeights[meter];
                continue;
            }
            int magnitude = isMagnitude[meter] ? meter : partner;
            int angle = isMagnitude[meter] ? partner : meter;
            double signalToNoise = smoothedMagnitude(meter, Math.abs(readings[magnitude]) / sigmas[magnitude]);
            boolean mismatched = includeMismatched
                    && signalToNoise >= WEAK_SIGMAS
                    && Math.abs(readings[magnitude] - expected[magnitude]) / Math.abs(readings[magnitude])
                                    + Math.abs(Angles.wrap(readings[angle] - expected[angle]))
                            > MAX_RELATIVE_MISMATCH;
            anyMismatched |= mismatched;
            if (mismatched || signalToNoise < WEAK_SIGMAS) {
                // The error across the measured phasor is |I| σ_angle. |I| is raised by 3σ in quadrature, so that noise
                // cannot make this error seem too small. Below the noise floor, it is at least the error along the
                // phasor.
                double radius = sigmas[magnitude] * Math.sqrt(signalToNoise * signalToNoise + 9);
                model.useRectangularForm(
                        meter,
                        readings[angle],
                        signalToNoise < NOISE_FLOOR_SIGMAS
                                ? Math.max(radius, sigmas[magnitude] / sigmas[angle])
                                : radius);
            } else {
                model.usePolarForm(meter);
            }
        }
        return anyMismatched;
    }

    /**
     * Returns a phasor's magnitude in standard deviations. The value of earlier frames is used unless the magnitude has
     * changed. Weights that followed this frame's reading would depend on its noise, and so bias the residuals.
     */
    private double smoothedMagnitude(int meter, double read) {
        boolean steady = Math.abs(read - earlierMagnitudes[meter]) < STEADY_SIGMAS;
        latestMagnitudes[meter] = steady ? (earlierMagnitudes[meter] + read) / 2 : read;
        return steady ? earlierMagnitudes[meter] : read;
    }

    /**
     * Returns whether a current is too small to use. For a magnitude meter this is judged from the estimate. Judging
     * from the reading would bias the readings that are kept, and a meter that is forced to zero would never be tested.
     */
    private boolean isLostInNoise(int meter, int partner, double[] readings) {
        double magnitude = model.currentMagnitude(meter);
        if (!isMagnitude[meter]) {
            // The magnitude reading may be true although it has no weight. If it is small, the angle is only noise.
            return partner < 0
                    ? magnitude < NONLINEAR_SIGMAS * DEFAULT_MAGNITUDE_SIGMA
                    : magnitude < NONLINEAR_SIGMAS * sigmas[partner]
                            || Math.abs(readings[partner]) < NONLINEAR_SIGMAS * sigmas[partner];
        }
        double limit = NOISE_FLOOR_SIGMAS * sigmas[meter];
        return magnitude < limit && !(Math.abs(readings[meter]) > 3 * limit);
    }

    void usePolarFormForAll() {
        for (int meter : meters) {
            model.usePolarForm(meter);
        }
    }

    /** Keeps the magnitudes of the frame last prepared, for comparison with later frames. */
    void accept() {
        System.arraycopy(latestMagnitudes, 0, earlierMagnitudes, 0, latestMagnitudes.length);
    }

    void forget() {
        Arrays.fill(earlierMagnitudes, Double.NaN);
        Arrays.fill(latestMagnitudes, Double.NaN);
    }

    void archive(Archive archive) {
        archive.keep(earlierMagnitudes);
        archive.keep(latestMagnitudes);
    }
}
