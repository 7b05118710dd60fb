package org.gridvigil.internal.sparse;

/** The recurrences as they are written, one column at a time. Not thread-safe. */
final class ScalarKernel implements Kernel {
    private final FactorPattern pattern;
    private final int[] start;
    private final int[] rowOf;
    private final double[] work;
    private final int[] seatOf;
    private final double[][] front;

    ScalarKernel(FactorPattern pattern) {
        this.pattern = pattern;
        start = pattern.columnStart;
        rowOf = pattern.rowOfSlot;
        work = new double[pattern.order.length];
        seatOf = pattern.seating.seatOfSlot;
        front = pattern.seating.newFront();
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
            int seat = seatOf[start[column]];
            double[] own = front[seat];
            double diagonal = 1 / factor[start[column]];
            for (int slot = first; slot < end; slot++) {
                diagonal -= factor[slot] * inverse[slot];
                own[seatOf[slot]] = inverse[slot];
                front[seatOf[slot]][seat] = inverse[slot];
            }
            own[seat] = diagonal;
            inverse[start[column]] = diagonal;
        }
    }

    /** Four sums at once share their loads and do not wait for each other. Past the column's end, its last row repeats. */
    private void invertFourRows(double[] factor, double[] inverse, int a, int first, int end) {
        int b = Math.min(a + 1, end - 1);
        int c = Math.min(a + 2, end - 1);
        int d = Math.min(a + 3, end - 1);
        double[] rowA = front[seatOf[a]];
        double[] rowB = front[seatOf[b]];
        double[] rowC = front[seatOf[c]];
        double[] rowD = front[seatOf[d]];
        double sumA = 0;
        double sumB = 0;
        double sumC = 0;
        double sumD = 0;
        for (int slot = first; slot < end; slot++) {
            int seat = seatOf[slot];
            sumA -= rowA[seat] * factor[slot];
            sumB -= rowB[seat] * factor[slot];
            sumC -= rowC[seat] * factor[slot];
            sumD -= rowD[seat] * factor[slot];
        }
        inverse[a] = sumA;
        inverse[b] = sumB;
        inverse[c] = sumC;
        inverse[d] = sumD;
    }
}
