package org.gridvigil.internal.sparse;

/**
 * The recurrences of {@link ScalarKernel} on 2 × 2 blocks, for a pattern in which each bus's angle and magnitude are
 * neighbours. Both columns of a pair then have the same rows below it, so one index serves four entries. An entry's
 * twin in the second column lies {@link #twin} slots further on. Not thread-safe.
 */
final class PairedKernel implements Kernel {
    private final FactorPattern pattern;
    private final int[] start;
    private final int[] rowOf;

    /** Two columns side by side: a row's entries are at 2·row and 2·row + 1. */
    private final double[] work;

    private final int[] seatOf;
    private final double[][] front;

    PairedKernel(FactorPattern pattern) {
        this.pattern = pattern;
        start = pattern.columnStart;
        rowOf = pattern.rowOfSlot;
        work = new double[2 * pattern.order.length];
        seatOf = pattern.seating.seatOfSlot;
        front = pattern.seating.newFront();
    }

    private int twin(int column) {
        return start[column + 1] - start[column] - 1;
    }

    private void scatter(double[] values, int column, int firstSlot) {
        for (int slot = firstSlot, end = start[column + 1], twin = twin(column); slot < end; slot++) {
            work[2 * rowOf[slot]] = values[slot];
            work[2 * rowOf[slot] + 1] = values[slot + twin];
        }
    }

    @Override
    public void eliminate(double[] factor, double[] damping) {
        for (int column = 0; column < damping.length; column += 2) {
            scatter(factor, column, start[column]);
            for (int entry = pattern.rowStart[column]; entry < pattern.rowStart[column + 1]; entry += 2) {
                subtractEarlier(factor, pattern.rowColumn[entry], pattern.rowSlot[entry]);
            }
            double pivot = Math.max(work[2 * column], 0) + damping[column];
            double link = work[2 * column + 2] / pivot;
            double secondPivot = Math.max(work[2 * column + 3] - link * work[2 * column + 2], 0) + damping[column + 1];
            factor[start[column]] = pivot;
            factor[start[column] + 1] = link;
            factor[start[column + 1]] = secondPivot;
            for (int slot = start[column] + 2, end = start[column + 1], twin = twin(column); slot < end; slot++) {
                int at = 2 * rowOf[slot];
                factor[slot] = work[at] / pivot;
                factor[slot + twin] = (work[at + 1] - link * work[at]) / secondPivot;
            }
        }
    }

    private void subtractEarlier(double[] factor, int earlier, int first) {
        int twin = twin(earlier);
        double a0 = factor[first] * factor[start[earlier]];
        double a1 = factor[first + twin] * factor[start[earlier + 1]];
        double b0 = factor[first + 1] * factor[start[earlier]];
        double b1 = factor[first + 1 + twin] * factor[start[earlier + 1]];
        for (int slot = first, end = start[earlier + 1]; slot < end; slot += 2) {
            int at = 2 * rowOf[slot];
            double x0 = factor[slot];
            double x1 = factor[slot + twin];
            double y0 = factor[slot + 1];
            double y1 = factor[slot + 1 + twin];
            work[at] -= x0 * a0 + x1 * a1;
            work[at + 1] -= x0 * b0 + x1 * b1;
            work[at + 2] -= y0 * a0 + y1 * a1;
            work[at + 3] -= y0 * b0 + y1 * b1;
        }
    }

    @Override
    public void solve(double[] factor, double[] b) {
        for (int column = 0; column < b.length; column += 2) {
            double one = b[column];
            double two = b[column + 1] - factor[start[column] + 1] * one;
            b[column + 1] = two;
            for (int slot = start[column] + 2, end = start[column + 1], twin = twin(column); slot < end; slot += 2) {
                int row = rowOf[slot];
                b[row] -= factor[slot] * one + factor[slot + twin] * two;
                b[row + 1] -= factor[slot + 1] * one + factor[slot + 1 + twin] * two;
            }
        }
        for (int column = b.length - 2; column >= 0; column -= 2) {
            double one = b[column] / factor[start[column]];
            double two = b[column + 1] / factor[start[column + 1]];
            for (int slot = start[column] + 2, end = start[column + 1], twin = twin(column); slot < end; slot += 2) {
                int row = rowOf[slot];
                one -= factor[slot] * b[row] + factor[slot + 1] * b[row + 1];
                two -= factor[slot + twin] * b[row] + factor[slot + 1 + twin] * b[row + 1];
            }
            b[column] = one - factor[start[column] + 1] * two;
            b[column + 1] = two;
        }
    }

    @Override
    public void invert(double[] factor, double[] inverse) {
        for (int column = start.length - 3; column >= 0; column -= 2) {
            int first = start[column] + 2;
            int end = start[column + 1];
            int twin = twin(column);
            for (int slot = first; slot < end; slot += 2) {
                invertBlock(factor, inverse, column, slot);
            }
            int seat = seatOf[start[column]];
            double[] ofFirst = front[seat];
            double[] ofSecond = front[seat + 1];
            double own = 1 / factor[start[column]];
            double shared = 0;
            double second = 1 / factor[start[column + 1]];
            for (int slot = first; slot < end; slot++) {
                own -= factor[slot] * inverse[slot];
                shared -= factor[slot] * inverse[slot + twin];
                second -= factor[slot + twin] * inverse[slot + twin];
                double[] row = front[seatOf[slot]];
                row[seat] = inverse[slot];
                row[seat + 1] = inverse[slot + twin];
                ofFirst[seatOf[slot]] = inverse[slot];
                ofSecond[seatOf[slot]] = inverse[slot + twin];
            }
            double link = factor[start[column] + 1];
            shared -= link * second;
            own -= link * shared;
            inverse[start[column]] = own;
            inverse[start[column] + 1] = shared;
            inverse[start[column + 1]] = second;
            ofFirst[seat] = own;
            ofFirst[seat + 1] = shared;
            ofSecond[seat] = shared;
            ofSecond[seat + 1] = second;
        }
    }

    /** Finds Z in the two rows from slot {@code a} on, for both columns of a pair. */
    private void invertBlock(double[] factor, double[] inverse, int column, int a) {
        int twin = twin(column);
        double[] rowA = front[seatOf[a]];
        double[] rowB = front[seatOf[a] + 1];
        double a0 = 0;
        double a1 = 0;
        double b0 = 0;
        double b1 = 0;
        for (int slot = start[column] + 2, end = start[column + 1]; slot < end; slot += 2) {
            int seat = seatOf[slot];
            double x0 = factor[slot];
            double x1 = factor[slot + twin];
            double y0 = factor[slot + 1];
            double y1 = factor[slot + 1 + twin];
            a0 -= rowA[seat] * x0 + rowA[seat + 1] * y0;
            a1 -= rowA[seat] * x1 + rowA[seat + 1] * y1;
            b0 -= rowB[seat] * x0 + rowB[seat + 1] * y0;
            b1 -= rowB[seat] * x1 + rowB[seat + 1] * y1;
        }
        double link = factor[start[column] + 1];
        inverse[a] = a0 - link * a1;
        inverse[a + twin] = a1;
        inverse[a + 1] = b0 - link * b1;
        inverse[a + 1 + twin] = b1;
    }
}
