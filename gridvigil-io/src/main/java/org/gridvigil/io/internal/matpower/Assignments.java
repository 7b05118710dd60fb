package org.gridvigil.io.internal.matpower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gridvigil.io.internal.matpower.Value.Cells;
import org.gridvigil.io.internal.matpower.Value.Struct;
import org.gridvigil.io.internal.text.Text;
import org.jspecify.annotations.Nullable;

/** Evaluates assignments: to a variable, a field, a part of either, or several variables at once. */
final class Assignments {
    private static final int STEPS_TO_COPY_A_FIELD = 40;

    private final TokenStream tokens;
    private final ResourceLimits limits;
    private final Map<String, Value> variables;
    private final Expressions expressions;
    private final Indexing indexing;
    private final Map<String, Matrix> written = new HashMap<>();

    Assignments(TokenStream tokens, ResourceLimits limits, Map<String, Value> variables, Expressions expressions) {
        this.tokens = tokens;
        this.limits = limits;
        this.variables = variables;
        this.expressions = expressions;
        indexing = new Indexing(limits);
    }

    /** Returns each table as it was last assigned whole, by a name such as {@code mpc.bus}. */
    Map<String, Matrix> written() {
        return written;
    }

    /** Evaluates {@code [a, b] = function}. */
    void assignSeveral() {
        List<String> names = names();
        if (names.isEmpty()) {
            throw tokens.unexpected("names in the brackets");
        }
        tokens.expect("=");
        List<Value> results = expressions.call(names.size());
        for (int index = 0; index < names.size(); index++) {
            limits.countValues(Value.OVERHEAD + results.get(index).memorySize());
            variables.put(names.get(index), results.get(index));
        }
    }

    /** Reads {@code [a, b c]}. An ignored result keeps the name "~", which no expression can read. */
    List<String> names() {
        tokens.expect("[");
        List<String> names = new ArrayList<>();
        while (!tokens.accept("]")) {
            limits.countValues(Value.OVERHEAD);
            names.add(tokens.accept("~") ? "~" : tokens.name());
            tokens.accept(",");
        }
        return names;
    }

    /** Evaluates the assignment that starts with the name just taken. */
    void assign(Token name) {
        if (!tokens.assignmentFollows()) {
            throw new EvaluationException(
                    "the statement assigns nothing, and " + Text.quote(name.text()) + " is not run");
        }
        variables.put(name.text(), changed(variables.get(name.text()), name.text()));
    }

    /** Reads the rest of the statement, and returns what it makes of the value at {@code path}. */
    private Value changed(@Nullable Value old, String path) {
        if (tokens.accept(".")) {
            return withField(old, path);
        }
        if (tokens.peek().is("(") || tokens.peek().is("{")) {
            return withPart(old, path);
        }
        tokens.expect("=");
        Value value = expressions.evaluate(path);
        limits.countValues(Value.OVERHEAD + value.memorySize());
        if (value instanceof Matrix table) {
            written.put(path, table);
        }
        return value;
    }

    private Value withField(@Nullable Value old, String path) {
        Value owner = old == null || (old instanceof Matrix table && table.isShapeless()) ? Struct.EMPTY : old;
        if (!(owner instanceof Struct struct)) {
            throw new EvaluationException(path + " is " + owner.description() + ", which has no fields");
        }
        String name = tokens.name();
        limits.enter();
        Value field = changed(struct.fields().get(name), path + "." + name);
        limits.leave();
        limits.countSteps((long) STEPS_TO_COPY_A_FIELD * struct.fields().size());
        return struct.with(name, field);
    }

    private Value withPart(@Nullable Value stored, String path) {
        Value old = stored == null ? Matrix.EMPTY : stored;
        boolean braces = tokens.peek().is("{");
        List<Value> subscripts = expressions.subscripts(old);
        Token equals = tokens.peek();
        tokens.expect("=");
        // Only a written [] deletes; an empty variable does not.
        boolean bracketed = tokens.peek().is("[");
        Value part = expressions.evaluate(path);
        tokens.setErrorToken(equals);
        if (!braces && bracketed && part.equals(Matrix.EMPTY)) {
            return Expressions.arranged(old, indexing.delete(old.layout(), subscripts));
        }
        if (braces) {
            return withCells(old, subscripts, Cells.of(1, 1, List.of(part)));
        }
        if (part instanceof Cells cells) {
            return withCells(old, subscripts, cells);
        }
        // A new variable takes its kind from the right side.
        Matrix table =
                stored == null ? new Matrix(0, 0, new double[0], part.numbers().isLogical()) : old.numbers();
        return indexing.assign(table, subscripts, part.numbers());
    }

    private Value withCells(Value old, List<Value> subscripts, Cells part) {
        Value target = old instanceof Matrix table && table.isShapeless() ? Cells.of(0, 0, List.of()) : old;
        if (!(target instanceof Cells cells)) {
            throw new EvaluationException("cells cannot be stored in " + old.description());
        }
        limits.countValues(part.memorySize());
        limits.countSteps(2L * cells.items().size());
        List<Value> items = new ArrayList<>(cells.items());
        Matrix layout = indexing.assign(cells.layout(), subscripts, new Concatenation(limits).appendItems(part, items));
        return new Cells(layout, items, Math.max(cells.memorySize() + part.memorySize(), layout.memorySize()));
    }
}
