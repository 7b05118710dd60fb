package org.gridvigil.io.recording;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the time column, for the one thing that detection needs of it: how far apart the rows are. */
public final class Times {
    private static final Pattern ISO = Pattern.compile(
            "(\\d{4}-\\d\\d-\\d\\d)[T ](\\d\\d:\\d\\d(?::\\d\\d(?:[.,]\\d{1,9})?)?) ?(Z|UTC|[-+]\\d\\d(?::?\\d\\d)?)?");
    private static final Pattern EPOCH = Pattern.compile("\\d{10,19}(?:\\.\\d+)?");

    private Times() {}

    /** Reads an ISO date and time, taken as UTC if it has no zone, or seconds to nanoseconds since 1970. */
    public static Optional<Instant> parse(String text) {
        Matcher iso = ISO.matcher(text);
        if (iso.matches()) {
            try {
                ZoneOffset zone = iso.group(3) == null || iso.group(3).equals("UTC")
                        ? ZoneOffset.UTC
                        : ZoneOffset.of(iso.group(3));
                return Optional.of(
                        LocalDateTime.parse(iso.group(1) + "T" + iso.group(2).replace(',', '.'))
                                .toInstant(zone));
            } catch (DateTimeException e) {
                return Optional.empty();
            }
        }
        if (!EPOCH.matcher(text).matches()) {
            return Optional.empty();
        }
        BigDecimal count = new BigDecimal(text);
        int wholeDigits = count.precision() - count.scale();
        BigDecimal seconds = count.movePointLeft(Math.max(0, wholeDigits - 9) / 3 * 3);
        return Optional.of(Instant.ofEpochSecond(
                seconds.longValue(),
                seconds.remainder(BigDecimal.ONE).movePointRight(9).longValue()));
    }

    /** Returns the seconds from one row to the next. The least gap counts, since a longer one is an outage. */
    static OptionalDouble spacing(List<Instant> times) {
        double least = Double.POSITIVE_INFINITY;
        int runStart = 0;
        for (int row = 1; row < times.size(); row++) {
            if (!times.get(row).equals(times.get(runStart))) {
                Duration gap =
                        Duration.between(times.get(runStart), times.get(row)).abs();
                least = Math.min(least, (gap.toSeconds() + gap.toNanosPart() / 1e9) / (row - runStart));
                runStart = row;
            }
        }
        return Double.isFinite(least) ? OptionalDouble.of(least) : OptionalDouble.empty();
    }
}
