package org.gridvigil.io.internal.matpower;

import org.gridvigil.io.internal.text.Text;

/**
 * Limits the memory and the time that one case file may take, so that a damaged or hostile file cannot exhaust them.
 * Each limit is checked before the memory or time is spent.
 */
final class ResourceLimits {
    /** The longest {@code .m} file. Its text is held in memory twice. */
    static final int MAX_CHARACTERS = 100_000_000;

    /** The largest unpacked size of a {@code .mat} file. */
    static final int MAX_UNPACKED_BYTES = 250_000_000;

    /** The most values in one table, which then takes 160 MB. */
    static final int MAX_TABLE_VALUES = 20_000_000;

    /**
     * The deepest nesting. It bounds the parser's recursion, and fits the 64 bits in which the lexer tracks brackets.
     */
    static final int MAX_NESTING = 50;

    /** The most values that are computed or stored in all, which is 480 MB. */
    private static final long MAX_VALUES = 60_000_000;

    /** The most steps of work, as {@link #countSteps} counts them. A count gives the same result on every machine. */
    private static final long MAX_STEPS = 2_000_000_000;

    private long values;
    private long steps;
    private int depth;

    /** Returns the number of values in a table of this shape, if that is allowed. */
    static int size(long rows, long columns) {
        if (rows > MAX_TABLE_VALUES || columns > MAX_TABLE_VALUES || rows * columns > MAX_TABLE_VALUES) {
            throw new EvaluationException("a table may hold at most " + Text.whole(MAX_TABLE_VALUES) + " values");
        }
        return (int) (rows * columns);
    }

    static EvaluationException tooDeep() {
        return new EvaluationException("brackets, signs, fields and blocks may nest at most " + MAX_NESTING + " deep");
    }

    /** Returns zeros for a new table. */
    double[] allocate(long rows, long columns) {
        int size = size(rows, columns);
        countValues(size);
        return new double[size];
    }

    /** Counts values that are computed or stored. */
    void countValues(long count) {
        values += count;
        if (values > MAX_VALUES) {
            throw new EvaluationException(
                    "a case may compute and store at most " + Text.whole(MAX_VALUES) + " values in all");
        }
    }

    /** Counts work that leaves nothing new in memory. A step is about the time that copying one number takes. */
    void countSteps(long count) {
        steps += count;
        if (steps > MAX_STEPS) {
            throw new EvaluationException("a case may take at most " + Text.whole(MAX_STEPS) + " steps of work");
        }
    }

    void enter() {
        if (++depth > MAX_NESTING) {
            throw tooDeep();
        }
    }

    void leave() {
        depth--;
    }
}
