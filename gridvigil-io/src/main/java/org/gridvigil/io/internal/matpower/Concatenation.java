package org.gridvigil.io.internal.matpower;

import java.util.ArrayList;
import java.util.List;
import org.gridvigil.io.internal.matpower.Value.Cells;
import org.gridvigil.io.internal.matpower.Value.Chars;

/** MATLAB's horizontal and vertical concatenation of tables, texts and cell arrays. */
final class Concatenation {
    private final ResourceLimits limits;

    Concatenation(ResourceLimits limits) {
        this.limits = limits;
    }

    Value join(List<Value> all, boolean stacked) {
        if (all.size() == 1) {
            return all.get(0);
        }
        List<Value> parts = all.stream()
                .filter(part -> !(part instanceof Matrix table && table.isShapeless()))
                .toList();
        if (parts.stream().anyMatch(Cells.class::isInstance)) {
            return joinCells(parts, stacked);
        }
        if (!parts.isEmpty() && parts.stream().allMatch(Chars.class::isInstance)) {
            return joinTexts(parts, stacked);
        }
        return joinTables(all.stream().map(Value::numbers).toList(), stacked);
    }

    private Matrix joinTables(List<Matrix> all, boolean stacked) {
        boolean anyValues = all.stream().anyMatch(part -> part.size() > 0);
        List<Matrix> parts = all.stream()
                .filter(part -> anyValues ? part.size() > 0 : !part.isShapeless())
                .toList();
        if (parts.isEmpty()) {
            return Matrix.EMPTY;
        }
        Matrix first = parts.get(0);
        long length = 0;
        for (Matrix part : parts) {
            if (stacked ? part.columns() != first.columns() : part.rows() != first.rows()) {
                throw Arithmetic.mismatch(first, part);
            }
            length += stacked ? part.rows() : part.columns();
        }
        double[] result = limits.allocate(length, stacked ? first.columns() : first.rows());
        int rows = stacked ? (int) length : first.rows();
        int offset = 0;
        for (Matrix part : parts) {
            part.copyInto(result, rows, stacked ? offset : 0, stacked ? 0 : offset);
            offset += stacked ? part.rows() : part.columns();
        }
        return new Matrix(
                rows,
                stacked ? first.columns() : (int) length,
                result,
                all.stream().allMatch(Matrix::isLogical));
    }

    private Chars joinTexts(List<Value> parts, boolean stacked) {
        List<String> pieces = new ArrayList<>();
        for (Value part : parts) {
            limits.countValues(part.memorySize());
            pieces.addAll(stacked ? ((Chars) part).rows() : List.of(part.text()));
        }
        return new Chars(stacked ? pieces : List.of(String.join("", pieces)));
    }

    private Cells joinCells(List<Value> parts, boolean stacked) {
        List<Value> items = new ArrayList<>();
        List<Matrix> layouts = new ArrayList<>();
        long memorySize = 0;
        for (Value part : parts) {
            Cells cells = part instanceof Cells already ? already : Cells.of(1, 1, List.of(part));
            layouts.add(appendItems(cells, items));
            memorySize += cells.memorySize();
        }
        limits.countValues(memorySize);
        return new Cells(joinTables(layouts, stacked), items, memorySize);
    }

    /** Adds the cells' items to a list, and returns their layout with the positions that they have there. */
    Matrix appendItems(Cells cells, List<Value> items) {
        int offset = items.size();
        limits.countValues(cells.items().size());
        items.addAll(cells.items());
        return new Arithmetic(limits).map(cells.layout(), false, position -> position == 0 ? 0 : position + offset);
    }
}
