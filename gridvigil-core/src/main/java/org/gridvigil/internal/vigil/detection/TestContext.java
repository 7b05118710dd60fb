package org.gridvigil.internal.vigil.detection;

import java.util.Collection;
import java.util.List;
import java.util.OptionalLong;
import org.gridvigil.internal.model.Place;

/** What the tests must know of the troubles that are already open. Tracking answers these questions. */
public interface TestContext {
    /** Returns whether an open trouble may be the cause of scatter within frames. */
    boolean mayCauseScatter();

    /** Returns the first frame of the open movement, if this test has fired in it. */
    OptionalLong movingSince(String test);

    /** Returns the taps, phase shifters and shunts that are expected to move, in their order. */
    default Collection<Place> watchedControls() {
        return List.of();
    }

    /** Returns whether the fit may be distorted, or has just been corrected, so that its jumps say nothing of the grid. */
    boolean isFitUnsettled();
}
