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
 * What an AC meter set determines by its wiring alone: angles from active power, magnitudes from reactive power, with
 * every branch alike. A state that fails here is seen at best through the equations' curvature, and a fit that trusts
 * that wanders off. Not thread-safe.
 */
public final class StructuralModel {
    /** A state that the real fit knows better than this variance is observed, whatever the wiring says. */
    static final double VAGUE = 0.02 * 0.02;

    /** Far above the damping of a whole island, and far below any pivot that a meter makes. */
    private static final double MIN_PIVOT = 1e4;

    private static final double WEIGHT = 1e9;

    private final Layout layout;
    private final GainMatrix gain;
    private final double[] jacobian;

    public StructuralModel(Layout layout) {
        this.layout = layout;
        gain = layout.newGain();
        jacobian = new double[layout.pattern().entries()];
    }

    /** Wires the meters that {@code real} has weight for, on the model's closed branches. */
    public StructuralModel wire(MeasurementModel model, GainMatrix real) {
        Arrays.fill(jacobian, 0);
        double[] weights = new double[layout.meters()];
        for (int meter = 0; meter < weights.length; meter++) {
            if (layout.isModelled(meter)) {
                weights[meter] = real.weight(meter) == 0 ? 0 : WEIGHT;
                wireRow(meter, model, real);
            }
        }
        gain.factor(jacobian, weights);
        return this;
    }

    private void wireRow(int meter, MeasurementModel model, GainMatrix real) {
        RowPattern rows = layout.pattern();
        int first = rows.start(meter);
        Quantity quantity = layout.quantity(meter);
        // A current's size stands for reactive power if its angle is there to stand for active power.
        boolean wholePhasor = quantity == Quantity.CURRENT
                && model instanceof AcModel ac
                && ac.partner(meter) >= 0
                && real.weight(ac.partner(meter)) != 0;
        int part = quantity == Quantity.REACTIVE_POWER || wholePhasor ? 1 : 0;
        if (rows.end(meter) - first == 1) {
            jacobian[first] = 1;
        } else {
            for (int branch : layout.branchesOf(meter)) {
                if (model.isClosed(branch)) {
                    // A current's angle also reads the clock, so its row must not add up to zero.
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

    /** Returns one state for each way in which the state can change unseen. Holding them fixes all the others. */
    BitSet freeStates(GainMatrix real) {
        BitSet free = gain.statesWithPivotBelow(MIN_PIVOT);
        free.stream()
                .filter(state -> layout.isPinned(state) || real.stateVariance(state) < VAGUE)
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
