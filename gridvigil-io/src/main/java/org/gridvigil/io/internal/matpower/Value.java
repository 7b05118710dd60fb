package org.gridvigil.io.internal.matpower;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a variable holds. Values never change, so variables may share them. */
sealed interface Value permits Matrix, Value.Chars, Value.Cells, Value.Struct, Value.Unusable {
    /** The memory of an object, in numbers. */
    int OVERHEAD = 8;

    /** Returns what this is, in words that fit into a complaint. */
    String description();

    /** Returns about how many numbers' worth of memory this keeps alive. */
    long weight();

    default Matrix numbers() {
        throw new Refusal("numbers are needed here, not " + description());
    }

    default String text() {
        throw new Refusal("a text is needed here, not " + description());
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
        public long weight() {
            long weight = OVERHEAD;
            for (String row : rows) {
                weight += OVERHEAD + row.length() / Double.BYTES;
            }
            return weight;
        }

        @Override
        public String text() {
            if (rows.size() != 1) {
                throw new Refusal("one row of text is needed here");
            }
            return rows.get(0);
        }
    }

    /**
     * A cell array. Its layout holds positions in {@code items}, counted from 1, and 0 for an empty cell, so that it is
     * indexed, grown and joined just as numbers are.
     */
    record Cells(Matrix layout, List<Value> items, long weight) implements Value {
        /** Returns the items in the given shape, filled column by column. */
        static Cells of(int rows, int columns, List<Value> items) {
            double[] positions = new double[items.size()];
            long weight = OVERHEAD;
            for (int index = 0; index < positions.length; index++) {
                positions[index] = index + 1;
                weight += items.get(index).weight();
            }
            return new Cells(new Matrix(rows, columns, positions, false), items, weight);
        }

        Value get(int index) {
            int position = (int) layout.get(index);
            return position == 0 ? Matrix.EMPTY : items.get(position - 1);
        }

        Cells arranged(Matrix newLayout) {
            return new Cells(newLayout, items, Math.max(weight, newLayout.weight()));
        }

        @Override
        public String description() {
            return "a cell array";
        }
    }

    /** Named fields. */
    record Struct(Map<String, Value> fields, long weight) implements Value {
        static final Struct EMPTY = of(Map.of());

        static Struct of(Map<String, Value> fields) {
            long weight = OVERHEAD;
            for (Value field : fields.values()) {
                weight += OVERHEAD + field.weight();
            }
            return new Struct(fields, weight);
        }

        Struct with(String name, Value value) {
            Map<String, Value> changed = new HashMap<>(fields);
            Value old = changed.put(name, value);
            return new Struct(changed, weight + value.weight() + (old == null ? OVERHEAD : -old.weight()));
        }

        @Override
        public String description() {
            return "a struct";
        }
    }

    /** Something that may be stored beside the grid, and is refused wherever its content would matter. */
    record Unusable(String description) implements Value {
        @Override
        public long weight() {
            return OVERHEAD;
        }
    }
}
