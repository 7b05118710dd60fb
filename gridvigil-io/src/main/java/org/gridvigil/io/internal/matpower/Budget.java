package org.gridvigil.io.internal.matpower;

import org.gridvigil.io.internal.text.Text;

/** The limits on one case file, and how much of them it has used. Each is checked before the memory or time is spent. */
final class Budget {
    static final int MAX_CHARACTERS = 100_000_000;
    static final int MAX_UNPACKED_BYTES = 250_000_000;
    static final int MAX_IN_TABLE = 20_000_000;
    static final int DEEPEST_NESTING = 50;

    private static final long MAX_VALUES = 60_000_000;
    private static final long MAX_STEPS = 2_000_000_000;

    private long values;
    private long steps;
    private int depth;

    /** Returns the number of values in a table of this shape, if that is allowed. */
    static int size(long rows, long columns) {
        if (rows > MAX_IN_TABLE || columns > MAX_IN_TABLE || rows * columns > MAX_IN_TABLE) {
            throw new Refusal("a table may hold at most " + Text.whole(MAX_IN_TABLE) + " values");
        }
        return (int) (rows * columns);
    }

    static Refusal tooDeep() {
        return new Refusal("brackets, signs, fields and blocks may nest at most " + DEEPEST_NESTING + " deep");
    }

    /** Returns zeros for a new table. */
    double[] allocate(long rows, long columns) {
        int size = size(rows, columns);
        hold(size);
        return new double[size];
    }

    /** Counts values that are computed or stored. */
    void hold(long count) {
        values += count;
        if (values > MAX_VALUES) {
            throw new Refusal("a case may compute and store at most " + Text.whole(MAX_VALUES) + " values in all");
        }
    }

    /** Counts work that leaves nothing new in memory. A step is about the time that copying one number takes. */
    void work(long count) {
        steps += count;
        if (steps > MAX_STEPS) {
            throw new Refusal("a case may take at most " + Text.whole(MAX_STEPS) + " steps of work");
        }
    }

    void enter() {
        if (++depth > DEEPEST_NESTING) {
            throw tooDeep();
        }
    }

    void leave() {
        depth--;
    }
}
