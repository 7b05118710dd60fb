package org.gridvigil.io.internal.matpower;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import org.gridvigil.io.internal.matpower.Token.Kind;
import org.gridvigil.io.internal.matpower.Value.Cells;
import org.gridvigil.io.internal.matpower.Value.Chars;
import org.gridvigil.io.internal.matpower.Value.Struct;

/** Evaluates expressions as it parses them, with MATLAB's precedence. No syntax tree is built. */
final class Expressions {
    private static final int SHORT_CIRCUIT_OR = 1;
    private static final int SHORT_CIRCUIT_AND = 2;
    private static final int OR = 3;
    private static final int AND = 4;
    private static final int COMPARISON = 5;
    private static final int RANGE = 6;
    private static final int SUM = 7;
    private static final int PRODUCT = 8;

    private final TokenStream tokens;
    private final ResourceLimits limits;
    private final Map<String, Value> variables;
    private final Arithmetic arithmetic;
    private final Indexing indexing;
    private final Functions functions;

    /** What "end" means in each subscript that is open, the innermost first. */
    private final Deque<IntSupplier> ends = new ArrayDeque<>();

    private String subject = "the table";

    Expressions(TokenStream tokens, ResourceLimits limits, Map<String, Value> variables) {
        this.tokens = tokens;
        this.limits = limits;
        this.variables = variables;
        arithmetic = new Arithmetic(limits);
        indexing = new Indexing(limits);
        functions = new Functions(limits);
    }

    /** Evaluates the next expression. Error messages about its rows call it {@code name}. */
    Value evaluate(String name) {
        subject = name;
        return expression();
    }

    private Value expression() {
        return binary(SHORT_CIRCUIT_OR);
    }

    private Value binary(int minPrecedence) {
        Value left = unary();
        for (int precedence = precedence(tokens.peek());
                precedence >= minPrecedence;
                precedence = precedence(tokens.peek())) {
            Token operator = tokens.take();
            if (precedence <= SHORT_CIRCUIT_AND) {
                left = shortCircuit(left, precedence);
            } else if (precedence == RANGE) {
                left = range(left, operator);
            } else {
                Value right = binary(precedence + 1);
                tokens.setErrorToken(operator);
                left = arithmetic.binary(operator.text(), left.numbers(), right.numbers());
            }
        }
        return left;
    }

    private static int precedence(Token token) {
        if (token.kind() != Kind.SYMBOL || token.startsElement()) {
            return 0;
        }
        return switch (token.text()) {
            case "||" -> SHORT_CIRCUIT_OR;
            case "&&" -> SHORT_CIRCUIT_AND;
            case "|" -> OR;
            case "&" -> AND;
            case "==", "~=", "!=", "<", "<=", ">", ">=" -> COMPARISON;
            case ":" -> RANGE;
            case "+", "-" -> SUM;
            case "*", "/", ".*", "./" -> PRODUCT;
            default -> 0;
        };
    }

    private Value shortCircuit(Value left, int precedence) {
        boolean truth = Matrix.isTrue(left.numbers().scalar());
        if (truth == (precedence == SHORT_CIRCUIT_AND)) {
            return Matrix.truth(Matrix.isTrue(binary(precedence + 1).numbers().scalar()));
        }
        int depth = tokens.depth();
        Token passed = tokens.peek();
        if (passed.endsStatement() || passed.isCloser()) {
            throw tokens.unexpected("a value");
        }
        do {
            passed = tokens.take();
        } while (!tokens.atEnd() && (tokens.depth() > depth || continuesOperand(passed, tokens.peek(), precedence)));
        return Matrix.truth(truth);
    }

    /**
     * Tells where an operand ends without evaluating it: after a value, only a tighter operator or a suffix goes on.
     */
    private static boolean continuesOperand(Token passed, Token next, int precedence) {
        if (!passed.endsValue()) {
            return !next.endsStatement() && !next.isCloser() && next.kind() != Kind.KEYWORD;
        }
        return precedence(next) > precedence
                || List.of("(", "{", ".", "'", ".'", "^", ".^").stream().anyMatch(next::continuesWith);
    }

    private Value range(Value first, Token colon) {
        Value step = Matrix.of(1);
        Value last = binary(SUM);
        if (tokens.accept(":")) {
            step = last;
            last = binary(SUM);
        }
        tokens.setErrorToken(colon);
        return arithmetic.range(
                first.numbers().scalar(),
                step.numbers().scalar(),
                last.numbers().scalar());
    }

    private Value unary() {
        return isSign(tokens.peek()) ? signed(false) : powers();
    }

    /** A sign binds less tightly than a power, except in an exponent: -2^2 is -4, and 2^-1 is a half. */
    private Value signed(boolean inExponent) {
        Token sign = tokens.take();
        if ((sign.is("+") || sign.is("-"))
                && tokens.peek().is(sign.text())
                && tokens.peek().start() == sign.start() + 1) {
            throw new EvaluationException("a doubled sign means one thing in MATLAB and another in Octave");
        }
        limits.enter();
        Value operand = isSign(tokens.peek()) ? signed(inExponent) : inExponent ? operand() : powers();
        limits.leave();
        tokens.setErrorToken(sign);
        return arithmetic.unary(sign.text(), operand.numbers());
    }

