package org.gridvigil.io.grid;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits MATLAB source into tokens, dropping comments and continuation marks. */
final class MatlabLexer {
    /** The kinds of token. */
    enum Kind {
        NUMBER,
        NAME,
        TEXT,
        SYMBOL,
        LINE_END,
        END
    }

    /** Inside brackets a space separates values, so a token knows whether one precedes it. */
    record Token(Kind kind, String text, int line, int column, boolean afterSpace) {
        boolean is(String symbol) {
            return kind == Kind.SYMBOL && text.equals(symbol);
        }
    }

    private static final Pattern NUMBER = Pattern.compile("(?:\\d+(?:\\.(?!\\.\\.)\\d*)?|\\.\\d+)(?:[eEdD][-+]?\\d+)?");
    private static final Pattern NAME = Pattern.compile("[A-Za-z]\\w*+(?:\\.[A-Za-z]\\w*+)*+");
    private static final Pattern TEXT = Pattern.compile("'(?:[^']++|'')*+'|\"(?:[^\"]++|\"\")*+\"");

    private final List<String> lines;
    private int line;
    private int column;

    MatlabLexer(String source) {
        lines = source.lines().toList();
        skipBlockComments();
    }

    /** Returns a line of the source, counted from 1. */
    String source(int number) {
        return lines.get(number - 1).strip();
    }

    Token next() {
        boolean afterSpace = column == 0;
        while (line < lines.size()) {
            String text = lines.get(line);
            if (column >= text.length() || text.charAt(column) == '%' || text.charAt(column) == '#') {
                Token end = new Token(Kind.LINE_END, "", line + 1, column + 1, true);
                nextLine();
                return end;
            }
            if (text.startsWith("...", column)) {
                nextLine();
            } else if (Character.isWhitespace(text.charAt(column)) || Character.isSpaceChar(text.charAt(column))) {
                column++;
            } else {
                return word(text, afterSpace);
            }
            afterSpace = true;
        }
        return new Token(Kind.END, "", Math.max(1, lines.size()), 1, true);
    }

    private Token word(String text, boolean afterSpace) {
        char first = text.charAt(column);
        Kind kind = Character.isLetter(first) ? Kind.NAME : first == '\'' || first == '"' ? Kind.TEXT : Kind.NUMBER;
        Matcher match = (kind == Kind.NAME ? NAME : kind == Kind.TEXT ? TEXT : NUMBER)
                .matcher(text)
                .region(column, text.length());
        Token token = match.lookingAt()
                ? new Token(kind, match.group(), line + 1, column + 1, afterSpace)
                : new Token(Kind.SYMBOL, String.valueOf(first), line + 1, column + 1, afterSpace);
        column += token.text().length();
        return token;
    }

    private void nextLine() {
        line++;
        column = 0;
        skipBlockComments();
    }

    private void skipBlockComments() {
        for (int depth = 0; line < lines.size(); line++) {
            String text = lines.get(line).strip();
            if (text.equals("%{")) {
                depth++;
            } else if (depth == 0) {
                return;
            } else if (text.equals("%}")) {
                depth--;
            }
        }
    }
}
