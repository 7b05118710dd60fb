package org.gridvigil.grid;

/** The admittance {@code conductance + j susceptance}, per unit. */
public record Admittance(double conductance, double susceptance) {
    /** No path at all. */
    public static final Admittance ZERO = new Admittance(0, 0);
}
