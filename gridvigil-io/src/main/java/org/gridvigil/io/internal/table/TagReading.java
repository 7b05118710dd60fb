package org.gridvigil.io.internal.table;

import java.util.Comparator;

/**
 * One row of the long form.
 *
 * @param tag its tag's number
 * @param time as written
 * @param pass 0, or in the hour that daylight saving repeats, 1 or -1 for the later or earlier of its two passes
 * @param isExact whether a spreadsheet held the value as a number
 * @param quality a code of {@link QualityCodes}
 */
record TagReading(
        int tag, String time, Timestamp stamp, int pass, String value, boolean isExact, long quality, long line) {
    /** Orders readings whose dates are not ambiguous. */
    static final Comparator<TagReading> BY_TIME =
            (one, other) -> one.pass != other.pass && one.stamp.hour() == other.stamp.hour()
                    ? Integer.compare(one.pass, other.pass)
                    : Long.compare(one.stamp.dayFirst(), other.stamp.dayFirst());

    /** Returns the nanoseconds since another reading. */
    long since(TagReading earlier) {
        boolean otherPass = pass != earlier.pass && stamp.hour() == earlier.stamp.hour();
        return stamp.since(earlier.stamp) + (otherPass ? (pass - earlier.pass) * Timestamp.HOUR : 0);
    }
}
