package org.gridvigil.internal.sparse;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Gives each column of L a seat in a small dense matrix, the front. Inverting goes from the last column to the first,
 * and a column keeps its seat for as long as one that is still to come has an entry in its row. The inverse's entries
 * that a column needs are then all in the front, where they need no search. Immutable.
 */
final class FrontalIndex {
    /** The seat of each slot's row. A column's own is that of its diagonal. */
    final int[] seatOfSlot;

    private final int seats;

    /** Seats {@code together} neighbouring columns side by side, which must have the same rows below them. */
    FrontalIndex(int[] columnStart, int[] rowOfSlot, int together) {
        int size = columnStart.length - 1;
        int[] lastUser = new int[size];
        for (int column = size - 1; column >= 0; column--) {
            for (int slot = columnStart[column]; slot < columnStart[column + 1]; slot++) {
                lastUser[rowOfSlot[slot]] = column;
            }
        }
        int[] seatOfRow = new int[size];
        Deque<Integer> vacant = new ArrayDeque<>();
        int taken = 0;
        for (int column = size - together; column >= 0; column -= together) {
            if (vacant.isEmpty()) {
                vacant.push(taken);
                taken += together;
            }
            int seat = vacant.pop();
            for (int part = 0; part < together; part++) {
                seatOfRow[column + part] = seat + part;
            }
            for (int slot = columnStart[column]; slot < columnStart[column + 1]; slot += together) {
                if (lastUser[rowOfSlot[slot]] == column) {
                    vacant.push(seatOfRow[rowOfSlot[slot]]);
                }
            }
        }
        seats = taken;
        seatOfSlot = Arrays.stream(rowOfSlot).map(row -> seatOfRow[row]).toArray();
    }

    double[][] newFront() {
        return new double[seats][seats];
    }
}
