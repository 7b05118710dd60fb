package org.gridvigil.internal.vigil;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.ejml.simple.SimpleMatrix;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Site;

/** The DC model as dense matrices, straight from the grid's reactances. It shares no code with the product's estimator. */
public final class DenseDc {
    private DenseDc() {}

    /** Returns H for active power meters, without the column of bus 0, and with some branches in the other position. */
    public static SimpleMatrix jacobian(Setup setup, Set<Integer> switched) {
        Grid grid = setup.grid();
        SimpleMatrix h = new SimpleMatrix(setup.meters().size(), grid.buses().size());
        for (int meter = 0; meter < h.getNumRows(); meter++) {
            Site site = setup.meters().get(meter).site();
            for (int index : site.onBranch() ? List.of(site.branch()) : grid.branchesAt(site.bus())) {
                Branch branch = grid.branches().get(index);
                if (grid.isLive(index) != switched.contains(index)) {
                    double susceptance = setup.model() == ModelKind.UNIT
                            ? 1
                            : 1 / (branch.model().reactance() * branch.model().tap());
                    int other = branch.other(site.bus());
                    h.set(meter, site.bus(), h.get(meter, site.bus()) + susceptance);
                    h.set(meter, other, h.get(meter, other) - susceptance);
                }
            }
        }
        return h.cols(1, h.getNumCols());
    }

    /** Returns I − H H⁺, which turns readings of equal weight into their residuals. */
    public static SimpleMatrix projection(SimpleMatrix h) {
        return SimpleMatrix.identity(h.getNumRows()).minus(h.mult(h.pseudoInverse()));
    }

    /** Returns the readings H x, with noise of this standard deviation. */
    public static double[] readings(SimpleMatrix h, double[] angles, double sigma, SplittableRandom random) {
        return Arrays.stream(h.mult(new SimpleMatrix(angles)).getDDRM().getData())
                .map(value -> random.nextGaussian(value, sigma))
                .toArray();
    }
}
