package org.gridvigil.io.grid;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.Text;
import org.gridvigil.io.grid.MatlabLexer.Kind;
import org.gridvigil.io.grid.MatlabLexer.Token;

/**
 * The assignments of a MATPOWER case file. Only plain numbers, texts and tables are understood. Any other statement is
 * refused, because such statements usually change the tables' units.
 */
final class CaseScript {
    private final String file;
    private final MatlabLexer lexer;
    private final Map<String, Matrix> tables = new HashMap<>();
    private Token token;

    /** What the function's fields start with: its result and a dot, or nothing in format version 1. */
    private String prefix = "mpc.";

    CaseScript(String file, String source) {
        this.file = file;
        lexer = new MatlabLexer(source);
        token = lexer.next();
        skipSeparators();
        if (token.text().equals("function")) {
            readSignature();
        }
        for (skipSeparators(); token.kind() != Kind.END; skipSeparators()) {
            if (Set.of("end", "endfunction", "return").contains(token.text())) {
                readEnding();
            } else {
                readAssignment();
            }
        }
    }

    Optional<Matrix> table(String field) {
        return Optional.ofNullable(tables.get(prefix + field));
    }

    Matrix require(String field) {
        return table(field)
                .orElseThrow(
                        () -> new BadInputException(file + ", line " + token.line() + ": the file ends without setting "
                                + prefix + field + " to numbers. Check that it is a whole MATPOWER case."));
    }

    private void readSignature() {
        List<String> results = new ArrayList<>();
        for (advance(); !token.is("="); advance()) {
            if (token.kind() == Kind.NAME) {
                results.add(token.text());
            } else if (token.kind() != Kind.SYMBOL) {
                throw notUnderstood();
            }
        }
        prefix = results.size() == 1 ? results.get(0) + "." : "";
        advance();
        advance();
        while (token.is("(") || token.is(")")) {
            advance();
        }
    }

    private void readEnding() {
        while (Set.of("end", "endfunction", "return").contains(token.text())) {
            advance();
            skipSeparators();
        }
        if (token.kind() != Kind.END) {
            throw notUnderstood();
        }
    }

    private void readAssignment() {
        String name = token.text();
        require(token.kind() == Kind.NAME && name.startsWith(prefix));
        advance();
        require(token.is("="));
        advance();
        tables.remove(name);
        if (token.kind() == Kind.TEXT) {
            advance();
        } else if (token.is("{")) {
            readNames();
        } else if (token.is("[")) {
            tables.put(name, readTable(name));
        } else {
            Matrix scalar = new Matrix(file, name);
            int line = token.line();
            scalar.add(new double[] {readNumber()}, line);
            tables.put(name, scalar);
        }
        require(isSeparator() || token.kind() == Kind.END);
    }

    private void readNames() {
        int opened = token.line();
        for (advance(); !token.is("}"); advance()) {
            requireMore(opened);
            require(token.kind() == Kind.TEXT || token.kind() == Kind.NUMBER || token.is("-") || isSeparator());
        }
        advance();
    }

    private Matrix readTable(String name) {
        Matrix table = new Matrix(file, name);
        int opened = token.line();
        advance();
        for (skipSeparators(); !token.is("]"); skipSeparators()) {
            int line = token.line();
            DoubleStream.Builder row = DoubleStream.builder();
            while (!token.is(";") && !token.is("]") && token.kind() != Kind.LINE_END) {
                requireMore(opened);
                row.add(readNumber());
                require(token.afterSpace() || isSeparator() || token.is("]"));
                if (token.is(",")) {
                    advance();
                }
            }
            while (token.kind() == Kind.LINE_END) {
                advance();
            }
            requireMore(opened);
            table.add(row.build().toArray(), line);
        }
        advance();
        return table;
    }

    private double readNumber() {
        double sign = token.is("-") ? -1 : 1;
        if (token.is("-") || token.is("+")) {
            advance();
            // With a space after it, the sign is arithmetic on the value before.
            require(!token.afterSpace());
        }
        String text = token.text().toLowerCase(Locale.ROOT);
        require(token.kind() == Kind.NUMBER || text.equals("inf") || text.equals("nan"));
        advance();
        return sign
                * switch (text) {
                    case "inf" -> Double.POSITIVE_INFINITY;
                    case "nan" -> Double.NaN;
                    default -> Double.parseDouble(text.replace('d', 'e'));
                };
    }

    private boolean isSeparator() {
        return token.is(";") || token.is(",") || token.kind() == Kind.LINE_END;
    }

    private void skipSeparators() {
        while (isSeparator()) {
            advance();
        }
    }

    private void advance() {
        token = lexer.next();
    }

    private void requireMore(int opened) {
        if (token.kind() == Kind.END) {
            throw new BadInputException(
                    file + ", line " + token.line() + ": the file ends inside the table that starts on line " + opened
                            + ". It is truncated: copy it again.");
        }
    }

    private void require(boolean understood) {
        if (!understood) {
            throw notUnderstood();
        }
    }

    private BadInputException notUnderstood() {
        return new BadInputException(
                file + ", line " + token.line() + ", column " + token.column() + ": cannot understand "
                        + Text.quote(lexer.source(token.line()))
                        + ". A case file may only assign plain numbers, texts and tables, and skipping a"
                        + " statement could change the units. Have MATPOWER write the final values: savecase('plain.m', loadcase(...)).");
    }
}
