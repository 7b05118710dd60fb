package org.gridvigil.internal.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.internal.learning.Parameter.Kind;
import org.gridvigil.internal.model.Angles;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/**
 * The derivatives of the readings in the logarithms of each branch's resistance, reactance and charging.
 *
 * <p>They are finite differences. A reading is a sum of flows, and each flow depends on one branch only. So one factor
 * is perturbed on all branches at once, and three more evaluations give every derivative.
 */
final class Sensitivities {
    private static final List<Kind> FACTORS = List.of(Kind.RESISTANCE, Kind.REACTANCE, Kind.CHARGING);

    /** The step in a factor's logarithm. It is small enough to be linear, and far above the rounding error. */
    private static final double DIFFERENCE_STEP = 1e-6;

    /** Takes one derivative. */
    interface Slopes {
        void add(int meter, Parameter parameter, double slope);
    }

    private final int[] termMeters;
    private final int[] termBranches;
    private final List<MeasurementModel> models = new ArrayList<>();

    Sensitivities(Layout layout) {
        List<Site> sites = new ArrayList<>();
        IntStream.Builder meters = IntStream.builder();
        for (int meter = 0; meter < layout.meters() && layout.kind() != ModelKind.UNIT; meter++) {
            Site site = layout.site(meter);
            if (layout.isModelled(meter)
                    && site.quantity() != Quantity.VOLTAGE
                    && site.quantity() != Quantity.VOLTAGE_ANGLE) {
                for (int branch : layout.branchesOf(meter)) {
                    sites.add(new Site(site.quantity(), site.bus(), branch));
                    meters.add(meter);
                }
            }
        }
        termMeters = meters.build().toArray();
        termBranches = sites.stream().mapToInt(Site::branch).toArray();
        double moved = Math.exp(DIFFERENCE_STEP);
        for (Baseline.Correction perturbed : List.of(
                Baseline.Correction.NONE,
                new Baseline.Correction(moved, 1, 1, 1),
                new Baseline.Correction(1, moved, 1, 1),
                new Baseline.Correction(1, 1, moved, 1))) {
            Grid grid = CorrectedSetup.correct(layout.grid(), branch -> perturbed);
            models.add(new Layout(grid, sites, layout.kind(), Layout.Origin.REFERENCE_BUS).newModel());
        }
    }

    /** Hands on the derivatives at an operating point that are not 0. */
    void at(OperatingPoint point, Slopes slopes) {
        double[][] flows = new double[models.size()][termMeters.length];
        for (int index = 0; index < flows.length; index++) {
            MeasurementModel model = models.get(index);
            model.setClosed(point.closed::get);
            model.adopt(point.model.settings());
            model.evaluate(point.state, flows[index]);
        }
        for (int term = 0; term < termMeters.length; term++) {
            for (int factor = 0; factor < FACTORS.size(); factor++) {
                double slope = Angles.wrap(flows[1 + factor][term] - flows[0][term]) / DIFFERENCE_STEP;
                if (slope != 0) {
                    slopes.add(termMeters[term], new Parameter(FACTORS.get(factor), termBranches[term]), slope);
                }
            }
        }
    }
}
