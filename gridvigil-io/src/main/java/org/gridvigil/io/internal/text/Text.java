package org.gridvigil.io.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Makes numbers readable, and users' text harmless where it is shown. */
public final class Text {
    /** This and the next keep a message to about a line, whatever the input holds. */
    private static final int MAX_QUOTED_LENGTH = 60;

    private static final int MAX_LISTED_ITEMS = 8;
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202A-\\u202E\\u2066-\\u2069]");

    private Text() {}

    /** Returns a number to {@code digits} significant digits, with no exponent unless it is very large or small. */
    public static String number(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        double size = Math.abs(value);
        return size == 0 || (size >= 1e-5 && size < 1e12)
                ? rounded.toPlainString()
                : rounded.toString().replace('E', 'e');
    }

    /** Returns a whole number with its thousands marked. */
    public static String whole(double value) {
        return String.format(Locale.ROOT, "%,.0f", value);
    }

    /** Returns "1 meter" or "3 meters". */
    public static String count(long count, String noun) {
        return whole((double) count) + " " + noun
                + (count == 1 ? "" : noun.endsWith("s") || noun.endsWith("ch") ? "es" : "s");
    }

    /** Returns the first few of a list, and how many are left out. */
    public static String few(List<String> items) {
        return items.size() <= MAX_LISTED_ITEMS
                ? String.join(", ", items)
                : String.join(", ", items.subList(0, MAX_LISTED_ITEMS)) + " and " + (items.size() - MAX_LISTED_ITEMS)
                        + " more";
    }

    public static String quote(String text) {
        return "'" + (text.length() > MAX_QUOTED_LENGTH ? text.substring(0, MAX_QUOTED_LENGTH) + "..." : text) + "'";
    }

    /** Spells out the characters that would move a terminal's cursor or start a new line of a log. */
    public static String printable(String text) {
        return UNPRINTABLE
                .matcher(text)
                .replaceAll(found ->
                        "\\\\u" + HexFormat.of().toHexDigits(found.group().charAt(0)));
    }
}
