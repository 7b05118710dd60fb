package org.gridvigil.detect;

import java.util.List;

/** A detector's view of the grid's true state. It is live: the next interval changes it. */
public interface Estimate {
    /** Returns a bus's angle in radians from its island's reference bus. */
    double angle(int bus);

    /** Returns a bus's voltage per unit, which is 1 under a linear model. */
    double magnitude(int bus);

    /** Returns what a meter should read in this state, per unit or in radians. */
    double reading(int meter);

    /** Returns the buses that no trusted meter observes now, and whose state is carried over from earlier steps. */
    default List<Integer> carriedBuses() {
        return List.of();
    }
}
