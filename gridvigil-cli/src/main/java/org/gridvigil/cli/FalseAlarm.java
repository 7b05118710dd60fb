package org.gridvigil.cli;

import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;

/** The value of {@code --false-alarm}: a number of intervals, or of seconds if it is a duration. */
record FalseAlarm(String text, double amount, boolean isDuration) {
    private static final double DAY = 86_400;
    private static final Map<String, Double> SECONDS =
            Map.of("s", 1.0, "m", 60.0, "min", 60.0, "h", 3600.0, "d", DAY, "w", 7 * DAY, "y", 365.25 * DAY);
    private static final Pattern FORM = Pattern.compile("(\\d+(?:\\.\\d+)?(?:e\\+?\\d{1,2})?) ?([a-z]*)");
    private static final double USUAL_INTERVALS = 1e6;
    private static final double USUAL_SECONDS = 30 * DAY;

    static FalseAlarm parse(String text) {
        Matcher parts = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches() || !(parts.group(2).isEmpty() || SECONDS.containsKey(parts.group(2)))) {
            throw new BadInputException(
                    "--false-alarm: cannot read " + Text.quote(text)
                            + ". Give a number of intervals, such as 15000, or a duration in s, min, h, d, w or y, such as 30d.");
        }
        return new FalseAlarm(
                text,
                Double.parseDouble(parts.group(1)) * SECONDS.getOrDefault(parts.group(2), 1.0),
                !parts.group(2).isEmpty());
    }

    /** Returns the default for {@code vigil}: the longer of a million intervals and 30 days. */
    static double usual(OptionalDouble intervalSeconds) {
        return Math.max(USUAL_INTERVALS, USUAL_SECONDS / intervalSeconds.orElse(USUAL_SECONDS));
    }

    double intervals(OptionalDouble intervalSeconds) {
        return !isDuration
                ? amount
                : amount
                        / intervalSeconds.orElseThrow(
                                () -> new BadInputException(
                                        "--false-alarm " + text
                                                + " is a duration, but no timestamps say how long an interval is. Add --rate, in rows a second, or give a number of intervals."));
    }
}
