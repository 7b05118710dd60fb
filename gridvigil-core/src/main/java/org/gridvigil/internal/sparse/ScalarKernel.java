package org.gridvigil.internal.sparse;

/** Factors, solves and inverts one column at a time. Not thread-safe. */
final class ScalarKernel implements Kernel {
    private final FactorPattern pattern;
    private final int[] start;
    private final int[] rowOf;
    private final double[] work;
    private final int[] frontIndexOf;
    private final double[][] front;

    ScalarKernel(FactorPattern pattern) {
        this.pattern = pattern;
        start = pattern.columnStart;
        rowOf = pattern.rowOfSlot;
        work = new double[pattern.order.length];
        frontIndexOf = pattern.frontalIndex.frontIndexOfSlot;
        front = pattern.frontalIndex.newFront();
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
        for (int column = work.length - 1; column >= 0; column--) {
            int first = start[column] + 1;
            int end = start[column + 1];
            for (int slot = first; slot < end; slot += 4) {
                invertFourRows(factor, inverse, slot, first, end);
            }
            int frontIndex = frontIndexOf[start[column]];
            double[] own = front[frontIndex];
            double diagonal = 1 / factor[start[column]];
            for (int slot = first; slot < end; slot++) {
                diagonal -= factor[slot] * inverse[slot];
                own[frontIndexOf[slot]] = inverse[slot];
                front[frontIndexOf[slot]][frontIndex] = inverse[slot];
            }
            own[frontIndex] = diagonal;
            inverse[start[column]] = diagonal;
        }
    }

    /**
     * Computes four rows together, so that they share memory loads and the processor can overlap their sums. If fewer
     * than four remain, the column's last row is repeated.
     */
    private void invertFourRows(double[] factor, double[] inverse, int a, int first, int end) {
        int b = Math.min(a + 1, end - 1);
        int c = Math.min(a + 2, end - 1);
        int d = Math.min(a + 3, end - 1);
        double[] rowA = front[frontIndexOf[a]];
        double[] rowB = front[frontIndexOf[b]];
        double[] rowC = front[frontIndexOf[c]];
        double[] rowD = front[frontIndexOf[d]];
        double sumA = 0;
        double sumB = 0;
        double sumC = 0;
        double sumD = 0;
        for (int slot = first; slot < end; slot++) {
            int frontIndex = frontIndexOf[slot];
            sumA -= rowA[frontIndex] * factor[slot];
            sumB -= rowB[frontIndex] * factor[slot];
            sumC -= rowC[frontIndex] * factor[slot];
            sumD -= rowD[frontIndex] * factor[slot];
        }
        inverse[a] = sumA;
        inverse[b] = sumB;
        inverse[c] = sumC;
        inverse[d] = sumD;
    }
}
