package org.gridvigil.internal.sparse;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Gives each column of L an index in a small dense matrix, the frontal matrix or front. Inversion goes from the last
 * column to the first. A column keeps its index as long as a column that is still to come has an entry in its row. All
 * entries of the inverse that a column needs are then in the front, and no search is needed. Immutable.
 */
final class FrontalIndex {
    /** The index in the front of each slot's row. A column's own index is that of its diagonal slot. */
    final int[] frontIndexOfSlot;

    private final int frontSize;

    /**
     * Gives consecutive indices to each {@code blockSize} neighbouring columns, which must have the same rows below
     * them.
     */
    FrontalIndex(int[] columnStart, int[] rowOfSlot, int blockSize) {
        int size = columnStart.length - 1;
        int[] lastUser = new int[size];
        for (int column = size - 1; column >= 0; column--) {
            for (int slot = columnStart[column]; slot < columnStart[column + 1]; slot++) {
                lastUser[rowOfSlot[slot]] = column;
            }
        }
        int[] frontIndexOfRow = new int[size];
        Deque<Integer> free = new ArrayDeque<>();
        int taken = 0;
        for (int column = size - blockSize; column >= 0; column -= blockSize) {
            if (free.isEmpty()) {
                free.push(taken);
                taken += blockSize;
            }
            int frontIndex = free.pop();
            for (int part = 0; part < blockSize; part++) {
                frontIndexOfRow[column + part] = frontIndex + part;
            }
            for (int slot = columnStart[column]; slot < columnStart[column + 1]; slot += blockSize) {
                if (lastUser[rowOfSlot[slot]] == column) {
                    free.push(frontIndexOfRow[rowOfSlot[slot]]);
                }
            }
        }
        frontSize = taken;
        frontIndexOfSlot =
                Arrays.stream(rowOfSlot).map(row -> frontIndexOfRow[row]).toArray();
    }

    double[][] newFront() {
        return new double[frontSize][frontSize];
    }
}
