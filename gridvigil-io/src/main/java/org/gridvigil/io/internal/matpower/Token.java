package org.gridvigil.io.internal.matpower;

/**
 * A word of MATLAB source.
 *
 * @param text the name, the symbol, or a text without its quotes; empty for a number
 * @param start position in the source
 * @param startsElement whether a space in front of it acts as a comma, as in {@code [1 -2]}
 */
record Token(Kind kind, String text, double number, int line, int start, boolean startsElement) {
    /** The kinds of token. */
    enum Kind {
        NUMBER,
        NAME,
        KEYWORD,
        TEXT,
        SYMBOL,
        LINE_END,
        END
    }

    /** Returns whether this is the given symbol or keyword. */
    boolean is(String word) {
        return (kind == Kind.SYMBOL || kind == Kind.KEYWORD) && text.equals(word);
    }

    /** Returns whether this is the given symbol, and belongs to the value in front of it. */
    boolean continuesWith(String symbol) {
        return !startsElement && is(symbol);
    }

    boolean endsRow() {
        return kind == Kind.LINE_END || is(";");
    }

    boolean endsStatement() {
        return endsRow() || is(",") || kind == Kind.END;
    }

    boolean endsValue() {
        return switch (kind) {
            case NUMBER, NAME, TEXT -> true;
            case SYMBOL -> isCloser() || is("'") || is(".'");
            default -> false;
        };
    }

    boolean isCloser() {
        return is(")") || is("]") || is("}");
    }
}
