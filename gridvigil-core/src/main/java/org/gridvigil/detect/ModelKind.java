package org.gridvigil.detect;

import java.util.List;
import java.util.Locale;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;

/** How readings follow from the grid's state. */
public enum ModelKind {
    /** The DC model with every susceptance 1, and no taps, shifts or shunts, as in the paper. */
    UNIT,
    /** Active power as a linear function of angles, with susceptance 1/(x·tap). */
    DC,
    /** The full power-flow equations, with angles and magnitudes as the state. */
    AC;

    /** Returns {@code DC} if that explains all of these meters, else {@code AC}. */
    public static ModelKind defaultFor(List<Meter> meters) {
        return meters.stream().allMatch(meter -> DC.uses(meter.quantity())) ? DC : AC;
    }

    /** Returns whether the state is the angles alone, and readings are linear in them. */
    public boolean isLinear() {
        return this != AC;
    }

    /** Returns whether meters of this quantity mean anything to the model. Others are ignored. */
    public boolean uses(Quantity quantity) {
        return this == AC
                || quantity == Quantity.ACTIVE_POWER
                || quantity == Quantity.VOLTAGE_ANGLE
                || quantity == Quantity.STATUS
                || (this == DC && (quantity == Quantity.TAP || quantity == Quantity.SHIFT));
    }

    /** Returns the name by which users and profiles know this model. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
