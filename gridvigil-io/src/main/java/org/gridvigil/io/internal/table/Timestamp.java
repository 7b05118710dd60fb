package org.gridvigil.io.internal.table;

import java.time.Instant;
import java.util.Optional;
import org.gridvigil.io.internal.table.Dialect.DateOrder;

/**
 * A parsed timestamp, in nanoseconds. A date such as {@code 01/02/2024} has two possible values.
 *
 * @param dayFirst the time, since 1970 if there is a date, with the day read first; a time with no zone is taken as
 *     UTC
 * @param monthFirst the same, with the month read first
 * @param shows the order of day and month, if this date allows only one
 */
public record Timestamp(Kind kind, long dayFirst, long monthFirst, Optional<DateOrder> shows) {
    static final long SECOND = 1_000_000_000L;
    static final long HOUR = 3600 * SECOND;
    static final long DAY = 24 * HOUR;

    /** Which parts of a time the cell has. */
    public enum Kind {
        /** A count in an unknown unit, held as if it were seconds. */
        NUMBER,
        /** A time of day alone. */
        CLOCK,
        DATE,
        /** A date and a time with no zone. */
        LOCAL,
        ZONED,
        EPOCH
    }

    static Timestamp of(Kind kind, long nanos) {
        return new Timestamp(kind, nanos, nanos, Optional.empty());
    }

    /** Reads an ISO, US or European date, a time of day, both, a count since 1970, or a plain number. */
    public static Optional<Timestamp> read(String text) {
        return Optional.ofNullable(new TimestampParser(text).scan());
    }

    /** Returns this time with its day and month read in the given order. */
    public Timestamp in(DateOrder order) {
        long nanos = order == DateOrder.DMY ? dayFirst : monthFirst;
        return isAmbiguous() ? of(kind, nanos) : this;
    }

    public boolean isAmbiguous() {
        return dayFirst != monthFirst;
    }

    public boolean hasDate() {
        return kind != Kind.NUMBER && kind != Kind.CLOCK;
    }

    /** Returns the instant, if there is a date and it is not ambiguous. */
    public Optional<Instant> instant() {
        return hasDate() && !isAmbiguous() ? Optional.of(Instant.EPOCH.plusNanos(dayFirst)) : Optional.empty();
    }

    /**
     * Returns the nanoseconds since a neighbouring row's time. If the dates are ambiguous, the smaller step is taken.
     */
    public long since(Timestamp earlier) {
        long step = dayFirst - earlier.dayFirst;
        if (kind == Kind.CLOCK && earlier.kind == Kind.CLOCK) {
            return Math.floorMod(step + DAY / 2, DAY) - DAY / 2;
        }
        long other = monthFirst - earlier.monthFirst;
        return Math.abs(step) <= Math.abs(other) ? step : other;
    }

    /** Returns whether this is a time with no zone, in the hours of the night at which clocks are put back. */
    public boolean mayRepeat() {
        return (kind == Kind.LOCAL || kind == Kind.CLOCK || kind == Kind.DATE)
                && Math.floorMod(dayFirst + HOUR, DAY) < 5 * HOUR;
    }

    long hour() {
        return Math.floorDiv(dayFirst, HOUR);
    }
}
