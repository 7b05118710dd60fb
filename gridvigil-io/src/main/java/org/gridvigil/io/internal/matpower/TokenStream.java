package org.gridvigil.io.internal.matpower;

import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.matpower.Token.Kind;
import org.gridvigil.io.internal.text.Text;

/** The parser's position among a file's tokens. It also builds the error messages that name that position. */
final class TokenStream {
    private final String file;
    private final char[] source;
    private final MatlabLexer lexer;
    private Token current = new Token(Kind.LINE_END, "", 0, 1, 0, false);
    private Token errorToken = current;

    TokenStream(String file, String source) {
        this.file = file;
        this.source = source.toCharArray();
        lexer = new MatlabLexer(this.source);
    }

    Token peek() {
        return current;
    }

    /** Returns the current token, and moves on. */
    Token take() {
        Token taken = current;
        try {
            current = lexer.next();
        } catch (EvaluationException error) {
            errorToken = lexer.here();
            throw error;
        }
        errorToken = taken;
        return taken;
    }

    /** Moves past the symbol or keyword if it comes next, and returns whether it did. */
    boolean accept(String word) {
        boolean found = current.is(word);
        if (found) {
            take();
        }
        return found;
    }

    void expect(String word) {
        if (!accept(word)) {
            throw unexpected("'" + word + "'");
        }
    }

    String name() {
        if (current.kind() != Kind.NAME) {
            throw unexpected("a name");
        }
        return take().text();
    }

    boolean atEnd() {
        return current.kind() == Kind.END;
    }

    /** Returns how many brackets are open in front of the current token. */
    int depth() {
        boolean opens = current.is("(") || current.is("[") || current.is("{");
        return lexer.depth() + (opens ? -1 : current.isCloser() ? 1 : 0);
    }

    /** Looks ahead for a comma among the subscripts that are open at this depth. */
    boolean commaFollows(int depth) {
        MatlabLexer ahead = lexer.fork();
        for (Token token = current; ahead.depth() >= depth && token.kind() != Kind.END; token = ahead.next()) {
            if (ahead.depth() == depth && token.is(",")) {
                return true;
            }
        }
        return false;
    }

    /** Looks ahead for this statement's equals sign. A file that ends in open brackets may have lost it. */
    boolean assignmentFollows() {
        MatlabLexer ahead = lexer.fork();
        Token token = current;
        while (token.kind() != Kind.END && (ahead.depth() > 0 || !(token.is("=") || token.endsStatement()))) {
            token = ahead.next();
        }
        return token.is("=") || (token.kind() == Kind.END && ahead.depth() > 0);
    }

    /** Sets the token at which an {@link EvaluationException} is reported, until the next token is taken. */
    void setErrorToken(Token token) {
        errorToken = token;
    }

    BadInputException unexpected(String wanted) {
        if (atEnd()) {
            return truncated("a statement");
        }
        errorToken = current;
        String found = switch (current.kind()) {
            case NUMBER -> "a number";
            case TEXT -> "a text";
            case LINE_END -> "the end of the line";
            default -> Text.quote(current.text());
        };
        return withLocation(new EvaluationException("expected " + wanted + ", but found " + found));
    }

    BadInputException truncated(String inside) {
        return new BadInputException(
                place(current.line()) + ": the file ends inside " + inside + ". It is truncated: copy it again.");
    }

    BadInputException withLocation(EvaluationException error) {
        int start = errorToken.start();
        while (start > 0 && !MatlabLexer.isLineEnd(source[start - 1])) {
            start--;
        }
        int end = errorToken.start();
        while (end < source.length && !MatlabLexer.isLineEnd(source[end])) {
            end++;
        }
        String text = new String(source, start, end - start).strip().replace('\t', ' ');
        return new BadInputException(
                place(errorToken.line()) + ", column " + (errorToken.start() - start + 1) + ": cannot evaluate "
                        + Text.quote(text) + ": " + error.getMessage(),
                error);
    }

    String place(int line) {
        return file + ", line " + line;
    }
}
