package org.gridvigil.io.internal.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.table.Dialect.Decimal;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.wording.internal.Setting;

/**
 * Reads the numbers of one table, which has decimal points or decimal commas but not both. A number such as
 * {@code 1.234} is read only once other numbers, the user or the separator have said what its mark means.
 */
final class NumberParser {
    private static final char UNKNOWN_MARK = '\uFFFF';

    /** A double holds every whole number of this many digits exactly. */
    private static final int EXACT_DIGITS = 15;

    private static final double[] POWERS =
            DoubleStream.iterate(1, power -> 10 * power).limit(EXACT_DIGITS + 1).toArray();

    private final char stated;
    private final char usual;
    private final MissingMarks missing;
    private final Consumer<Predicate<String>> neighbours;
    private char mark = UNKNOWN_MARK;
    private boolean grouped;

    /**
     * Starts on a table.
     *
     * @param neighbours shows the cells of this row and of some coming ones to its argument, until that returns true
     */
    NumberParser(
            Optional<Decimal> decimal,
            boolean commaSeparated,
            List<String> missing,
            Consumer<Predicate<String>> neighbours) {
        stated = decimal.map(given -> given == Decimal.POINT ? '.' : ',').orElse(UNKNOWN_MARK);
        usual = commaSeparated ? '.' : UNKNOWN_MARK;
        this.missing = new MissingMarks(missing);
        this.neighbours = neighbours;
    }

    /** Returns whether a number with one mark before three digits can be read without a look at later rows. */
    boolean hasAssumption() {
        return stated != UNKNOWN_MARK || usual != UNKNOWN_MARK;
    }

    boolean isMissing(String text) {
        return CellKeywords.isMissing(text) || missing.has(text);
    }

    /** Returns a cell's value, or NaN if it is empty or marks a missing one. */
    double parse(Cells cells, int cell) {
        int length = cells.length(cell);
        if (length == 0) {
            return Double.NaN;
        }
        double value = parsePlain(cells.characters(), cells.start(cell), length, cells.isExact(cell) ? '.' : mark);
        value = Double.isNaN(value) ? parseLocalised(cells.text(cell)) : value;
        if (missing.has(value)) {
            return Double.NaN;
        }
        // A number that overflows stays a huge reading. Treating it as missing would let an attacker hide a meter.
        return Double.isInfinite(value) ? Math.copySign(Double.MAX_VALUE, value) : value;
    }

    /** Returns NaN unless the cell is digits, with at most a sign, this mark and an exponent. */
    private static double parsePlain(char[] characters, int start, int length, char decimalMark) {
        int end = start + length;
        boolean negative = characters[start] == '-';
        int index = negative || characters[start] == '+' ? start + 1 : start;
        long whole = 0;
        int digits = 0;
        int markAt = -1;
        for (; index < end; index++) {
            char character = characters[index];
            if (character >= '0' && character <= '9') {
                whole = 10 * whole + (character - '0');
                digits++;
            } else if (character == decimalMark && markAt < 0) {
                markAt = index;
            } else {
                break;
            }
        }
        if (digits == 0 || (index < end && !isExponent(characters, index, end))) {
            return Double.NaN;
        }
        if (index == end && digits <= EXACT_DIGITS) {
            // Both operands are exact, so the quotient is correctly rounded.
            double size = (double) whole / POWERS[markAt < 0 ? 0 : end - markAt - 1];
            return negative ? -size : size;
        }
        return decimalMark == ','
                ? JavaDoubleParser.parseDouble(new String(characters, start, length).replace(',', '.'))
                : JavaDoubleParser.parseDouble(characters, start, length);
    }

    private static boolean isExponent(char[] characters, int start, int end) {
        int first = start + 1 < end && (characters[start + 1] == '-' || characters[start + 1] == '+')
                ? start + 2
                : start + 1;
        int index = first;
        while (index < end && characters[index] >= '0' && characters[index] <= '9') {
            index++;
        }
        return (characters[start] == 'e' || characters[start] == 'E') && index == end && first < end;
    }

    private double parseLocalised(String text) {
        if (!missing.isEmpty() && isMissing(text)) {
            return Double.NaN;
        }

        Optional<Numeral> read = Numeral.of(text);
        if (read.isEmpty()) {
            if (isMissing(text)) {
                return Double.NaN;
            }
            throw new NotANumberException(text);
        }
        Numeral numeral = read.get();
        if (numeral.isAmbiguous()) {
            resolveDecimalMark(numeral, text);
        } else if (!learn(numeral)) {
            throw new BadInputException("with " + Text.quote(text)
                    + " the file has both points and commas as decimal marks. Export it with only one of them.");
        }
        return numeral.value(mark);
    }

    /** Takes note of what a number shows, and returns whether that agrees with the numbers before it. */
    private boolean learn(Numeral numeral) {
        if (numeral.mark() == Numeral.NO_MARK) {
            return true;
        }
        mark = mark == UNKNOWN_MARK ? numeral.mark() : mark;
        grouped |= mark == numeral.mark() && numeral.isGrouped();
        return mark == numeral.mark();
    }

    private void resolveDecimalMark(Numeral numeral, String text) {
        if (!canRead(numeral)) {
            neighbours.accept(other -> {
                Numeral.of(other).filter(found -> !found.isAmbiguous()).ifPresent(this::learn);
                return canRead(numeral);
            });
        }
        if (mark == UNKNOWN_MARK) {
            mark = stated != UNKNOWN_MARK ? stated : usual == numeral.mark() ? usual : UNKNOWN_MARK;
        }
        if (!canRead(numeral)) {
            throw new BadInputException((mark == UNKNOWN_MARK
                            ? "nothing shows whether the mark in " + Text.quote(text) + " is for decimals or thousands."
                            : "with " + Text.quote(text)
                                    + " the file has both points and commas in its numbers, so one of them may mark thousands.")
                    + " Name the decimal mark with " + Setting.DECIMAL_MARK.with("point") + " or "
                    + Setting.DECIMAL_MARK.with("comma") + ".");
        }
    }

    private boolean canRead(Numeral ambiguous) {
        return mark == ambiguous.mark() || (mark != UNKNOWN_MARK && (grouped || mark == stated));
    }
}
