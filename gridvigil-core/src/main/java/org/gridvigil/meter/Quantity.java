package org.gridvigil.meter;

/** What a meter measures. The symbol is the part of a meter's name before the colon. */
public enum Quantity {
    ACTIVE_POWER("P"),
    REACTIVE_POWER("Q"),
    VOLTAGE("V"),
    VOLTAGE_ANGLE("A"),
    CURRENT("I"),
    CURRENT_ANGLE("IA"),
    STATUS("S");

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

    boolean fitsBus() {
        return this != CURRENT && this != CURRENT_ANGLE && this != STATUS;
    }

    boolean fitsBranch() {
        return this != VOLTAGE && this != VOLTAGE_ANGLE;
    }
}
