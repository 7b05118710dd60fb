package org.gridvigil.grid;

/**
 * A line or transformer. {@code from} and {@code to} are positions in {@link Grid#buses()}.
 *
 * @param rating the largest flow, per unit, that an optimal power flow may put on it
 */
public record Branch(int from, int to, PiModel model, boolean inService, double rating) {
    public static final double UNRATED = Double.POSITIVE_INFINITY;

    /** Returns the bus at the far end from {@code bus}. */
    public int other(int bus) {
        return bus == from ? to : from;
    }
}
