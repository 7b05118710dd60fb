package org.gridvigil.internal.estimation;

import java.util.Arrays;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.model.AcModel;
import org.gridvigil.internal.model.Angles;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.SharedClock;

/**
 * The change of each meter's fitted value from one fit to the next, and the variance that noise alone gives this
 * change. Every observable change of the state shows in at least one of them. Currents are left out, because a weak
 * current changes greatly with any small change of the state.
 */
public final class FittedJumps {
    private final Layout layout;
    private final SharedClock clock;
    private final int[] angleMeters;
    private final boolean[] counted;
    private final double[] jumps;
    private final double[] noises;
    private final double[] variances;
    private double[] values;
    private double[] before;

    public FittedJumps(Layout layout) {
        this.layout = layout;
        clock = new SharedClock(layout);
        angleMeters = layout.angleMeters();
        counted = new boolean[layout.meters()];
        for (int meter = 0; meter < counted.length; meter++) {
            counted[meter] =
                    layout.isModelled(meter) && !layout.isEquation(meter) && !AcModel.isCurrent(layout.quantity(meter));
        }
        jumps = new double[counted.length];
        noises = new double[counted.length];
        values = new double[counted.length];
        before = new double[counted.length];
        variances = new double[counted.length];
        forget();
    }

    /** Makes the next fit the first. */
    public void forget() {
        Arrays.fill(values, Double.NaN);
    }

    /** Takes the fit of these readings. */
    public void add(double[] readings, FittedState fit) {
        double[] spare = before;
        before = values;
        values = spare;
        double[] residuals = fit.residuals();
        double[] weights = fit.weights();
        double[] fitVariances = fit.gain().fitVariances();
        for (int meter = 0; meter < values.length; meter++) {
            double value = counted[meter] && weights[meter] != 0 ? readings[meter] - residuals[meter] : Double.NaN;
            jumps[meter] = value - before[meter];
            noises[meter] = fitVariances[meter] + variances[meter];
            values[meter] = value;
            variances[meter] = fitVariances[meter];
        }
        if (clock.isUsed()) {
            clock.measure(values, before);
            for (int meter : angleMeters) {
                jumps[meter] = Angles.wrap(
                        jumps[meter] - clock.turnAt(layout.site(meter).bus()));
                // The estimate of the common rotation adds its own noise.
                noises[meter] *= 2;
            }
        }
    }

    /** Returns the live array of jumps, NaN for a meter that was not in both fits. */
    public double[] jumps() {
        return jumps;
    }

    /** Returns the live array of the variances that the jumps have when the state does not change. */
    public double[] noises() {
        return noises;
    }

    public void archive(Archive archive) {
        archive.keep(values);
        archive.keep(variances);
    }
}
