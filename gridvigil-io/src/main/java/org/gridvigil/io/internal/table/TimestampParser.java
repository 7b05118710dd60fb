package org.gridvigil.io.internal.table;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.gridvigil.io.internal.table.Dialect.DateOrder;
import org.gridvigil.io.internal.table.Timestamp.Kind;
import org.jspecify.annotations.Nullable;

/** Reads one time cell in a single pass. Trying java.time's formats in turn would cost more than the rest of a row. */
final class TimestampParser {
    /** A cell with more characters than this is no timestamp in any form that is read here. */
    private static final int MAX_LENGTH = 80;

    private static final long NONE = Long.MIN_VALUE;

    // Within these years, the difference of two times fits a long.
    private static final int MIN_YEAR = 1950;
    private static final int MAX_YEAR = 2199;

    /** The start of the year after {@link #MAX_YEAR}, in seconds since 1970. */
    private static final long MAX_EPOCH_SECOND = 7_258_118_400L;

    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d*[.,]?\\d+(?:[eE][-+]?\\d{1,2})?");
    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    private static final Map<String, Integer> GERMAN_MONTHS =
            Map.of("mär", 3, "mrz", 3, "mai", 5, "okt", 10, "dez", 12);
    private static final List<String> WEEKDAYS = List.of("mon", "tue", "wed", "thu", "fri", "sat", "sun");

    /** Each zone's standard name and summer name, and its standard hours east of Greenwich. */
    private record Zone(String winter, String summer, int hours) {}

    private static final List<Zone> ZONES = List.of(
            new Zone("utc", "bst", 0),
            new Zone("wet", "west", 0),
            new Zone("cet", "cest", 1),
            new Zone("mez", "mesz", 1),
            new Zone("eet", "eest", 2),
            new Zone("aest", "aedt", 10),
            new Zone("nzst", "nzdt", 12),
            new Zone("ast", "adt", -4),
            new Zone("est", "edt", -5),
            new Zone("cst", "cdt", -6),
            new Zone("mst", "mdt", -7),
            new Zone("pst", "pdt", -8));

    private final String text;
    private int position;
    private int digits;
    private long dayFirst = NONE;
    private long monthFirst = NONE;
    private Optional<DateOrder> shows = Optional.empty();

    TimestampParser(String text) {
        this.text = text;
    }

    @Nullable
    Timestamp scan() {
        if (text.isEmpty() || text.length() > MAX_LENGTH) {
            return null;
        }
        long whole = number();
        if (position == text.length()
                || (text.indexOf(':') < 0 && NUMBER.matcher(text).matches())) {
            return count(whole);
        }
        boolean clockOnly = digits > 0 && digits <= 2 && peek() == ':';
        position = 0;
        if (!clockOnly && !date()) {
            return null;
        }
        skip(" ,_:Tt\u00A0");
        if (position == text.length()) {
            return stamp(Kind.DATE, 0);
        }
        long clock = clock();
        if (clock == 0 && Character.isDigit(peek())) {
            // A date column that was exported with midnight in it, and then the time column.
            clock = clock();
        }
        long offset = clock == NONE ? NONE : zone();
        if (clock == NONE || position < text.length()) {
            return null;
        }
        long nanos = offset == NONE ? clock : clock - offset;
        return clockOnly ? Timestamp.of(Kind.CLOCK, nanos) : stamp(offset == NONE ? Kind.LOCAL : Kind.ZONED, nanos);
    }

    private Timestamp stamp(Kind kind, long nanos) {
        return new Timestamp(kind, dayFirst * Timestamp.DAY + nanos, monthFirst * Timestamp.DAY + nanos, shows);
    }

    /** Reads a plain number. For a count since 1970, the number of digits shows whether it is in s, ms, µs or ns. */
    private @Nullable Timestamp count(long whole) {
        if (position == text.length() && digits < 10) {
            return Timestamp.of(Kind.NUMBER, whole * Timestamp.SECOND);
        }
        if (digits == 14 || (digits == 12 && position == text.length())) {
            Timestamp compact = new TimestampParser(text.substring(0, 8) + "T" + text.substring(8)).scan();
            if (compact != null) {
                return compact;
            }
        }
        BigDecimal count = new BigDecimal(text.replace(',', '.'));
        int wholeDigits = count.precision() - count.scale();
        BigDecimal seconds = count.movePointLeft(Math.min(9, Math.max(0, wholeDigits - 9) / 3 * 3));
        if (seconds.doubleValue() >= MAX_EPOCH_SECOND || (wholeDigits > 9 && count.signum() < 0)) {
            return null;
        }
        return Timestamp.of(
                wholeDigits > 9 && count.signum() > 0 ? Kind.EPOCH : Kind.NUMBER,
                seconds.movePointRight(9).longValue());
    }

