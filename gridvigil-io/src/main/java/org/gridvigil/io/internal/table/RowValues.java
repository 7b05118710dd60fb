package org.gridvigil.io.internal.table;

import java.util.OptionalDouble;

/** The cells of one row. */
public interface RowValues {
    String text(int column);

    /** Returns whether a cell holds words, and not a number or the mark of a missing one. */
    boolean isWords(int column);

    /** Returns a cell's finite value, or NaN if it is empty or marks a missing one. Words are refused. */
    double number(int column);

    /** Returns a cell as a {@link #number}, or as {@link #statusOf} reads it. */
    double status(int column);

    /** Names a cell. */
    String place(int column);

    /** Returns 1 for a word that means closed, and 0 for one that means open. */
    static OptionalDouble statusOf(String word) {
        return CellKeywords.status(word);
    }
}
