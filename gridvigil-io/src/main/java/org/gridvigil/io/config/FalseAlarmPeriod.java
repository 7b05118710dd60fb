package org.gridvigil.io.config;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.wording.internal.Setting;
import org.jspecify.annotations.Nullable;

/** The least mean time between false alarms, either as a number of intervals or as a duration. Immutable. */
public final class FalseAlarmPeriod {
    private static final double DAY_SECONDS = 86_400;
    private static final Map<String, Double> SECONDS_PER_UNIT = Map.of(
            "s",
            1.0,
            "m",
            60.0,
            "min",
            60.0,
            "h",
            3600.0,
            "d",
            DAY_SECONDS,
            "w",
            7 * DAY_SECONDS,
            "y",
            365.25 * DAY_SECONDS);
    private static final Pattern NUMBER_AND_UNIT = Pattern.compile("(\\d+(?:\\.\\d+)?(?:e\\+?\\d{1,2})?) ?([a-z]*)");

    private final String text;
    /** Seconds if this is a duration, and otherwise intervals. */
    private final double amount;

    private final boolean isDuration;

    private FalseAlarmPeriod(String text, double amount, boolean isDuration) {
        this.text = text;
        this.amount = amount;
        this.isDuration = isDuration;
    }

    /** Returns a period of this many intervals. A monitor refuses fewer than 2. */
    public static FalseAlarmPeriod ofIntervals(long intervals) {
        return new FalseAlarmPeriod(Long.toString(intervals), (double) intervals, false);
    }

    /** Returns a period of this duration. To use it, the rows need timestamps or a stated rate. */
    public static FalseAlarmPeriod of(Duration duration) {
        return new FalseAlarmPeriod(
                duration.toString(), (double) duration.toSeconds() + duration.toNanosPart() / 1e9, true);
    }

    /**
     * Reads a number of intervals, such as {@code 15000}, or a duration in s, min, h, d, w or y, such as {@code 30d}.
     *
     * @throws BadInputException if the text is neither
     */
    public static FalseAlarmPeriod parse(String text) {
        Matcher parts = NUMBER_AND_UNIT.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches() || !(parts.group(2).isEmpty() || SECONDS_PER_UNIT.containsKey(parts.group(2)))) {
            throw new BadInputException(
                    Setting.FALSE_ALARM_PERIOD + ": cannot read " + Text.quote(text)
                            + ". Give a number of intervals, such as 15000, or a duration in s, min, h, d, w or y, such as 30d.");
        }
        String unit = parts.group(2);
        return new FalseAlarmPeriod(
                text, Double.parseDouble(parts.group(1)) * SECONDS_PER_UNIT.getOrDefault(unit, 1.0), !unit.isEmpty());
    }

    /**
     * Returns the period as a number of intervals.
     *
     * @param intervalSeconds the length of one interval, if it is known
     * @throws BadInputException if this is a duration and the length of an interval is not known
     */
    public double toIntervals(OptionalDouble intervalSeconds) {
        if (isDuration && intervalSeconds.isEmpty()) {
            throw new BadInputException(Setting.FALSE_ALARM_PERIOD.with(text)
                    + " is a duration, but no timestamps say how long an interval is. Add " + Setting.RATE
                    + ", in rows a second, or give a number of intervals.");
        }
        return isDuration ? amount / intervalSeconds.getAsDouble() : amount;
    }

    /** Two periods are equal if they are the same number of intervals or the same duration, however written. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FalseAlarmPeriod period && amount == period.amount && isDuration == period.isDuration;
    }

    @Override
    public int hashCode() {
        return Objects.hash(amount, isDuration);
    }

    /** Returns the period as it was given. */
    @Override
    public String toString() {
        return text;
    }
}
