package org.gridvigil.internal.vigil.track;

import java.util.List;
import org.gridvigil.internal.vigil.identify.Alternative;

/**
 * What is being done to one meter, per unit.
 *
 * @param mean the mean of its deviations
 * @param addedVariance the variance that is added from frame to frame, or 0
 * @param addedScatter the variance that is added within frames, over the meter's own, or 0
 * @param alternatives the meters that the evidence cannot tell from it
 */
public record MeterError(
        int meter, Kind kind, double mean, double addedVariance, double addedScatter, List<Alternative> alternatives) {
    /** The form of an error. */
    public enum Kind {
        /** The meter repeats one value. */
        FROZEN,
        /** Its mean is wrong, and it may have added noise too. */
        BIAS,
        /** It is steady within each frame and different in the next: false data that keeps changing. */
        CHANGING_BIAS,
        /** It has added noise, and its mean is not plainly wrong. */
        NOISE
    }
}
