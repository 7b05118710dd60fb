package org.gridvigil.internal.vigil.identify;

import java.util.List;
import org.gridvigil.internal.vigil.residual.KnownErrors;

/**
 * A question that tracking puts to identification. After an alarm it first asks whether the network is wrong, and only
 * then which meters are, because an ordinary cause that explains the readings must accuse nobody.
 */
public sealed interface Inquiry {
    /** Returns the frame in which the trouble is thought to have begun. */
    long onset();

    /**
     * Does an error in the network model explain the readings?
     *
     * @param ignoredMeters meters that are known to be bad, whose readings do not count
     * @param doubtedBranches branches whose position is already in doubt, in ascending order
     */
    record OfNetwork(long onset, List<Integer> ignoredMeters, List<Integer> doubtedBranches) implements Inquiry {}

    /**
     * Which meters are wrong?
     *
     * @param onsetCertain whether there is no need to look for an earlier start
     * @param earliest the first frame that may be looked at
     * @param namedBefore the meters that were named for this trouble before and are now judged again, in ascending order
     * @param otherSuspects meters that are known to be bad for other reasons, and may not be named
     */
    record OfMeters(
            long onset, boolean onsetCertain, long earliest, List<Integer> namedBefore, KnownErrors otherSuspects)
            implements Inquiry {}
}