    private static boolean isSign(Token token) {
        return token.kind() == Kind.SYMBOL && (token.is("-") || token.is("+") || token.is("~") || token.is("!"));
    }

    private Value powers() {
        Value value = operand();
        boolean afterSignedExponent = false;
        while (tokens.peek().kind() == Kind.SYMBOL) {
            Token operator = tokens.peek();
            if (tokens.accept("'") || tokens.accept(".'")) {
                value = arranged(value, value.layout().transposed(limits));
            } else if (tokens.accept("^") || tokens.accept(".^")) {
                if (afterSignedExponent) {
                    throw new EvaluationException(
                            "a power after a signed exponent needs parentheses to settle the order");
                }
                afterSignedExponent = isSign(tokens.peek());
                Value exponent = afterSignedExponent ? signed(true) : operand();
                tokens.setErrorToken(operator);
                value = arithmetic.binary(operator.text(), value.numbers(), exponent.numbers());
            } else {
                break;
            }
        }
        return value;
    }

    /** Returns a rearranged layout as the kind of value that it came from. */
    static Value arranged(Value original, Matrix layout) {
        return original instanceof Cells cells ? cells.arranged(layout) : layout;
    }

    private Value operand() {
        Token token = tokens.peek();
        if (token.kind() == Kind.NUMBER) {
            return Matrix.of(tokens.take().number());
        }
        if (token.kind() == Kind.TEXT) {
            return new Chars(List.of(tokens.take().text()));
        }
        if (token.kind() == Kind.NAME) {
            return named();
        }
        if (token.is("[") || token.is("{")) {
            return new ArrayLiteralParser(tokens, limits, subject).read(this::expression);
        }
        if (!tokens.accept("(")) {
            throw tokens.unexpected("a value");
        }
        Value value = expression();
        tokens.expect(")");
        return value;
    }

    private Value named() {
        String name = tokens.peek().text();
        if (name.equals("end") && !ends.isEmpty()) {
            tokens.take();
            return Matrix.of(ends.element().getAsInt());
        }
        Value value = variables.get(name);
        if (value == null) {
            return call(1).get(0);
        }
        tokens.take();
        while (true) {
            Token suffix = tokens.peek();
            if (suffix.continuesWith(".")) {
                tokens.take();
                value = field(value, tokens.name());
            } else if (suffix.continuesWith("(") || suffix.continuesWith("{")) {
                List<Value> subscripts = subscripts(value);
                value = arranged(value, indexing.select(value.layout(), subscripts));
                value = suffix.is("{") ? content(value) : value;
            } else {
                return value;
            }
        }
    }

    private static Value field(Value owner, String name) {
        Value field = owner instanceof Struct struct ? struct.fields().get(name) : null;
        if (field == null) {
            throw new EvaluationException("there is no field " + name + " yet");
        }
        return field;
    }

    private static Value content(Value selection) {
        if (selection instanceof Cells cell && cell.layout().isScalar()) {
            return cell.get(0);
        }
        throw new EvaluationException("braces must name exactly one cell of a cell array");
    }

    /** Evaluates a call of a function, and returns at least {@code wanted} results. */
    List<Value> call(int wanted) {
        Token name = tokens.peek();
        if (variables.containsKey(tokens.name())) {
            throw new EvaluationException("a variable has only one value to assign");
        }
        Functions.Function function = functions.named(name.text());
        List<Value> arguments = arguments();
        tokens.setErrorToken(name);
        List<Value> results = function.apply(arguments, wanted);
        if (results.size() < wanted) {
            throw new EvaluationException(name.text() + " is not evaluated with " + wanted + " results");
        }
        return results;
    }

    /** Evaluates the arguments in parentheses, if any come next. */
    List<Value> arguments() {
        List<Value> arguments = new ArrayList<>();
        if (tokens.peek().continuesWith("(")) {
            tokens.take();
            while (!tokens.accept(")")) {
                if (!arguments.isEmpty() && !tokens.accept(",")) {
                    throw tokens.unexpected("',' or ')'");
                }
                limits.countValues(Value.OVERHEAD);
                arguments.add(expression());
            }
        }
        return arguments;
    }

    /** Evaluates the one or two subscripts of {@code target} that come next, with their brackets. */
    List<Value> subscripts(Value target) {
        Token opener = tokens.take();
        Matrix layout = target.layout();
        List<Value> subscripts = new ArrayList<>();
        subscripts.add(subscript(new FirstEnd(layout, tokens.depth())));
        if (tokens.accept(",")) {
            subscripts.add(subscript(layout::columns));
        }
        tokens.expect(opener.is("(") ? ")" : "}");
        tokens.setErrorToken(opener);
        return subscripts;
    }

    private Value subscript(IntSupplier end) {
        if (tokens.accept(":")) {
            return Indexing.COLON;
        }
        ends.push(end);
        Value subscript = expression();
        ends.pop();
        return subscript;
    }

    /** In a first subscript "end" is the last row if a second follows, and otherwise the last value. */
    private final class FirstEnd implements IntSupplier {
        private final Matrix layout;
        private final int depth;
        private int end = -1;

        FirstEnd(Matrix layout, int depth) {
            this.layout = layout;
            this.depth = depth;
        }

        @Override
        public int getAsInt() {
            if (end < 0) {
                end = tokens.commaFollows(depth) ? layout.rows() : layout.size();
            }
            return end;
        }
    }
}
