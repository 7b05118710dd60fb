package org.gridvigil.io.internal.matpower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.matpower.Value.Cells;

/**
 * Reads one list in square brackets or braces. Nearly all of a case file passes through here, so rows of single numbers
 * go straight into one array; only other rows are joined from their parts.
 */
final class ArrayLiteralParser {
    /** Up to this length, the memory that a row takes while it is read is not worth counting. */
    private static final int LONG_ROW = 1000;

    private final TokenStream tokens;
    private final ResourceLimits limits;
    private final String subject;
    private final Token opener;
    private final boolean braces;
    private final List<Value> row = new ArrayList<>();
    private final List<Value> blocks = new ArrayList<>();

    /** The plain rows since the last block, row by row, and the lines that they start on. */
    private double[] values = new double[8];

    private IntStream.Builder lines = IntStream.builder();
    private int rows;
    private int columns;

    /** Starts at the opening bracket. {@code subject} is what an error message calls the table. */
    ArrayLiteralParser(TokenStream tokens, ResourceLimits limits, String subject) {
        this.tokens = tokens;
        this.limits = limits;
        this.subject = subject;
        opener = tokens.take();
        braces = opener.is("{");
    }

    Value read(Supplier<Value> element) {
        String closer = braces ? "}" : "]";
        while (true) {
            while (tokens.peek().endsRow() || tokens.peek().is(",")) {
                tokens.take();
            }
            requireMore();
            if (tokens.accept(closer)) {
                tokens.setErrorToken(opener);
                return braces ? cells() : table();
            }
            Token first = tokens.peek();
            readRow(element, closer);
            tokens.setErrorToken(first);
            addRow(first.line());
        }
    }

    private void readRow(Supplier<Value> element, String closer) {
        row.clear();
        boolean separated = true;
        while (!tokens.peek().endsRow() && !tokens.peek().is(closer)) {
            requireMore();
            if (!separated && !tokens.peek().startsElement()) {
                throw tokens.unexpected("a space, a comma or '" + closer + "'");
            }
            row.add(element.get());
            if (row.size() > LONG_ROW) {
                limits.countValues(Value.OVERHEAD);
            }
            separated = tokens.accept(",");
        }
        // Look for the end of the file first, so that a short last row is reported as truncation.
        while (tokens.peek().endsRow()) {
            tokens.take();
        }
        requireMore();
    }

    private void requireMore() {
        if (tokens.atEnd()) {
            throw tokens.truncated("the table that starts on line " + opener.line());
        }
    }

    private void addRow(int line) {
        if (!braces && !isPlain()) {
            closeBlock();
            Value joined = new Concatenation(limits).join(row, false);
            limits.countValues(Value.OVERHEAD);
            blocks.add(joined);
            return;
        }
        if (rows > 0 && row.size() != columns) {
            throw new BadInputException(tokens.place(line) + ", column " + (Math.min(row.size(), columns) + 1) + " of "
                    + subject + ": the row has " + row.size() + " values, but the first row has " + columns
                    + ". Make them the same length.");
        }
        columns = row.size();
        int size = ResourceLimits.size(++rows, columns);
        if (braces) {
            row.forEach(item -> limits.countValues(item.memorySize()));
            blocks.addAll(row);
            return;
        }
        if (size > values.length) {
            values = Arrays.copyOf(values, Math.max(size, 2 * values.length));
        }
        for (int column = 0; column < columns; column++) {
            values[size - columns + column] = row.get(column).numbers().get(0);
        }
        lines.add(line);
    }

    private boolean isPlain() {
        for (Value part : row) {
            if (!(part instanceof Matrix number && number.isScalar() && !number.isLogical())) {
                return false;
            }
        }
        return true;
    }

    private void closeBlock() {
        if (rows > 0) {
            Matrix byRows =
                    new Matrix(/* rows= */ columns, /* columns= */ rows, Arrays.copyOf(values, rows * columns), false);
            blocks.add(byRows.transposed(limits).writtenOn(lines.build().toArray()));
            lines = IntStream.builder();
            rows = 0;
        }
    }

    private Value table() {
        closeBlock();
        return blocks.size() == 1 ? blocks.get(0) : new Concatenation(limits).join(blocks, true);
    }

    private Value cells() {
        Cells byRows = Cells.of(/* rows= */ columns, /* columns= */ rows, blocks);
        return byRows.arranged(byRows.layout().transposed(limits));
    }
}
