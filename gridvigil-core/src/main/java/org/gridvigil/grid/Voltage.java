package org.gridvigil.grid;

/** A voltage phasor: magnitude per unit, angle in radians. */
public record Voltage(double magnitude, double angle) {
    /** Nominal voltage at angle 0. */
    public static final Voltage FLAT = new Voltage(1, 0);
}
