package org.gridvigil.internal.sparse;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;

/**
 * Every product of two entries in one row of H, and the slot of HᵀWH that it belongs to. Rows are short, so one loop
 * over this list is much faster than nested ones for each row. Immutable.
 */
final class Products {
    private final RowPattern rows;
    private final int[] squareSlots;
    private final int[] firstEntries;
    private final int[] secondEntries;
    private final int[] slots;

    /** {@code slotOf} takes two columns of H. */
    Products(RowPattern rows, IntBinaryOperator slotOf) {
        this.rows = rows;
        squareSlots = Arrays.stream(rows.column)
                .map(column -> slotOf.applyAsInt(column, column))
                .toArray();
        long count = 0;
        for (int row = 0; row < rows.rows(); row++) {
            int length = rows.end(row) - rows.start(row);
            count += length * (length - 1L) / 2;
        }
        firstEntries = new int[Math.toIntExact(count)];
        secondEntries = new int[firstEntries.length];
        slots = new int[firstEntries.length];
        int next = 0;
        for (int row = 0; row < rows.rows(); row++) {
            for (int one = rows.start(row); one < rows.end(row); one++) {
                for (int other = rows.start(row); other < one; other++) {
                    firstEntries[next] = one;
                    secondEntries[next] = other;
                    slots[next++] = slotOf.applyAsInt(rows.column(one), rows.column(other));
                }
            }
        }
    }

    /** Overwrites {@code gain} with the lower triangle of HᵀWH, and {@code work}, which is as long as H's values. */
    void assemble(double[] values, double[] weights, double[] work, double[] gain) {
        Arrays.fill(gain, 0);
        for (int entry = 0; entry < values.length; entry++) {
            work[entry] = weights[rows.rowOfEntry[entry]] * values[entry];
            gain[squareSlots[entry]] += work[entry] * values[entry];
        }
        for (int product = 0; product < slots.length; product++) {
            gain[slots[product]] += work[firstEntries[product]] * values[secondEntries[product]];
        }
    }

    /** Overwrites {@code result} with h Z hᵀ for each row h of H, from the lower triangle of Z, and {@code work} too. */
    void quadraticForms(double[] values, double[] lower, double[] work, double[] result) {
        Arrays.fill(work, 0);
        for (int product = 0; product < slots.length; product++) {
            work[secondEntries[product]] += lower[slots[product]] * values[firstEntries[product]];
        }
        Arrays.fill(result, 0);
        for (int entry = 0; entry < values.length; entry++) {
            result[rows.rowOfEntry[entry]] +=
                    values[entry] * (2 * work[entry] + lower[squareSlots[entry]] * values[entry]);
        }
        for (int row = 0; row < result.length; row++) {
            result[row] = Vectors.positivePart(result[row]);
        }
    }
}
