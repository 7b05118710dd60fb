package org.gridvigil.internal.sparse;

import java.util.Arrays;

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

    private final double[] sums;

    PairedKernel(FactorPattern pattern) {
        this.pattern = pattern;
        start = pattern.columnStart;
        rowOf = pattern.rowOfSlot;
        work = new double[2 * pattern.order.length];
        sums = new double[work.length];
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
        Arrays.fill(work, 0);
        for (int column = work.length / 2 - 2; column >= 0; column -= 2) {
            int first = start[column] + 2;
            int end = start[column + 1];
            int twin = twin(column);
            scatter(factor, column, first);
            for (int slot = first; slot < end; slot++) {
                sums[2 * rowOf[slot]] = 0;
                sums[2 * rowOf[slot] + 1] = 0;
            }
            for (int slot = first; slot < end; slot += 2) {
                addLater(inverse, rowOf[slot]);
            }
            double link = factor[start[column] + 1];
            double own = 1 / factor[start[column]];
            double shared = 0;
            double second = 1 / factor[start[column + 1]];
            for (int slot = first; slot < end; slot++) {
                int at = 2 * rowOf[slot];
                inverse[slot + twin] = -sums[at + 1];
                inverse[slot] = link * sums[at + 1] - sums[at];
                own -= factor[slot] * inverse[slot];
                shared += factor[slot] * sums[at + 1];
                second += factor[slot + twin] * sums[at + 1];
                work[at] = 0;
                work[at + 1] = 0;
            }
            inverse[start[column + 1]] = second;
            inverse[start[column] + 1] = shared - link * second;
            inverse[start[column]] = own - link * inverse[start[column] + 1];
        }
    }

    /** Adds a later pair's part of Z(below, below) L(below, pair) to the sums, using Z's symmetry. */
    private void addLater(double[] inverse, int later) {
        int twin = twin(later);
        int own = 2 * later;
        double a0 = work[own];
        double a1 = work[own + 1];
        double b0 = work[own + 2];
        double b1 = work[own + 3];
        double shared = inverse[start[later] + 1];
        double sumA0 = inverse[start[later]] * a0 + shared * b0;
        double sumA1 = inverse[start[later]] * a1 + shared * b1;
        double sumB0 = shared * a0 + inverse[start[later + 1]] * b0;
        double sumB1 = shared * a1 + inverse[start[later + 1]] * b1;
        for (int slot = start[later] + 2, end = start[later + 1]; slot < end; slot += 2) {
            int at = 2 * rowOf[slot];
            double xa = inverse[slot];
            double xb = inverse[slot + twin];
            double ya = inverse[slot + 1];
            double yb = inverse[slot + 1 + twin];
            sums[at] += xa * a0 + xb * b0;
            sums[at + 1] += xa * a1 + xb * b1;
            sums[at + 2] += ya * a0 + yb * b0;
            sums[at + 3] += ya * a1 + yb * b1;
            sumA0 += xa * work[at] + ya * work[at + 2];
            sumA1 += xa * work[at + 1] + ya * work[at + 3];
            sumB0 += xb * work[at] + yb * work[at + 2];
            sumB1 += xb * work[at + 1] + yb * work[at + 3];
        }
        sums[own] += sumA0;
        sums[own + 1] += sumA1;
        sums[own + 2] += sumB0;
        sums[own + 3] += sumB1;
    }
}
