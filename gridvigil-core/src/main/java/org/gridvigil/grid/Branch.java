package org.gridvigil.grid;

/** A line or transformer. {@code from} and {@code to} are positions in {@link Grid#buses()}. */
public record Branch(int from, int to, PiModel model, boolean inService, Limits limits) {
    /** What an optimal power flow must respect: the flow in either direction, and the angle across the branch. */
    public record Limits(double flow, double minAngle, double maxAngle) {
        public static final Limits NONE =
                new Limits(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** Returns the bus at the far end from {@code bus}. */
    public int other(int bus) {
        return bus == from ? to : from;
    }
}
