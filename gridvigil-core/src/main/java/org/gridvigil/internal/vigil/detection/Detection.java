package org.gridvigil.internal.vigil.detection;

import java.util.Optional;
import java.util.OptionalLong;

/**
 * What the detection stage hands on.
 *
 * @param alarm a change in the residuals that a moving state does not explain
 * @param movement a movement of the state
 * @param scatterExplainedFrom the first frame whose scatter has turned out to be movement, and not jamming
 */
public record Detection(Optional<Alarm> alarm, Optional<Movement> movement, OptionalLong scatterExplainedFrom) {
    /** No test fired. */
    public static final Detection NONE = new Detection(Optional.empty(), Optional.empty(), OptionalLong.empty());
}
