package org.gridvigil.io.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Locale;
import java.util.Set;
import org.gridvigil.BadInputException;
import org.gridvigil.io.Text;

/** Reads the numbers of one table, which may have decimal points or decimal commas but not both. */
final class NumberCells {
    private static final Set<String> MISSING = Set.of(
            "nan",
            "+nan",
            "-nan",
            "inf",
            "+inf",
            "-inf",
            "infinity",
            "+infinity",
            "-infinity",
            "∞",
            "-∞",
            "null",
            "none",
            "na",
            "n/a",
            "#n/a",
            "bad");

    private final boolean mayHaveCommas;
    private boolean sawPoint;
    private boolean sawComma;

    NumberCells(char separator) {
        mayHaveCommas = separator != ',';
    }

    /** Returns a cell's value, or NaN if it is empty or marks a missing one. */
    double parse(Cells cells, int cell) {
        int length = cells.length(cell);
        if (length == 0) {
            return Double.NaN;
        }
        char[] characters = cells.characters();
        int start = cells.start(cell);
        char last = characters[start + length - 1];
        // Java's grammar would also take 5d and 1f for numbers.
        if ((last >= '0' && last <= '9') || last == '.') {
            try {
                double value = mayHaveCommas
                        ? parseEitherMark(cells.text(cell))
                        : JavaDoubleParser.parseDouble(characters, start, length);
                // Digits beyond a double's range are a huge reading. Were they missing, they would hide a meter.
                return Double.isInfinite(value) ? Math.copySign(Double.MAX_VALUE, value) : value;
            } catch (NumberFormatException e) {
                throw notANumber(cells.text(cell));
            }
        }
        if (!MISSING.contains(cells.text(cell).toLowerCase(Locale.ROOT))) {
            throw notANumber(cells.text(cell));
        }
        return Double.NaN;
    }

    private double parseEitherMark(String text) {
        sawPoint |= text.indexOf('.') >= 0;
        sawComma |= text.indexOf(',') >= 0;
        if (sawPoint && sawComma) {
            throw new BadInputException(
                    "with " + Text.quote(text)
                            + " the file has both points and commas in its numbers, so one of them may mark thousands. Export it with one decimal mark and no grouping.");
        }
        return JavaDoubleParser.parseDouble(text.replace(',', '.'));
    }

    private static BadInputException notANumber(String text) {
        return new BadInputException(
                Text.quote(text) + " is not a number. Correct it, or leave the cell empty if there is no value.");
    }
}
