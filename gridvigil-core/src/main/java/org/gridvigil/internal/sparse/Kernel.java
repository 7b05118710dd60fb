package org.gridvigil.internal.sparse;

/** The arithmetic of G = LDLᵀ on one pattern. Values lie in the pattern's slots, with D in the diagonal ones. */
sealed interface Kernel permits ScalarKernel, PairedKernel {
    /** Overwrites G with its factor, after adding {@code damping}, by position, to its diagonal. */
    void eliminate(double[] values, double[] damping);

    /** Overwrites b, by position, with G⁻¹b. */
    void solve(double[] factor, double[] b);

    /** Overwrites {@code inverse} with the entries of G⁻¹ that lie on the pattern. */
    void invert(double[] factor, double[] inverse);
}
