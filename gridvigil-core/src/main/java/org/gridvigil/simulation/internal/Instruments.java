package org.gridvigil.simulation.internal;

import java.util.Map;
import java.util.Set;
import org.gridvigil.simulation.FieldEvent;

/** The simulated meters: what they should read, and what they send. */
public interface Instruments {
    /** Overwrites {@code result} with what perfect meters would read in some state, on the network as it is now set. */
    void read(double[] state, double[] result);

    /** Overwrites {@code readings} with the next row as it is sent. A meter that the model does not cover reads NaN. */
    void send(double[] exact, double[] readings);

    /** Tells the meters that a branch has switched, if they do not learn it from the grid. */
    default void setClosed(int branch, boolean closed) {}

    /** Adds what was going on in the last row. */
    default void addEvents(Set<FieldEvent> events) {}

    /** Returns the true position of each tap, phase shifter and shunt that moves, by the name of its meter. */
    default Map<String, Double> positions() {
        return Map.of();
    }
}
