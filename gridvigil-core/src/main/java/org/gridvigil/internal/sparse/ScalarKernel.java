package org.gridvigil.internal.sparse;

import java.util.Arrays;

/** The recurrences as they are written, one column at a time. Not thread-safe. */
final class ScalarKernel implements Kernel {
    private final FactorPattern pattern;
    private final int[] start;
    private final int[] rowOf;
    private final double[] work;
    private final double[] sums;

    ScalarKernel(FactorPattern pattern) {
        this.pattern = pattern;
        start = pattern.columnStart;
        rowOf = pattern.rowOfSlot;
        work = new double[pattern.order.length];
        sums = new double[work.length];
    }

    // Left-looking: d_j L(j:, j) = G(j:, j) − Σ_{k<j} L(j:, k) d_k L(j, k)
    @Override
    public void eliminate(double[] factor, double[] damping) {
        for (int column = 0; column < work.length; column++) {
            for (int slot = start[column]; slot < start[column + 1]; slot++) {
                work[rowOf[slot]] = factor[slot];
            }
            for (int entry = pattern.rowStart[column]; entry < pattern.rowStart[column + 1]; entry++) {
                int earlier = pattern.rowColumn[entry];
                int first = pattern.rowSlot[entry];
                double scale = factor[first] * factor[start[earlier]];
                for (int slot = first, end = start[earlier + 1]; slot < end; slot++) {
                    work[rowOf[slot]] -= factor[slot] * scale;
                }
            }
            double pivot = Math.max(work[column], 0) + damping[column];
            factor[start[column]] = pivot;
            for (int slot = start[column] + 1; slot < start[column + 1]; slot++) {
                factor[slot] = work[rowOf[slot]] / pivot;
            }
        }
    }

    @Override
    public void solve(double[] factor, double[] b) {
        for (int column = 0; column < b.length; column++) {
            double value = b[column];
            for (int slot = start[column] + 1, end = start[column + 1]; slot < end; slot++) {
                b[rowOf[slot]] -= factor[slot] * value;
            }
        }
        for (int column = b.length - 1; column >= 0; column--) {
            double value = b[column] / factor[start[column]];
            for (int slot = start[column] + 1, end = start[column + 1]; slot < end; slot++) {
                value -= factor[slot] * b[rowOf[slot]];
            }
            b[column] = value;
        }
    }

    // Takahashi's recurrence for Z = G⁻¹, which never leaves L's pattern:
    //   Z(i, j) = δ_ij / d_j − Σ_{k>j} Z(i, k) L(k, j)
    @Override
    public void invert(double[] factor, double[] inverse) {
        double[] lower = work;
        Arrays.fill(lower, 0);
        for (int column = lower.length - 1; column >= 0; column--) {
            int first = start[column] + 1;
            int end = start[column + 1];
            for (int slot = first; slot < end; slot++) {
                lower[rowOf[slot]] = factor[slot];
                sums[rowOf[slot]] = 0;
            }
            for (int slot = first; slot < end; slot++) {
                int later = rowOf[slot];
                double entry = factor[slot];
                double own = inverse[start[later]] * entry;
                for (int below = start[later] + 1, last = start[later + 1]; below < last; below++) {
                    sums[rowOf[below]] += inverse[below] * entry;
                    own += inverse[below] * lower[rowOf[below]];
                }
                sums[later] += own;
            }
            double diagonal = 1 / factor[start[column]];
            for (int slot = first; slot < end; slot++) {
                inverse[slot] = -sums[rowOf[slot]];
                diagonal -= factor[slot] * inverse[slot];
                lower[rowOf[slot]] = 0;
            }
            inverse[start[column]] = diagonal;
        }
    }
}
