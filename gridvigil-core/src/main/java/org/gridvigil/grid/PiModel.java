package org.gridvigil.grid;

import org.gridvigil.BadInputException;

/**
 * The electrical model of a line or transformer: an ideal transformer at the from end, then a series impedance with a
 * shunt on each side.
 *
 * @param tap off-nominal turns ratio, 1 for a line
 * @param shift phase shift in radians; a positive one delays the to side
 */
public record PiModel(
        double resistance, double reactance, Admittance fromShunt, Admittance toShunt, double tap, double shift) {
    /** Refuses values that are not finite, and a tap that is not positive. */
    public PiModel {
        if (!Double.isFinite(resistance + reactance + shift) || !(tap > 0) || Double.isInfinite(tap)) {
            throw new BadInputException(
                    "a branch needs a finite impedance and shift and a positive tap ratio, but has r = " + resistance
                            + ", x = " + reactance + ", tap = " + tap + ", shift = " + shift + ". Correct it.");
        }
    }

    /** Returns a branch whose total charging susceptance is split evenly between its ends. */
    public static PiModel of(double resistance, double reactance, double charging, double tap, double shift) {
        Admittance half = new Admittance(0, charging / 2);
        return new PiModel(resistance, reactance, half, half, tap, shift);
    }
}
