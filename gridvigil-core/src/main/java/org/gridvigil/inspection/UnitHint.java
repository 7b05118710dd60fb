package org.gridvigil.inspection;

import java.util.List;
import org.gridvigil.meter.Meter;

/**
 * Columns of one quantity whose first readings suggest the same mistake in the set-up.
 *
 * @param stated their meters as the set-up has them
 * @param likely the same meters, with the unit and the noise that the readings suggest
 * @param scale what the columns' numbers must be multiplied by to be in that unit; negative for a reversed sign
 * @param rivals other columns, of which a misreading would explain the readings as well
 */
public record UnitHint(Cause cause, List<Meter> stated, List<Meter> likely, double scale, List<Meter> rivals) {
    /** What seems to be wrong. */
    public enum Cause {
        /** The likely meters and the scale put it right. */
        UNIT_OR_SIGN,
        /** In the likely unit, the angles are those of the opposite phasor. No scale puts that right. */
        HALF_TURN,
        /** The voltages cannot be per unit, and the grid gives no base voltage by which to tell their unit. */
        NO_BASE_VOLTAGE
    }

    /** Copies the lists. */
    public UnitHint {
        stated = List.copyOf(stated);
        likely = List.copyOf(likely);
        rivals = List.copyOf(rivals);
    }
}
