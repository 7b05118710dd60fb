package org.gridvigil.io.internal.matpower;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Set;
import org.gridvigil.io.internal.matpower.Token.Kind;

/** Splits MATLAB source into tokens. It follows the brackets, because they decide what a space and a quote mean. */
final class MatlabLexer {
    private static final Set<String> KEYWORDS =
            Set.of(("function endfunction return if elseif else end endif for parfor"
                            + " endfor endparfor while endwhile switch case otherwise endswitch try catch end_try_catch break"
                            + " continue global persistent")
                    .split(" "));
    private static final Set<String> PAIRS =
            Set.of(".*", "./", ".\\", ".^", ".'", "==", "~=", "!=", "<=", ">=", "&&", "||");
    private static final char END_OF_FILE_MARK = 0x1A;
    private static final char BYTE_ORDER_MARK = 0xFEFF;

    private final char[] source;
    private int position;
    private int line = 1;
    private int depth;

    /** A bit for each open bracket, the innermost lowest: set for those in which a space separates values. */
    private long lists;

    private Token last = new Token(Kind.LINE_END, "", 0, 1, 0, false);

    MatlabLexer(char[] source) {
        this.source = source;
    }

    /** Returns a lexer that reads on from here without moving this one. */
    MatlabLexer fork() {
        MatlabLexer fork = new MatlabLexer(source);
        fork.position = position;
        fork.line = line;
        fork.depth = depth;
        fork.lists = lists;
        fork.last = last;
        return fork;
    }

    /** Returns how many brackets are open after the last token. */
    int depth() {
        return depth;
    }

    /** Returns a token that stands for the place that has been reached. */
    Token here() {
        return new Token(Kind.SYMBOL, "", 0, line, position, false);
    }

    Token next() {
        int before = position;
        skipSpaceAndComments();
        int start = position;
        if (position == source.length) {
            boolean lineIsEmpty = line > 1 && isLineEnd(source[position - 1]);
            last = new Token(Kind.END, "", 0, lineIsEmpty ? line - 1 : line, start, false);
        } else if (isLineEnd(source[position])) {
            last = new Token(Kind.LINE_END, "", 0, line, start, false);
            nextLine();
        } else {
            last = word(start > before && (lists & 1) == 1 && last.endsValue());
        }
        return last;
    }

    private Token word(boolean spacedInList) {
        int start = position;
        char first = source[start];
        if (isDigit(first) || (first == '.' && isDigit(at(start + 1)))) {
            return new Token(Kind.NUMBER, "", number(), line, start, spacedInList);
        }
        if (isLetter(first)) {
            while (isLetter(at(position)) || isDigit(at(position)) || at(position) == '_') {
                position++;
            }
            String name = new String(source, start, position - start);
            // MATPOWER has a field called "if", and "end" in brackets is a number.
            boolean keyword = depth == 0 && !last.is(".") && KEYWORDS.contains(name);
            return new Token(keyword ? Kind.KEYWORD : Kind.NAME, name, 0, line, start, spacedInList);
        }
        if (first == '"' || (first == '\'' && (spacedInList || !last.endsValue()))) {
            return new Token(Kind.TEXT, text(first), 0, line, start, spacedInList);
        }
        String symbol = symbol();
        boolean startsValue = switch (symbol) {
            case "(", "[", "{", "~", "!" -> true;
            case "+", "-" -> !isSpace(at(position)) && !isContinuation(position);
            default -> false;
        };
        return new Token(Kind.SYMBOL, symbol, 0, line, start, spacedInList && startsValue);
    }

