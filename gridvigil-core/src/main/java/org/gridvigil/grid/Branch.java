package org.gridvigil.grid;

/**
 * A line, transformer or switch. {@code from} and {@code to} are positions in {@link Grid#buses()}.
 *
 * @param rating the largest flow, per unit, that an optimal power flow may put on it
 * @param label what the grid file calls it, or nothing
 */
public record Branch(int from, int to, PiModel model, Connection connection, double rating, String label) {
    /** The rating of a branch that has no limit. */
    public static final double UNRATED = Double.POSITIVE_INFINITY;

    /**
     * Which ends are connected. A branch that is open at one end carries no flow through, but draws its charging
     * current.
     */
    public enum Connection {
        BOTH,
        FROM_ONLY,
        TO_ONLY,
        NEITHER;

        /** Returns the constant for two ends' states. */
        public static Connection of(boolean atFrom, boolean atTo) {
            return atFrom ? (atTo ? BOTH : FROM_ONLY) : (atTo ? TO_ONLY : NEITHER);
        }
    }

    /** Makes a branch with no label, which is connected at both ends or at neither. */
    public Branch(int from, int to, PiModel model, boolean inService, double rating) {
        this(from, to, model, Connection.of(inService, inService), rating, "");
    }

    /** Returns whether both ends are connected. */
    public boolean inService() {
        return connection == Connection.BOTH;
    }

    /** Returns whether this bus is the one end that is connected. */
    public boolean hangsOn(int bus) {
        return connection == (bus == from ? Connection.FROM_ONLY : Connection.TO_ONLY);
    }

    /** Returns the bus at the far end from {@code bus}. */
    public int other(int bus) {
        return bus == from ? to : from;
    }

    /** Returns this branch with other electrical values. */
    public Branch withModel(PiModel newModel) {
        return new Branch(from, to, newModel, connection, rating, label);
    }
}