    private boolean date() {
        String word = word();
        if (WEEKDAYS.contains(shortened(word))) {
            skip(" ,.");
            word = word();
        }
        if (!word.isEmpty()) {
            skip(" .-/");
            long day = number();
            skip(" ,-/");
            return setUnambiguousDate(year(), month(word), day);
        }
        long first = number();
        int firstDigits = digits;
        if (firstDigits == 8) {
            return setUnambiguousDate(first / 10_000, first / 100 % 100, first % 100);
        }
        char separator = peek();
        skip(" .-/");
        word = word();
        long second = word.isEmpty() ? number() : month(word);
        skip(" ,.-/");
        if (firstDigits == 4) {
            return setUnambiguousDate(first, second, number());
        }
        long year = year();
        if (!word.isEmpty() || separator == '.') {
            return setUnambiguousDate(year, second, first);
        }
        dayFirst = day(year, second, first);
        monthFirst = day(year, first, second);
        if (dayFirst == NONE || monthFirst == NONE) {
            shows = Optional.of(dayFirst == NONE ? DateOrder.MDY : DateOrder.DMY);
            dayFirst = Math.max(dayFirst, monthFirst);
            monthFirst = dayFirst;
        }
        return dayFirst != NONE;
    }

    private boolean setUnambiguousDate(long year, long month, long day) {
        dayFirst = day(year, month, day);
        monthFirst = dayFirst;
        return dayFirst != NONE;
    }

    private static long day(long year, long month, long day) {
        boolean exists = year >= MIN_YEAR
                && year <= MAX_YEAR
                && month >= 1
                && month <= 12
                && day >= 1
                && day <= Month.of((int) month).length(Year.isLeap(year));
        return exists ? LocalDate.of((int) year, (int) month, (int) day).toEpochDay() : NONE;
    }

    private long year() {
        long year = number();
        return digits != 2 ? year : year < 70 ? 2000 + year : 1900 + year;
    }

    private static int month(String word) {
        return GERMAN_MONTHS.getOrDefault(shortened(word), MONTHS.indexOf(shortened(word)) + 1);
    }

    private static String shortened(String word) {
        return word.substring(0, Math.min(3, word.length()));
    }

    /** Reads a time of day, and the spaces after it. */
    private long clock() {
        long hour = number();
        long minute;
        long second = NONE;
        if (digits == 4 || digits == 6) {
            second = digits == 6 ? hour % 100 : NONE;
            minute = (digits == 6 ? hour / 100 : hour) % 100;
            hour /= digits == 6 ? 10_000 : 100;
        } else {
            char separator = peek();
            if (digits == 0 || digits > 2 || !beforeDigit(":.")) {
                return NONE;
            }
            minute = number();
            second = peek() == separator && beforeDigit(":.") ? number() : NONE;
        }
        long fraction = second != NONE && beforeDigit(".,:") ? fraction() : 0;
        skip(" \u00A0\u202F");
        int beforeWord = position;
        String half = word();
        if (half.equals("am") || half.equals("pm")) {
            hour = hour > 12 ? hour : hour % 12 + (half.equals("pm") ? 12 : 0);
            skip(" ");
        } else {
            position = beforeWord;
        }
        return hour > 24 || minute > 59 || second > 60
                ? NONE
                : (3600 * hour + 60 * minute + Math.max(0, second)) * Timestamp.SECOND + fraction;
    }

    private long fraction() {
        long nanos = 0;
        for (long unit = Timestamp.SECOND / 10; isDigit(peek()); unit /= 10) {
            nanos += unit * (text.charAt(position++) - '0');
        }
        return nanos;
    }

    /** Returns the nanoseconds east of Greenwich. A name that is not known is passed over. */
    private long zone() {
        String name = word();
        long offset = name.equals("z") || name.equals("gmt") ? 0 : NONE;
        for (int index = 0; offset == NONE && !name.isEmpty() && index < ZONES.size(); index++) {
            Zone zone = ZONES.get(index);
            if (name.equals(zone.winter()) || name.equals(zone.summer())) {
                offset = (zone.hours() + (name.equals(zone.summer()) ? 1 : 0)) * Timestamp.HOUR;
            }
        }
        int sign = peek() == '+' ? 1 : -1;
        int beforeOffset = position;
        if (beforeDigit("+-\u2212")) {
            long figure = number();
            long minutes =
                    digits > 2 ? figure / 100 * 60 + figure % 100 : 60 * figure + (beforeDigit(":") ? number() : 0);
            if (digits > 4 || minutes > 18 * 60) {
                position = beforeOffset;
                return NONE;
            }
            offset = sign * minutes * 60 * Timestamp.SECOND;
        }
        skip(" ");
        if (offset != NONE && (peek() == '[' || peek() == '(' || Character.isLetter(peek()))) {
            position = text.length();
        }
        return offset;
    }

    /** Reads digits. Too many for any field give a value that every field refuses. */
    private long number() {
        long value = 0;
        for (digits = 0; isDigit(peek()); digits++) {
            value = Math.min(Integer.MAX_VALUE, 10 * value + (text.charAt(position++) - '0'));
        }
        return value;
    }

    private String word() {
        int start = position;
        while (Character.isLetter(peek())) {
            position++;
        }
        return start == position ? "" : text.substring(start, position).toLowerCase(Locale.ROOT);
    }

    /** Steps over one of these characters if a digit follows it. */
    private boolean beforeDigit(String characters) {
        boolean found =
                characters.indexOf(peek()) >= 0 && position + 1 < text.length() && isDigit(text.charAt(position + 1));
        position += found ? 1 : 0;
        return found;
    }

    private void skip(String characters) {
        while (characters.indexOf(peek()) >= 0) {
            position++;
        }
    }

    private char peek() {
        return position < text.length() ? text.charAt(position) : '\0';
    }

    private static boolean isDigit(char character) {
        return character >= '0' && character <= '9';
    }
}
