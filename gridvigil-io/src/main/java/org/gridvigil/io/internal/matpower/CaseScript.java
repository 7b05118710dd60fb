package org.gridvigil.io.internal.matpower;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.matpower.Token.Kind;
import org.gridvigil.io.internal.text.Text;

/**
 * Evaluates the statements of a MATPOWER case file. A statement that it does not know is refused, never passed over,
 * because statements usually change the tables' units.
 */
final class CaseScript {
    private static final Set<String> OPENERS = Set.of("if", "for", "parfor", "while", "switch", "try");

    private final TokenStream tokens;
    private final Consumer<String> warnings;
    private final ResourceLimits limits = new ResourceLimits();
    private final Map<String, Value> variables = new HashMap<>();
    private final Expressions expressions;
    private final Assignments assignments;
    private List<String> results = List.of();
    private boolean returned;
    private boolean printed;

    private CaseScript(TokenStream tokens, Consumer<String> warnings) {
        this.tokens = tokens;
        this.warnings = warnings;
        expressions = new Expressions(tokens, limits, variables);
        assignments = new Assignments(tokens, limits, variables, expressions);
    }

    static Workspace evaluate(String file, String source, Consumer<String> warnings) {
        if (source.length() > ResourceLimits.MAX_CHARACTERS) {
            throw new BadInputException(
                    file + ": a case file may have at most " + Text.whole(ResourceLimits.MAX_CHARACTERS)
                            + " characters. Check that this is the right file, or save the case as .mat.");
        }
        TokenStream tokens = new TokenStream(file, source);
        CaseScript script = new CaseScript(tokens, warnings);
        try {
            script.run();
        } catch (EvaluationException error) {
            throw tokens.withLocation(error);
        }
        return new Workspace(
                file,
                tokens.place(tokens.peek().line()),
                script.variables,
                script.results,
                script.assignments.written());
    }

    private void run() {
        skipSeparators();
        if (tokens.accept("function")) {
            readSignature();
        }
        runBlock();
        if (!returned && (tokens.accept("end") || tokens.accept("endfunction"))) {
            skipSeparators();
        }
        if (!returned && !tokens.atEnd()) {
            throw tokens.unexpected("the end of the file");
        }
    }

    /** The function's arguments stay unset, as they do when MATPOWER loads a case. */
    private void readSignature() {
        if (tokens.peek().is("[")) {
            results = assignments.names();
            tokens.expect("=");
            skipFunctionName();
        } else {
            String first = tokens.name();
            if (tokens.accept("=")) {
                results = List.of(first);
                skipFunctionName();
            }
        }
        if (tokens.accept("(")) {
            while (!tokens.accept(")")) {
                if (!tokens.accept(",") && !tokens.accept("~")) {
                    tokens.name();
                }
            }
        }
        endStatement();
    }

    /** Exporters copy the file's name here, even one such as "14-bus.v2". It has no bearing on the grid. */
    private void skipFunctionName() {
        while (!tokens.peek().endsStatement()
                && !tokens.peek().is("(")
                && !tokens.peek().is("=")) {
            tokens.take();
        }
    }

    private void runBlock() {
        for (skipSeparators(); !returned && !tokens.atEnd() && !endsBlock(tokens.peek()); skipSeparators()) {
            if (tokens.peek().is("if")) {
                runIf();
            } else if (tokens.peek().is("return")) {
                runReturn();
            } else {
                runSimpleStatement();
                endStatement();
            }
        }
    }

    private void runSimpleStatement() {
        Token first = tokens.peek();
        if (first.is("[")) {
            assignments.assignSeveral();
            return;
        }
        if (first.kind() == Kind.KEYWORD) {
            tokens.setErrorToken(first);
            throw new EvaluationException("'" + first.text() + "' is not among the statements that are evaluated here");
        }
        if (first.kind() != Kind.NAME) {
            throw tokens.unexpected("a statement");
        }
        tokens.take();
        boolean isCommand = !variables.containsKey(first.text()) && !tokens.assignmentFollows();
        switch (isCommand ? first.text() : "") {
            case "define_constants" -> {
                limits.countValues((long) Value.OVERHEAD * ColumnNames.CONSTANTS.size());
                variables.putAll(ColumnNames.CONSTANTS);
            }
            case "clear" -> clear();
            case "clc", "disp", "fprintf" -> print(first);
            default -> assignments.assign(first);
        }
    }

    /** Clearing everything is ordinary at the top of a script, where it does nothing. */
    private void clear() {
        boolean everything = tokens.peek().endsStatement()
                || Set.of("all", "variables").contains(tokens.peek().text());
        if (everything && !variables.isEmpty()) {
            throw new EvaluationException("the statement would discard all that the file has set");
        }
        while (!tokens.peek().endsStatement()) {
            variables.remove(tokens.name());
        }
    }

    private void print(Token command) {
        expressions.arguments();
        if (!printed) {
            warnings.accept(tokens.place(command.line()) + ": what the case prints is not shown.");
        }
        printed = true;
    }

    private void runReturn() {
        int line = tokens.take().line();
        endStatement();
        returned = true;
        boolean more = false;
        while (!tokens.atEnd()) {
            Token passed = tokens.take();
            more |= !passed.endsStatement() && !isEnd(passed);
        }
        if (more) {
            warnings.accept(tokens.place(line) + ": the case returns here, so the statements below have no effect.");
        }
    }

    private void runIf() {
        int line = tokens.take().line();
        limits.enter();
        boolean taken = false;
        do {
            boolean holds =
                    !taken && isTrue(expressions.evaluate("the condition").numbers());
            runOrSkipBlock(holds);
            taken |= holds;
        } while (tokens.accept("elseif"));
        if (tokens.accept("else")) {
            runOrSkipBlock(!taken);
        }
        limits.leave();
        if (!returned && !tokens.accept("endif") && !tokens.accept("end")) {
            throw tokens.atEnd()
                    ? tokens.truncated("the 'if' that starts on line " + line)
                    : tokens.unexpected("'end'");
        }
    }

    private boolean isTrue(Matrix condition) {
        limits.countSteps(4L * condition.size());
        return condition.size() > 0
                && IntStream.range(0, condition.size()).allMatch(index -> Matrix.isTrue(condition.get(index)));
    }

    private void runOrSkipBlock(boolean run) {
        if (run) {
            runBlock();
            return;
        }
        for (int open = 0; !tokens.atEnd() && (open > 0 || !endsBlock(tokens.peek())); ) {
            Token passed = tokens.take();
            open += passed.kind() == Kind.KEYWORD && OPENERS.contains(passed.text()) ? 1 : isEnd(passed) ? -1 : 0;
        }
    }

    private static boolean endsBlock(Token token) {
        return isEnd(token) || token.is("else") || token.is("elseif");
    }

    private static boolean isEnd(Token token) {
        return token.kind() == Kind.KEYWORD && token.text().startsWith("end");
    }

    private void endStatement() {
        if (!tokens.peek().endsStatement() && !endsBlock(tokens.peek())) {
            throw tokens.unexpected("the end of the statement");
        }
    }

    private void skipSeparators() {
        while (!tokens.atEnd() && tokens.peek().endsStatement()) {
            tokens.take();
        }
    }
}
