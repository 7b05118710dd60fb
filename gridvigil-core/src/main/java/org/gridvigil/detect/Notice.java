package org.gridvigil.detect;

import java.util.Locale;

/**
 * Something routine that is no incident, such as a tap that has moved by a step.
 *
 * @param step the interval in which it is reported, counted from 1
 * @param since the estimated first interval in which it held
 * @param at the branch, bus or meter, by the user's name; empty if it concerns the whole grid
 * @param from the value before, in {@code unit}; NaN if there is none
 * @param to the value after. For a status, 1 is closed and 0 is open. For a spike, it is the reading.
 * @param unit such as {@code MVAr} or {@code deg}; empty for a ratio or a status
 * @param note a sentence on what the other fields cannot say, such as what else would explain the readings; or empty
 */
public record Notice(long step, long since, Cause cause, String at, double from, double to, String unit, String note) {
    /** What a notice is about. Later releases may add to these. */
    public enum Cause {
        /** A transformer's ratio has changed. */
        TAP,
        /** A transformer's phase shift has changed. */
        SHIFT,
        /** A shunt has been switched. */
        SHUNT,
        /** A branch has switched, and its status came a few scans before or after its other readings. */
        STATUS,
        /** One reading was far off for a single scan, as readings in the history were. */
        SPIKE,
        /** Readings that did not fit the stated model at the start have come to fit it. */
        RECOVERY;

        /** Returns the name that JSON uses. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
