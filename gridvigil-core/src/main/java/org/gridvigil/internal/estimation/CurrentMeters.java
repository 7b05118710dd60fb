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
 * The care that current meters need in an AC fit. Polar form is not smooth at zero current, and has false minima when
 * reading and state point different ways. A whole phasor can be compared along and across its own reading instead,
 * which has neither fault, but lets a false angle spoil the magnitude too. So that form is used only where it is needed.
 */
final class CurrentMeters {
    /** Below this many standard deviations of its meter, a current's direction means little. */
    private static final double FAINT_SIGMAS = 5;

    /** Below this many, the noise of its size bends polar form noticeably. */
    private static final double BENT_SIGMAS = 20;

    /** Below this many, that noise would call for a new factor after every step of a fit. */
    private static final double WEAK_SIGMAS = 100;

    /** The noise assumed for the size, per unit, of an angle with no magnitude meter beside it. */
    private static final double USUAL_SIGMA = 0.005;

    /** A state's current is astray when it is this far from the reading, as a share of that. */
    private static final double ASTRAY = 0.3;

    /** A size that is read within this many standard deviations of the earlier ones has not moved. */
    private static final double STEADY_SIGMAS = 4;

    private final AcModel model;
    private final int[] meters;
    private final double[] sigmas;
    private final boolean[] isSize;
    private final double[] earlierSizes;
    private final double[] latestSizes;

    CurrentMeters(AcModel model, List<Meter> all) {
        this.model = model;
        meters = IntStream.range(0, all.size())
                .filter(meter -> AcModel.isCurrent(all.get(meter).quantity()))
                .toArray();
        sigmas = all.stream().mapToDouble(Meter::sigma).toArray();
        isSize = new boolean[all.size()];
        earlierSizes = new double[all.size()];
        latestSizes = new double[all.size()];
        forget();
        Arrays.stream(meters).forEach(meter -> isSize[meter] = all.get(meter).quantity() == Quantity.CURRENT);
    }

    boolean isEmpty() {
        return meters.length == 0;
    }

    /**
     * Anchors the weak phasors, and takes the weight off faint currents that are not whole phasors.
     *
     * @param expected the readings of the present state, which must be the one last evaluated
     * @param alsoAstray whether to anchor the phasors that the state is far from, too
     * @return whether there were any such
     */
    boolean prepare(double[] readings, double[] expected, double[] wanted, double[] weights, boolean alsoAstray) {
        boolean anyAstray = false;
        for (int meter : meters) {
            int partner = model.partner(meter);
            if (partner < 0 || wanted[meter] == 0 || wanted[partner] == 0) {
                model.release(meter);
                weights[meter] = isFaint(meter, partner, readings) ? 0 : wanted[meter];
                continue;
            }
            int size = isSize[meter] ? meter : partner;
            int angle = isSize[meter] ? partner : meter;
            double sigmasRead = steadySize(meter, Math.abs(readings[size]) / sigmas[size]);
            boolean astray = alsoAstray
                    && sigmasRead >= WEAK_SIGMAS
                    && Math.abs(readings[size] - expected[size]) / Math.abs(readings[size])
                                    + Math.abs(Angles.wrap(readings[angle] - expected[angle]))
                            > ASTRAY;
            anyAstray |= astray;
            if (astray || sigmasRead < WEAK_SIGMAS) {
                // The error across the reading is |I| σ_angle, with |I| put on the high side of its own noise. Across a
                // faint one it is as large as along it.
                double radius = sigmas[size] * Math.sqrt(sigmasRead * sigmasRead + 9);
                model.anchor(
                        meter,
                        readings[angle],
                        sigmasRead < FAINT_SIGMAS ? Math.max(radius, sigmas[size] / sigmas[angle]) : radius);
            } else {
                model.release(meter);
            }
        }
        return anyAstray;
    }

    /**
     * Returns a phasor's size, in standard deviations, as earlier frames read it unless it has moved since. Weights that
     * followed this frame's reading would depend on its noise, and so bias the residuals.
     */
    private double steadySize(int meter, double read) {
        boolean steady = Math.abs(read - earlierSizes[meter]) < STEADY_SIGMAS;
        latestSizes[meter] = steady ? (earlierSizes[meter] + read) / 2 : read;
        return steady ? earlierSizes[meter] : read;
    }

    /** For a size, the state decides. Were it the reading, the readings kept would be biased, and a zeroed meter could hide. */
    private boolean isFaint(int meter, int partner, double[] readings) {
        double size = model.currentSize(meter);
        if (!isSize[meter]) {
            // A size that is distrusted may still be the true one, and the angle beside it is then only noise.
            return partner < 0
                    ? size < BENT_SIGMAS * USUAL_SIGMA
                    : size < BENT_SIGMAS * sigmas[partner]
                            || Math.abs(readings[partner]) < BENT_SIGMAS * sigmas[partner];
        }
        double limit = FAINT_SIGMAS * sigmas[meter];
        return size < limit && !(Math.abs(readings[meter]) > 3 * limit);
    }

    void releaseAll() {
        for (int meter : meters) {
            model.release(meter);
        }
    }

    /** Makes the frame last prepared one of the earlier ones. */
    void accept() {
        System.arraycopy(latestSizes, 0, earlierSizes, 0, latestSizes.length);
    }

    void forget() {
        Arrays.fill(earlierSizes, Double.NaN);
        Arrays.fill(latestSizes, Double.NaN);
    }

    void archive(Archive archive) {
        archive.keep(earlierSizes);
        archive.keep(latestSizes);
    }
}
