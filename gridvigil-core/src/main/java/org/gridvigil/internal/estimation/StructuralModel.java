package org.gridvigil.internal.estimation;

import java.util.Arrays;
import java.util.BitSet;
import org.gridvigil.internal.model.AcModel;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.RowPattern;
import org.gridvigil.meter.Quantity;

/**
 * The structural observability of an AC meter set, from the decoupled model with equal branches: active power
 * determines angles, and reactive power determines magnitudes. A state that is unobservable here is determined at best
 * by the nonlinearity of the equations, and a fit that relies on that diverges. Not thread-safe.
 */
public final class StructuralModel {
    /**
     * A state whose estimate has a smaller variance than this counts as observed, even if it is not structurally
     * observable. The standard deviation is 0.02 radians or per unit.
     */
    static final double MAX_OBSERVED_VARIANCE = 0.02 * 0.02;

    /**
     * A smaller pivot marks an unobservable state. The value is far above the summed damping of a whole island, and far
     * below any pivot that a meter gives.
     */
    private static final double MIN_PIVOT = 1e4;

    /** The weight of every meter. It is large so that the pivots of observed states are far above the damping. */
    private static final double WEIGHT = 1e9;

    private final Layout layout;
    private final GainMatrix gain;
    private final double[] jacobian;

    public StructuralModel(Layout layout) {
        this.layout = layout;
        gain = layout.newGain();
        jacobian = new double[layout.pattern().entries()];
    }

    /**
     * Builds and factors the model for the closed branches, and for the meters that have weight in {@code numerical}.
     */
    public StructuralModel factorFor(MeasurementModel model, GainMatrix numerical) {
        Arrays.fill(jacobian, 0);
        double[] weights = new double[layout.meters()];
        for (int meter = 0; meter < weights.length; meter++) {
            if (layout.isModelled(meter)) {
                weights[meter] = numerical.weight(meter) == 0 ? 0 : WEIGHT;
                fillRow(meter, model, numerical);
            }
        }
        gain.factor(jacobian, weights);
        return this;
    }

    private void fillRow(int meter, MeasurementModel model, GainMatrix numerical) {
        RowPattern rows = layout.pattern();
        int first = rows.start(meter);
        Quantity quantity = layout.quantity(meter);
        // In a complete current phasor, the magnitude takes the role of reactive power and the angle that of active
        // power.
        boolean wholePhasor = quantity == Quantity.CURRENT
                && model instanceof AcModel ac
                && ac.partner(meter) >= 0
                && numerical.weight(ac.partner(meter)) != 0;
        int part = quantity == Quantity.REACTIVE_POWER || wholePhasor ? 1 : 0;
        if (rows.end(meter) - first == 1) {
            jacobian[first] = 1;
        } else {
            for (int branch : layout.branchesOf(meter)) {
                if (model.isClosed(branch)) {
                    // A current's angle also measures the absolute angle, so its row must not add up to zero.
                    jacobian[first + part] += quantity == Quantity.CURRENT_ANGLE ? 1.1 : 1;
                    jacobian[
                            layout.entryOf(
                                            meter,
                                            layout.grid()
                                                    .branches()
                                                    .get(branch)
                                                    .other(layout.site(meter).bus()))
                                    + part] -= 1;
                }
            }
        }
        for (int entry = first; entry < rows.end(meter); entry++) {
            jacobian[entry] = layout.isPinned(rows.column(entry)) ? 0 : jacobian[entry];
        }
    }

    /** Returns one state for each dimension of the null space. Holding these fixed determines all the others. */
    BitSet freeStates(GainMatrix numerical) {
        BitSet free = gain.statesWithPivotBelow(MIN_PIVOT);
        free.stream()
                .filter(state -> layout.isPinned(state) || numerical.stateVariance(state) < MAX_OBSERVED_VARIANCE)
                .boxed()
                .toList()
                .forEach(free::clear);
        return free;
    }

    public GainMatrix gain() {
        return gain;
    }

    /** Returns the live rows, those of meters without weight too. */
    public double[] jacobian() {
        return jacobian;
    }
}
