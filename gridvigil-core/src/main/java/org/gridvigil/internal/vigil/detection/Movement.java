package org.gridvigil.internal.vigil.detection;

import java.util.List;

/**
 * The meters agree with each other, but the state moved further than it usually does.
 *
 * @param onset the first frame of the movement
 * @param buses the ids of the buses that moved most, if the test can tell
 * @param reactive whether reactive power or voltage moved most, and no further than after a move of a tap or a shunt
 */
public record Movement(String test, long onset, List<String> buses, boolean reactive) {
    /** Makes a movement of which nothing more is known. */
    public Movement(String test, long onset, List<String> buses) {
        this(test, onset, buses, false);
    }
}
