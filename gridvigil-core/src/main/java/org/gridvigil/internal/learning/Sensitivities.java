package org.gridvigil.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.internal.model.Angles;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/**
 * The derivatives of the readings in the corrections: each meter's offset and gain, and the logarithms of each branch's
 * four factors.
 *
 * <p>The branch derivatives are finite differences. A reading is a sum of flows, and each flow depends on one branch
 * only. So one factor is perturbed on all branches at once, and four more evaluations give every derivative.
 */
final class Sensitivities {
    /** The number of factors in a {@link Baseline.Correction}. */
    static final int BRANCH_FACTORS = 4;

    /** The step in a factor's logarithm. It is small enough to be linear, and far above the rounding error. */
    private static final double DIFFERENCE_STEP = 1e-6;

    private final Layout layout;
    private final int[] termMeters;
    private final int[] termBranches;
    private final List<MeasurementModel> models = new ArrayList<>();

    Sensitivities(Layout layout) {
        this.layout = layout;
        List<Site> sites = new ArrayList<>();
        IntStream.Builder meters = IntStream.builder();
        for (int meter = 0; meter < layout.meters() && layout.kind() != ModelKind.UNIT; meter++) {
            Site site = layout.site(meter);
            if (layout.isModelled(meter)
                    && site.quantity() != Quantity.VOLTAGE
                    && site.quantity() != Quantity.VOLTAGE_ANGLE) {
                for (int branch :
                        site.onBranch() ? List.of(site.branch()) : layout.grid().branchesAt(site.bus())) {
                    sites.add(new Site(site.quantity(), site.bus(), branch));
                    meters.add(meter);
                }
            }
        }
        termMeters = meters.build().toArray();
        termBranches = sites.stream().mapToInt(Site::branch).toArray();
        for (int perturbed = -1; perturbed < BRANCH_FACTORS; perturbed++) {
            double[] logs = new double[BRANCH_FACTORS];
            if (perturbed >= 0) {
                logs[perturbed] = DIFFERENCE_STEP;
            }
            Grid grid = CorrectedSetup.correct(layout.grid(), branch -> correction(logs, 0));
            models.add(new Layout(grid, sites, layout.kind(), Layout.Origin.REFERENCE_BUS).newModel());
        }
    }

    static Baseline.Correction correction(double[] logs, int first) {
        return new Baseline.Correction(
                Math.exp(logs[first]), Math.exp(logs[first + 1]), Math.exp(logs[first + 2]), Math.exp(logs[first + 3]));
    }

    /** Returns the number of corrections: all offsets, then all gains, then the branches' factors. */
    int size() {
        return branchIndex(layout.grid().branches().size());
    }

    int branchIndex(int branch) {
        return 2 * layout.meters() + BRANCH_FACTORS * branch;
    }

    /** Returns the derivatives in one state, in which the meters read {@code readings}. */
    Jacobian at(double[] state, BitSet closed, double[] readings) {
        double[][] flows = new double[models.size()][termMeters.length];
        for (int index = 0; index < flows.length; index++) {
            MeasurementModel model = models.get(index);
            model.setClosed(closed::get);
            model.evaluate(state, flows[index]);
        }
        double[] slopes = new double[BRANCH_FACTORS * termMeters.length];
        Arrays.setAll(
                slopes,
                index -> Angles.wrap(flows[1 + index % BRANCH_FACTORS][index / BRANCH_FACTORS]
                                - flows[0][index / BRANCH_FACTORS])
                        / DIFFERENCE_STEP);
        return new Jacobian(readings, slopes);
    }

    /** The sparse matrix J of one state. */
    final class Jacobian {
        private final double[] readings;
        private final double[] slopes;

        private Jacobian(double[] readings, double[] slopes) {
            this.readings = readings;
            this.slopes = slopes;
        }

        double[] times(double[] corrections) {
            double[] change = new double[readings.length];
            Arrays.setAll(change, meter -> corrections[meter] + readings[meter] * corrections[change.length + meter]);
            for (int term = 0; term < termMeters.length; term++) {
                for (int factor = 0, first = branchIndex(termBranches[term]); factor < BRANCH_FACTORS; factor++) {
                    change[termMeters[term]] += slopes[BRANCH_FACTORS * term + factor] * corrections[first + factor];
                }
            }
            return change;
        }

        /** Adds Jᵀv to {@code sum}, or with {@code squared} the same for J's squared entries. */
        void addTransposed(double[] vector, boolean squared, double[] sum) {
            for (int meter = 0; meter < readings.length; meter++) {
                sum[meter] += vector[meter];
                sum[readings.length + meter] += vector[meter] * readings[meter] * (squared ? readings[meter] : 1);
            }
            for (int term = 0; term < termMeters.length; term++) {
                for (int factor = 0, first = branchIndex(termBranches[term]); factor < BRANCH_FACTORS; factor++) {
                    double slope = slopes[BRANCH_FACTORS * term + factor];
                    sum[first + factor] += vector[termMeters[term]] * slope * (squared ? slope : 1);
                }
            }
        }
    }
}