    private double number() {
        int start = position;
        skipDigits();
        // In "1./x" the dot belongs to the operator.
        if (at(position) == '.' && "*/\\^'".indexOf(at(position + 1)) < 0 && !isContinuation(position)) {
            position++;
            skipDigits();
        }
        char mark = at(position);
        int digits = position + (at(position + 1) == '-' || at(position + 1) == '+' ? 2 : 1);
        boolean fortran = mark == 'd' || mark == 'D';
        if ((fortran || mark == 'e' || mark == 'E') && isDigit(at(digits))) {
            position = digits;
            skipDigits();
            if (fortran) {
                return JavaDoubleParser.parseDouble(new String(source, start, position - start).replace(mark, 'e'));
            }
        }
        return JavaDoubleParser.parseDouble(source, start, position - start);
    }

    private void skipDigits() {
        while (isDigit(at(position))) {
            position++;
        }
    }

    private String text(char quote) {
        StringBuilder text = new StringBuilder();
        for (int index = position + 1; !isLineEnd(at(index)); index++) {
            if (source[index] == quote && at(++index) != quote) {
                position = index;
                return text.toString();
            }
            text.append(source[index]);
        }
        throw new EvaluationException("the text has no closing quote");
    }

    private String symbol() {
        char first = source[position];
        String pair = new String(source, position, Math.min(2, source.length - position));
        if (PAIRS.contains(pair)) {
            position += 2;
            return pair;
        }
        if (first == '(' || first == '[' || first == '{') {
            if (++depth > ResourceLimits.MAX_NESTING) {
                throw ResourceLimits.tooDeep();
            }
            // Braces straight after a value hold subscripts.
            boolean subscripts = first == '{' && last.endsValue() && !isSpace(source[position - 1]);
            lists = (lists << 1) | (first == '(' || subscripts ? 0 : 1);
        } else if (depth > 0 && (first == ')' || first == ']' || first == '}')) {
            depth--;
            lists >>= 1;
        }
        position++;
        return String.valueOf(first);
    }

    private void skipSpaceAndComments() {
        while (position < source.length) {
            char next = source[position];
            if (isSpace(next)) {
                position++;
            } else if (next == '%' || next == '#') {
                skipComment();
            } else if (isContinuation(position)) {
                skipToLineEnd();
                nextLine();
            } else {
                return;
            }
        }
    }

    private void skipComment() {
        int opened = line;
        int open = isBlockMark('{') ? 1 : 0;
        skipToLineEnd();
        while (open > 0) {
            if (position == source.length) {
                throw new EvaluationException("the file ends inside the block comment that starts on line " + opened);
            }
            nextLine();
            while (isSpace(at(position))) {
                position++;
            }
            open += isBlockMark('{') ? 1 : isBlockMark('}') ? -1 : 0;
            skipToLineEnd();
        }
    }

    /** A block comment's marks count only where they are alone on their lines. */
    private boolean isBlockMark(char brace) {
        if ((at(position) != '%' && at(position) != '#') || at(position + 1) != brace) {
            return false;
        }
        int before = position - 1;
        while (isSpace(at(before))) {
            before--;
        }
        int after = position + 2;
        while (isSpace(at(after))) {
            after++;
        }
        return isLineEnd(at(before)) && isLineEnd(at(after));
    }

    private void skipToLineEnd() {
        while (!isLineEnd(at(position))) {
            position++;
        }
    }

    private void nextLine() {
        if (position < source.length) {
            position += source[position] == '\r' && position + 1 < source.length && at(position + 1) == '\n' ? 2 : 1;
            line++;
        }
    }

    private boolean isContinuation(int index) {
        return at(index) == '.' && at(index + 1) == '.' && at(index + 2) == '.';
    }

    /** Beyond either end of the source lie line ends. */
    private char at(int index) {
        return index >= 0 && index < source.length ? source[index] : '\n';
    }

    static boolean isLineEnd(char character) {
        return character == '\n' || character == '\r';
    }

    private static boolean isSpace(char character) {
        return character == '\t'
                || character == '\f'
                || character == END_OF_FILE_MARK
                || character == BYTE_ORDER_MARK
                || Character.isSpaceChar(character);
    }

    private static boolean isDigit(char character) {
        return character >= '0' && character <= '9';
    }

    private static boolean isLetter(char character) {
        return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
    }
}
