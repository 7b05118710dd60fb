package org.gridvigil.io.internal.matpower;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a variable holds. Values never change, so variables may share them. */
sealed interface Value permits Matrix, Value.Chars, Value.Cells, Value.Struct, Value.Unusable {
    /** The memory that an object takes beside its content, counted in doubles. */
    int OVERHEAD = 8;

    /** Returns what this is, in words that fit into an error message. */
    String description();

    /** Returns roughly the memory that this value keeps in use, counted in doubles. */
    long memorySize();

    default Matrix numbers() {
        throw new EvaluationException("numbers are needed here, not " + description());
    }

    default String text() {
        throw new EvaluationException("a text is needed here, not " + description());
    }

    /** Returns a table of this value's shape, for whatever depends on the shape alone. */
    default Matrix layout() {
        return numbers();
    }

    /** A text, or several above one another. */
    record Chars(List<String> rows) implements Value {
        @Override
        public String description() {
            return "a text";
        }

        @Override
        public long memorySize() {
            long memorySize = OVERHEAD;
            for (String row : rows) {
                memorySize += OVERHEAD + row.length() / Double.BYTES;
            }
            return memorySize;
        }

        @Override
        public String text() {
            if (rows.size() != 1) {
                throw new EvaluationException("one row of text is needed here");
            }
            return rows.get(0);
        }
    }

    /**
     * A cell array. Its layout holds positions in {@code items}, counted from 1, and 0 for an empty cell, so that it is
     * indexed, grown and joined just as numbers are.
     */
    record Cells(Matrix layout, List<Value> items, long memorySize) implements Value {
        /** Returns the items in the given shape, filled column by column. */
        static Cells of(int rows, int columns, List<Value> items) {
            double[] positions = new double[items.size()];
            long memorySize = OVERHEAD;
            for (int index = 0; index < positions.length; index++) {
                positions[index] = index + 1;
                memorySize += items.get(index).memorySize();
            }
            return new Cells(new Matrix(rows, columns, positions, false), items, memorySize);
        }

        Value get(int index) {
            int position = (int) layout.get(index);
            return position == 0 ? Matrix.EMPTY : items.get(position - 1);
        }

        Cells arranged(Matrix newLayout) {
            return new Cells(newLayout, items, Math.max(memorySize, newLayout.memorySize()));
        }

        @Override
        public String description() {
            return "a cell array";
        }
    }

    /** Named fields. */
    record Struct(Map<String, Value> fields, long memorySize) implements Value {
        static final Struct EMPTY = of(Map.of());

        static Struct of(Map<String, Value> fields) {
            long memorySize = OVERHEAD;
            for (Value field : fields.values()) {
                memorySize += OVERHEAD + field.memorySize();
            }
            return new Struct(fields, memorySize);
        }

        Struct with(String name, Value value) {
            Map<String, Value> changed = new HashMap<>(fields);
            Value old = changed.put(name, value);
            return new Struct(changed, memorySize + value.memorySize() + (old == null ? OVERHEAD : -old.memorySize()));
        }

        @Override
        public String description() {
            return "a struct";
        }
    }

    /** Something that may be stored beside the grid, and is refused wherever its content would matter. */
    record Unusable(String description) implements Value {
        @Override
        public long memorySize() {
            return OVERHEAD;
        }
    }
}
