package org.gridvigil.internal.sparse;

/**
 * The recurrences of {@link ScalarKernel} on 2 × 2 blocks, for a pattern in which each bus's angle and magnitude are
 * neighbours. Both columns of a pair then have the same rows below it, so one index serves four entries. The entry of
 * the same row in the second column lies {@link #pairOffset} slots further on. Not thread-safe.
 */
final class PairedKernel implements Kernel {
    private final FactorPattern pattern;
    private final int[] start;
    private final int[] rowOf;

    /** Two columns side by side: a row's entries are at 2·row and 2·row + 1. */
    private final double[] work;

    private final int[] frontIndexOf;
    private final double[][] front;

    PairedKernel(FactorPattern pattern) {
        this.pattern = pattern;
        start = pattern.columnStart;
        rowOf = pattern.rowOfSlot;
        work = new double[2 * pattern.order.length];
        frontIndexOf = pattern.frontalIndex.frontIndexOfSlot;
        front = pattern.frontalIndex.newFront();
    }

    private int pairOffset(int column) {
        return start[column + 1] - start[column] - 1;
    }

    private void scatter(double[] values, int column, int firstSlot) {
        for (int slot = firstSlot, end = start[column + 1], pairOffset = pairOffset(column); slot < end; slot++) {
            work[2 * rowOf[slot]] = values[slot];
            work[2 * rowOf[slot] + 1] = values[slot + pairOffset];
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
            double coupling = work[2 * column + 2] / pivot;
            double secondPivot =
                    Math.max(work[2 * column + 3] - coupling * work[2 * column + 2], 0) + damping[column + 1];
            factor[start[column]] = pivot;
            factor[start[column] + 1] = coupling;
            factor[start[column + 1]] = secondPivot;
            for (int slot = start[column] + 2, end = start[column + 1], pairOffset = pairOffset(column);
                    slot < end;
                    slot++) {
                int at = 2 * rowOf[slot];
                factor[slot] = work[at] / pivot;
                factor[slot + pairOffset] = (work[at + 1] - coupling * work[at]) / secondPivot;
            }
        }
    }

    private void subtractEarlier(double[] factor, int earlier, int first) {
        int pairOffset = pairOffset(earlier);
        double a0 = factor[first] * factor[start[earlier]];
        double a1 = factor[first + pairOffset] * factor[start[earlier + 1]];
        double b0 = factor[first + 1] * factor[start[earlier]];
        double b1 = factor[first + 1 + pairOffset] * factor[start[earlier + 1]];
        for (int slot = first, end = start[earlier + 1]; slot < end; slot += 2) {
            int at = 2 * rowOf[slot];
            double x0 = factor[slot];
            double x1 = factor[slot + pairOffset];
            double y0 = factor[slot + 1];
            double y1 = factor[slot + 1 + pairOffset];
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
            for (int slot = start[column] + 2, end = start[column + 1], pairOffset = pairOffset(column);
                    slot < end;
                    slot += 2) {
                int row = rowOf[slot];
                b[row] -= factor[slot] * one + factor[slot + pairOffset] * two;
                b[row + 1] -= factor[slot + 1] * one + factor[slot + 1 + pairOffset] * two;
            }
        }
        for (int column = b.length - 2; column >= 0; column -= 2) {
            double one = b[column] / factor[start[column]];
            double two = b[column + 1] / factor[start[column + 1]];
            for (int slot = start[column] + 2, end = start[column + 1], pairOffset = pairOffset(column);
                    slot < end;
                    slot += 2) {
                int row = rowOf[slot];
                one -= factor[slot] * b[row] + factor[slot + 1] * b[row + 1];
                two -= factor[slot + pairOffset] * b[row] + factor[slot + 1 + pairOffset] * b[row + 1];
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
            int pairOffset = pairOffset(column);
            for (int slot = first; slot < end; slot += 2) {
                invertBlock(factor, inverse, column, slot);
            }
            int frontIndex = frontIndexOf[start[column]];
            double[] ofFirst = front[frontIndex];
            double[] ofSecond = front[frontIndex + 1];
            double own = 1 / factor[start[column]];
            double shared = 0;
            double second = 1 / factor[start[column + 1]];
            for (int slot = first; slot < end; slot++) {
                own -= factor[slot] * inverse[slot];
                shared -= factor[slot] * inverse[slot + pairOffset];
                second -= factor[slot + pairOffset] * inverse[slot + pairOffset];
                double[] row = front[frontIndexOf[slot]];
                row[frontIndex] = inverse[slot];
                row[frontIndex + 1] = inverse[slot + pairOffset];
                ofFirst[frontIndexOf[slot]] = inverse[slot];
                ofSecond[frontIndexOf[slot]] = inverse[slot + pairOffset];
            }
            double coupling = factor[start[column] + 1];
            shared -= coupling * second;
            own -= coupling * shared;
            inverse[start[column]] = own;
            inverse[start[column] + 1] = shared;
            inverse[start[column + 1]] = second;
            ofFirst[frontIndex] = own;
            ofFirst[frontIndex + 1] = shared;
            ofSecond[frontIndex] = shared;
            ofSecond[frontIndex + 1] = second;
        }
    }

    /** Finds Z in the two rows from slot {@code a} on, for both columns of a pair. */
    private void invertBlock(double[] factor, double[] inverse, int column, int a) {
        int pairOffset = pairOffset(column);
        double[] rowA = front[frontIndexOf[a]];
        double[] rowB = front[frontIndexOf[a] + 1];
        double a0 = 0;
        double a1 = 0;
        double b0 = 0;
        double b1 = 0;
        for (int slot = start[column] + 2, end = start[column + 1]; slot < end; slot += 2) {
            int frontIndex = frontIndexOf[slot];
            double x0 = factor[slot];
            double x1 = factor[slot + pairOffset];
            double y0 = factor[slot + 1];
            double y1 = factor[slot + 1 + pairOffset];
            a0 -= rowA[frontIndex] * x0 + rowA[frontIndex + 1] * y0;
            a1 -= rowA[frontIndex] * x1 + rowA[frontIndex + 1] * y1;
            b0 -= rowB[frontIndex] * x0 + rowB[frontIndex + 1] * y0;
            b1 -= rowB[frontIndex] * x1 + rowB[frontIndex + 1] * y1;
        }
        double coupling = factor[start[column] + 1];
        inverse[a] = a0 - coupling * a1;
        inverse[a + pairOffset] = a1;
        inverse[a + 1] = b0 - coupling * b1;
        inverse[a + 1 + pairOffset] = b1;
    }
}
