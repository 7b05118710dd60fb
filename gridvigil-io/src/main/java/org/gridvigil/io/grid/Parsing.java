package org.gridvigil.io.grid;

import java.io.IOException;
import java.util.function.IntFunction;
import org.gridvigil.BadInputException;

/** PowSyBl's text parsers do not say where they failed. This finds out, by halving. */
final class Parsing {
    /** Parses a file that is cut to its first records. */
    interface OfFirst<T> {
        T parse(int records) throws IOException;
    }

    private Parsing() {}

    /** Parses all records, or throws the fault for the first bad one. That is −1 if none is needed to fail. */
    static <T> T orLocate(int records, OfFirst<T> parser, IntFunction<BadInputException> fault) {
        try {
            return parser.parse(records);
        } catch (IOException | RuntimeException whole) {
            int sound = -1;
            int failing = records;
            while (failing - sound > 1) {
                int middle = (sound + failing) / 2;
                try {
                    parser.parse(middle);
                    sound = middle;
                } catch (IOException | RuntimeException part) {
                    failing = middle;
                }
            }
            throw new BadInputException(String.valueOf(fault.apply(failing - 1).getMessage()), whole);
        }
    }
}
