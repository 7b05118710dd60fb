package org.gridvigil.grid;

/** Active and reactive power, per unit. */
public record Power(double active, double reactive) {
    /** No power. */
    public static final Power ZERO = new Power(0, 0);
}
