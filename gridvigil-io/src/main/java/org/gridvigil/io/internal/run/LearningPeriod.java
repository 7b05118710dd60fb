package org.gridvigil.io.internal.run;

import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridvigil.BadInputException;
import org.gridvigil.evaluation.HistoryCalibrator;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.wording.internal.Setting;

/**
 * How much of the start of the data is learned from.
 *
 * @param amount seconds if it is a duration, and otherwise rows
 */
public record LearningPeriod(String text, double amount, boolean isDuration) {
    private static final Pattern NUMBER_AND_UNIT = Pattern.compile("(\\d{1,12}(?:\\.\\d+)?) ?([a-z]*)");
    private static final Map<String, Double> SECONDS_PER_UNIT =
            Map.of("ms", 1e-3, "s", 1.0, "m", 60.0, "min", 60.0, "h", 3600.0, "d", 86_400.0, "w", 604_800.0);

    /** Reads a number of rows, such as {@code 600}, or a duration, such as {@code 40s}. */
    public static LearningPeriod parse(String text) {
        Matcher parts = NUMBER_AND_UNIT.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches()
                || (parts.group(2).isEmpty()
                        ? parts.group(1).contains(".")
                        : secondsIn(parts.group(2)).isEmpty())) {
            throw new BadInputException(Setting.LEARN + ": cannot read " + Text.quote(text)
                    + ". Give a number of rows, such as 600, or a duration in s, min, h, d or w, such as 40s.");
        }
        double number = Double.parseDouble(parts.group(1));
        if (parts.group(2).isEmpty() && number < HistoryCalibrator.MIN_ROWS) {
            throw new BadInputException(
                    Setting.LEARN.with(text) + " is too short: noise cannot be learned from fewer than "
                            + HistoryCalibrator.MIN_ROWS + " rows. Give more.");
        }
        return new LearningPeriod(
                text,
                number * secondsIn(parts.group(2)).orElse(1),
                !parts.group(2).isEmpty());
    }

    /** Returns the seconds in a unit of time, given by its symbol or its English name. */
    static OptionalDouble secondsIn(String unit) {
        String symbol = unit.toLowerCase(Locale.ROOT)
                .replaceFirst("^(milliseconds?|msec)$", "ms")
                .replaceFirst("^(seconds?|secs?)$", "s")
                .replaceFirst("^(minutes?|mins)$", "min")
                .replaceFirst("^hours?$", "h")
                .replaceFirst("^days?$", "d");
        Double seconds = SECONDS_PER_UNIT.get(symbol);
        return seconds == null ? OptionalDouble.empty() : OptionalDouble.of(seconds);
    }

    /** Returns the setting as the user gave it. */
    @Override
    public String toString() {
        return Setting.LEARN.with(text);
    }
}
