package org.gridvigil.internal.vigil.residual;

import static org.gridvigil.internal.vigil.residual.ResidualTuning.ANGLE_ERROR;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.NEIGHBOUR_EXPOSURE;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.ORDINARY_ERROR;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.VOLTAGE_ERROR;

import java.util.Arrays;
import java.util.List;
import org.gridvigil.detect.Archive;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/**
 * How far the flows at each meter are from those at which its bias was learned. A wrong impedance gives an error to the
 * meters on its branch and to the injections at both ends, so a meter is exposed to more than its own flow.
 */
final class FlowChanges {
    private final Grid grid;
    private final List<Meter> meters;
    private final double[] fitted;
    private final double[] learnedAt;
    private final double[] changes;
    private final double[] ofBranches;

    FlowChanges(Grid grid, List<Meter> meters) {
        this.grid = grid;
        this.meters = meters;
        fitted = new double[meters.size()];
        learnedAt = new double[fitted.length];
        Arrays.fill(learnedAt, Double.NaN);
        changes = new double[fitted.length];
        ofBranches = new double[grid.branches().size()];
    }

    /** Takes a frame's fit, and returns the live array of each meter's change, per unit. */
    double[] update(double[] readings, FittedFrame fit) {
        for (int meter = 0; meter < fitted.length; meter++) {
            fitted[meter] = readings[meter] - fit.deviation(meter);
            learnedAt[meter] = Double.isNaN(learnedAt[meter]) ? fitted[meter] : learnedAt[meter];
            changes[meter] = fitted[meter] - learnedAt[meter];
        }
        expose(changes);
        return changes;
    }

    /** Notes that a meter's bias has been moved by this share of the way to the present flows. */
    void settle(int meter, double share) {
        learnedAt[meter] += share * (fitted[meter] - learnedAt[meter]);
    }

    /** Returns a new array with the standard deviation of the error that usual gains and impedances give each meter. */
    double[] ordinaryErrors(double[] readings) {
        double[] errors = Arrays.copyOf(readings, meters.size());
        expose(errors);
        Arrays.setAll(errors, meter -> switch (meters.get(meter).quantity()) {
            case VOLTAGE -> VOLTAGE_ERROR;
            case VOLTAGE_ANGLE, CURRENT_ANGLE -> ANGLE_ERROR;
            default -> ORDINARY_ERROR * errors[meter];
        });
        return errors;
    }

    /** Overwrites each meter's value with the size of its own and of those that it is exposed to. */
    private void expose(double[] values) {
        Arrays.fill(ofBranches, 0);
        for (int meter = 0; meter < values.length; meter++) {
            Site site = meters.get(meter).site();
            values[meter] = isFlow(site) && !Double.isNaN(values[meter]) ? values[meter] * values[meter] : 0;
            if (site.onBranch()) {
                ofBranches[site.branch()] = Math.max(ofBranches[site.branch()], values[meter]);
            }
        }
        for (int meter = 0; meter < values.length; meter++) {
            Site site = meters.get(meter).site();
            double others = site.onBranch() ? ofBranches[site.branch()] : sumAt(site.bus());
            values[meter] =
                    isFlow(site) ? Math.sqrt(values[meter] + NEIGHBOUR_EXPOSURE * NEIGHBOUR_EXPOSURE * others) : 0;
        }
    }

    private double sumAt(int bus) {
        double sum = 0;
        for (int branch : grid.branchesAt(bus)) {
            sum += ofBranches[branch];
        }
        return sum;
    }

    private static boolean isFlow(Site site) {
        return site.quantity() == Quantity.ACTIVE_POWER
                || site.quantity() == Quantity.REACTIVE_POWER
                || site.quantity() == Quantity.CURRENT;
    }

    void archive(Archive archive) {
        archive.keep(learnedAt);
    }
}
