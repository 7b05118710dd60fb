package org.gridvigil.internal.vigil.identify;

import java.util.List;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.vigil.residual.KnownErrors;

/**
 * A question that tracking puts to identification. After an alarm it first asks whether the network is wrong, and only
 * then which meters are, because an ordinary cause that explains the readings must accuse nobody.
 */
public sealed interface Inquiry {
    /** Returns the frame in which the trouble is thought to have begun. */
    long onset();

    /**
     * Does something ordinary explain the readings, such as an error in the network model or a stale device?
     *
     * @param ignoredMeters meters that are known to be bad, whose readings do not count
     * @param doubtedBranches branches whose position is already in doubt, in ascending order
     * @param heldDevices devices all of whose meters have been repeating their values
     */
    record OfNetwork(
            long onset,
            List<Integer> ignoredMeters,
            List<Integer> doubtedBranches,
            List<HeldDevice> heldDevices,
            OwnReadings own)
            implements Inquiry {
        /** Makes an inquiry in which every device is live. */
        public OfNetwork(long onset, List<Integer> ignoredMeters, List<Integer> doubtedBranches) {
            this(onset, ignoredMeters, doubtedBranches, List.of(), OwnReadings.UNKNOWN);
        }
    }

    /**
     * A device that has sent the same values for some time.
     *
     * @param frames how many of the latest frames repeat the one before
     * @param surprise −ln of the probability that a live device would do so
     */
    record HeldDevice(int device, List<Integer> meters, int frames, double surprise) {}

    /** Have these controls moved? No alarm is open, so only a plain, routine move may be the answer. */
    record OfControls(long onset, List<Integer> ignoredMeters, List<ControlQuestion> questions) implements Inquiry {}

    /** Where have all controls been since the start, now that there are more frames to tell? */
    record OfFirstPositions(long onset, List<Integer> ignoredMeters) implements Inquiry {}

    /**
     * One control that may have moved.
     *
     * @param since the frame of a move that is judged again, or 0 if a new one is to be found
     * @param from its position before that move
     * @param anySize whether a move of any size is as likely as one step, because its position is in doubt anyway
     */
    record ControlQuestion(Place place, long since, double from, boolean anySize) {}

    /**
     * Which meters are wrong?
     *
     * @param onsetCertain whether there is no need to look for an earlier start
     * @param earliest the first frame that may be looked at
     * @param namedBefore the meters that were named for this trouble before and are now judged again, in ascending order
     * @param otherSuspects meters that are known to be bad for other reasons, and may not be named
     *
     */
    record OfMeters(
            long onset,
            boolean onsetCertain,
            long earliest,
            List<Integer> namedBefore,
            KnownErrors otherSuspects,
            OwnReadings own)
            implements Inquiry {
        /** Makes an inquiry in which no meter's own readings say anything. */
        public OfMeters(
                long onset, boolean onsetCertain, long earliest, List<Integer> namedBefore, KnownErrors otherSuspects) {
            this(onset, onsetCertain, earliest, namedBefore, otherSuspects, OwnReadings.UNKNOWN);
        }
    }
}
