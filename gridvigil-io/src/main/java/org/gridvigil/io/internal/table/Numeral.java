package org.gridvigil.io.internal.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A number as some locale writes it.
 *
 * @param text its digits, with only a sign, points, commas and an exponent left among them
 * @param mark the decimal mark that it has or implies, or {@link #NO_MARK}
 * @param isGrouped whether points or commas certainly mark its thousands
 * @param isAmbiguous whether its one mark may as well be for thousands
 */
record Numeral(String text, char mark, boolean isGrouped, boolean isAmbiguous) {
    static final char NO_MARK = ' ';

    private static final int MAX_GROUPED_LENGTH = 100;
    private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern PLAIN = Pattern.compile("[-+]?(?=[.,]?\\d)\\d*+([.,])?\\d*+(?:[eE][-+]?\\d++)?");
    private static final Pattern GROUPED =
            Pattern.compile("[-+]?[1-9]\\d{0,2}([.,'’\\h])\\d{3}(?:\\1\\d{3})*(?:(?!\\1)([.,])\\d*)?");
    private static final Pattern GAPS = Pattern.compile("['’\\h]");

    static Optional<Numeral> of(String written) {
        String text = written.replace('\u2212', '-');
        Matcher plain = PLAIN.matcher(text);
        if (plain.matches()) {
            char mark = plain.group(1) == null ? NO_MARK : plain.group(1).charAt(0);
            return Optional.of(
                    new Numeral(text, mark, false, AMBIGUOUS.matcher(text).matches()));
        }
        Matcher grouped = GROUPED.matcher(text);
        if (text.length() > MAX_GROUPED_LENGTH || !grouped.matches()) {
            return Optional.empty();
        }
        char group = grouped.group(1).charAt(0);
        char implied = group == '.' ? ',' : group == ',' ? '.' : NO_MARK;
        char mark = grouped.group(2) == null ? implied : grouped.group(2).charAt(0);
        return Optional.of(new Numeral(GAPS.matcher(text).replaceAll(""), mark, implied != NO_MARK, false));
    }

    double value(char decimalMark) {
        return JavaDoubleParser.parseDouble(
                decimalMark == ',' ? text.replace(".", "").replace(',', '.') : text.replace(",", ""));
    }
}
