package org.gridvigil.detect;

import java.util.Locale;
import org.gridvigil.meter.Meter;

/**
 * What is being done to one meter.
 *
 * @param bias the mean amount added to its readings, in the meter's unit
 * @param variance the variance added to its readings, in the square of that unit
 * @param group 0, or a number that it shares with meters that the evidence cannot tell from it. One of a group is
 *     attacked, and each is given the size that it would have if it were the one.
 */
public record Accusation(Meter meter, Type attack, double bias, double variance, int group) {
    /** The ways in which a meter goes wrong. */
    public enum Type {
        FDI,
        JAMMING,
        HYBRID,
        FROZEN,
        SILENT;

        /** Returns the name that events use. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Returns an accusation of bias, jamming or both, from sizes per unit of which the absent one is 0. */
    public static Accusation ofPerUnit(Meter meter, double bias, double variance, int group) {
        Type attack = variance == 0 ? Type.FDI : bias == 0 ? Type.JAMMING : Type.HYBRID;
        return new Accusation(meter, attack, bias * meter.base(), variance * meter.base() * meter.base(), group);
    }
}
