package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_STEADY_SHARE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_SUDDEN_ERROR;

import java.util.Set;

/**
 * What each meter's own readings did at an onset. Residuals cannot tell a false reading from a true one beside a false
 * neighbour or a wrong model. But a reading that has become false has changed by its error, and a true one need not have.
 *
 * @param jumped the meters that jumped at the onset, with no other device near them jumping too
 * @param changes each reading now, less that from just before the onset; empty if nothing is known
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and its array is a copy.
public record OwnReadings(Set<Integer> jumped, double[] changes) {
    /** They say nothing. */
    public static final OwnReadings UNKNOWN = new OwnReadings(Set.of(), new double[0]);

    /** The frames by which the earlier reading lies before the onset. The onset may be a frame late. */
    public static final int FRAMES_BEFORE = 2;

    /** Returns whether an error has plainly grown, by so many standard deviations, and the reading has not followed it. */
    public static boolean isSteady(double ownChange, double errorChange, double errorSigmas) {
        return errorSigmas > MIN_SUDDEN_ERROR && ownChange / errorChange < MAX_STEADY_SHARE;
    }
}
