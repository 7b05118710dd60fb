package org.gridvigil.internal.vigil.detection;

import java.util.OptionalLong;

/** What the tests must know of the troubles that are already open. Tracking answers these questions. */
public interface TestContext {
    /** Returns whether an open trouble may be the cause of scatter within frames. */
    boolean mayCauseScatter();

    /** Returns the first frame of the open movement, if this test has fired in it. */
    OptionalLong movingSince(String test);

    /** Returns whether the fit may be distorted, or has just been corrected, so that its jumps say nothing of the grid. */
    boolean isFitUnsettled();
}
