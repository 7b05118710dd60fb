package org.gridvigil.io.grid;

import java.io.IOException;
import java.util.function.IntFunction;
import org.gridvigil.BadInputException;

/** Finds by bisection the record at which a parser fails. PowSyBl's text parsers do not say where they failed. */
final class ParseErrorLocator {
    /** Parses a file that is cut to its first records. */
    interface PrefixParser<T> {
        T parse(int records) throws IOException;
    }

    private ParseErrorLocator() {}

    /**
     * Parses all records, or throws the error for the first bad one. Its index is −1 if parsing fails with no records.
     */
    static <T> T parseOrLocate(int records, PrefixParser<T> parser, IntFunction<BadInputException> errorAt) {
        try {
            return parser.parse(records);
        } catch (IOException | RuntimeException whole) {
            int passing = -1;
            int failing = records;
            while (failing - passing > 1) {
                int middle = (passing + failing) / 2;
                try {
                    parser.parse(middle);
                    passing = middle;
                } catch (IOException | RuntimeException part) {
                    failing = middle;
                }
            }
            throw new BadInputException(
                    String.valueOf(errorAt.apply(failing - 1).getMessage()), whole);
        }
    }
}
