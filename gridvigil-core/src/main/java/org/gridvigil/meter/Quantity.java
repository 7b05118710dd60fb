package org.gridvigil.meter;

import java.util.Optional;
import org.gridvigil.grid.Control;

/** What a meter measures. The symbol is the part of a meter's name before the colon. */
public enum Quantity {
    ACTIVE_POWER("P"),
    REACTIVE_POWER("Q"),
    VOLTAGE("V"),
    VOLTAGE_ANGLE("A"),
    CURRENT("I"),
    CURRENT_ANGLE("IA"),
    STATUS("S"),
    /** A transformer's ratio, in the grid file's convention. */
    TAP("TAP"),
    /** A transformer's phase shift, in the grid file's convention. */
    SHIFT("SHIFT"),
    /** A bus's shunt susceptance: the reactive power that it gives at 1 per unit. */
    SHUNT("SHUNT");

    private final String symbol;

    Quantity(String symbol) {
        this.symbol = symbol;
    }

    /** Returns the letters that begin a meter's name. */
    public String symbol() {
        return symbol;
    }

    /** Returns whether readings wrap, and turn with the clock that phasor meters share. */
    public boolean isAngle() {
        return this == VOLTAGE_ANGLE || this == CURRENT_ANGLE;
    }

    /** Returns whether it tells how the network is set, and is no function of the state: a status or a position. */
    public boolean isSetting() {
        return this == STATUS || control().isPresent();
    }

    /** Returns the kind of control whose position it reports, if it is a position. */
    public Optional<Control.Kind> control() {
        return switch (this) {
            case TAP -> Optional.of(Control.Kind.TAP);
            case SHIFT -> Optional.of(Control.Kind.SHIFT);
            case SHUNT -> Optional.of(Control.Kind.SHUNT);
            default -> Optional.empty();
        };
    }

    boolean fitsBus() {
        return this != CURRENT && this != CURRENT_ANGLE && this != STATUS && this != TAP && this != SHIFT;
    }

    boolean fitsBranch() {
        return this != VOLTAGE && this != VOLTAGE_ANGLE && this != SHUNT;
    }
}
