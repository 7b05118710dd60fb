package org.gridvigil.simulation.internal;

import org.gridvigil.BadInputException;
import org.gridvigil.wording.internal.Setting;

/** How the true state moves. */
public interface Trajectory {
    /** Returns the state for the next row, in an array that the next call overwrites. */
    double[] advance(boolean firstOfInterval);

    /** Switches a branch, for a state that depends on the network. */
    default void setClosed(int branch, boolean closed) {}

    /** Takes the generators at a bus off the grid, or puts them back. */
    default void setTripped(int bus, boolean tripped) {
        throw needsLoad();
    }

    /** Multiplies every load. */
    default void setLoadFactor(double factor) {
        throw needsLoad();
    }

    private static BadInputException needsLoad() {
        return new BadInputException("a random walk of angles has no load or generators to disturb. Add "
                + Setting.LOAD.with("synthetic") + ".");
    }
}
