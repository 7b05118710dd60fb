package org.gridvigil.internal.sparse;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;

/**
 * The factored gain matrix G = HᵀWH + E of a weighted least-squares fit.
 *
 * <p>E is a slight diagonal damping. It is far too weak to move an observed state, but it keeps G definite whichever
 * meters drop out, and a direction that nothing observes then simply stays where it was. The factorisation is written here
 * because library solvers neither reuse the assembly nor give entries of the inverse. Not thread-safe.
 */
public final class GainMatrix {
    /**
     * The damping of each state, as an inverse variance: a prior with a standard deviation of 10 radians or per unit.
     */
    private static final double DAMPING = 0.01;
    /** This share of each diagonal entry is added, so that the damping exceeds the rounding error of a large pivot. */
    private static final double RELATIVE_DAMPING = 1e-14;

    /** The damping of a held state, as an inverse variance. It is so large that no step moves the state. */
    private static final double HELD_STATE_DAMPING = 1e30;

    /** How often G⁻¹E is applied to find the null space. Each time, observable parts shrink by orders of magnitude. */
    private static final int NULL_SPACE_ITERATIONS = 6;

    final RowPattern rows;
    final double[] jacobian;

    private final FactorPattern pattern;
    private final Kernel kernel;
    private final BitSet held = new BitSet();
    private final double[] weights;
    private final double[] factor;
    private final double[] inverse;
    private final double[] damping;
    private final double[] fitVariances;
    private final double[] work;
    private final double[] stateWork;
    private final double[] entryWork;
    private boolean factored;
    private boolean inverted;
    private long version;

    public GainMatrix(FactorPattern pattern) {
        this.pattern = pattern;
        rows = pattern.rows;
        kernel = pattern.paired ? new PairedKernel(pattern) : new ScalarKernel(pattern);
        jacobian = new double[rows.entries()];
        weights = new double[rows.rows()];
        fitVariances = new double[rows.rows()];
        factor = new double[pattern.rowOfSlot.length];
        inverse = new double[factor.length];
        damping = new double[rows.columns()];
        work = new double[rows.columns()];
        stateWork = new double[rows.columns()];
        entryWork = new double[rows.entries()];
    }

    /** Factors G for these values of H and diagonal of W, and keeps a copy of both. */
    public void factor(double[] newJacobian, double[] newWeights) {
        factor(newJacobian, newWeights, DAMPING);
    }

    /** Factors G with a prior of this precision on every state in place of the damping. Such a factor is not archived. */
    public void factor(double[] newJacobian, double[] newWeights, double prior) {
        System.arraycopy(newJacobian, 0, jacobian, 0, jacobian.length);
        System.arraycopy(newWeights, 0, weights, 0, weights.length);
        pattern.products.assemble(jacobian, weights, entryWork, factor);
        eliminate(prior);
        factored = true;
        inverted = false;
        version++;
    }

    /** Returns a number that changes with each new factor. */
    public long version() {
        return version;
    }

    public boolean hasWeights(double[] candidate) {
        return factored && Arrays.equals(weights, candidate);
    }

    /**
     * Returns whether every row of H that has weight is near the factored one. A row is near if its direction and its
     * length have changed by no more than its entries in {@code maxRotations} (radians) and {@code maxScalings} (a
     * share).
     */
    public boolean hasJacobianNear(double[] candidate, double[] maxRotations, double[] maxScalings) {
        for (int row = 0; row < weights.length; row++) {
            double old = 0;
            double now = 0;
            double product = 0;
            for (int entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
                old += jacobian[entry] * jacobian[entry];
                now += candidate[entry] * candidate[entry];
                product += jacobian[entry] * candidate[entry];
            }
            boolean near = old == 0
                    ? now == 0
                    : Math.abs(product - old) <= maxScalings[row] * old
                            && old * now - product * product <= maxRotations[row] * maxRotations[row] * old * old;
            if (!near && weights[row] != 0) {
                return false;
            }
        }
        return true;
    }

    private void eliminate(double prior) {
        for (int column = 0; column < work.length; column++) {
            work[column] = prior + RELATIVE_DAMPING * factor[pattern.columnStart[column]];
            damping[pattern.order[column]] = work[column];
        }
        for (int state = held.nextSetBit(0); state >= 0; state = held.nextSetBit(state + 1)) {
            work[pattern.position[state]] = HELD_STATE_DAMPING;
        }
        kernel.eliminate(factor, work);
    }

    /** Overwrites b with G⁻¹b. */
    public void solve(double[] b) {
        for (int column = 0; column < work.length; column++) {
            work[column] = b[pattern.order[column]];
        }
        kernel.solve(factor, work);
        for (int column = 0; column < work.length; column++) {
            b[pattern.order[column]] = work[column];
        }
    }

    /** Overwrites e with its least-squares residual, e − H G⁻¹HᵀW e. */
    public void project(double[] deviations) {
        rows.gradient(jacobian, weights, deviations, stateWork);
        solve(stateWork);
        rows.subtractProduct(jacobian, stateWork, deviations);
    }

    /** Returns the residuals that an error of this size in one row alone leaves. */
    public double[] residualsOf(int row, double error) {
        double[] residuals = new double[weights.length];
        residuals[row] = error;
        Arrays.fill(stateWork, 0);
        rows.addRow(jacobian, row, weights[row] * error, stateWork);
        solve(stateWork);
        rows.subtractProduct(jacobian, stateWork, residuals);
        return residuals;
    }

    /** Returns ΔᵀEΔ, a bound on the χ² that the damping has left unfitted in a step Δ. */
    public double dampingCost(double[] step) {
        double sum = 0;
        for (int state = 0; state < step.length; state++) {
            sum += damping[state] * step[state] * step[state];
        }
        return sum;
    }

    /** Returns the sum of a factored row's squared entries in the first {@code firstColumns} columns. */
    public double squaredLength(int row, int firstColumns) {
        return rows.squaredLength(jacobian, row, firstColumns);
    }

    /** Makes the next fit factor anew, whatever was factored before. */
    public void discard() {
        factored = false;
    }

    public double weight(int row) {
        return weights[row];
    }

    /** Returns hG⁻¹hᵀ, the variance of the fitted value of a row, whether or not the row has weight. */
    public double fitVariance(int row) {
        return fitVariances()[row];
    }

    /** Returns the live array of the variances of all fitted values. */
    public double[] fitVariances() {
        if (!inverted) {
            kernel.invert(factor, inverse);
            pattern.products.quadraticForms(jacobian, inverse, entryWork, fitVariances);
            inverted = true;
        }
        return fitVariances;
    }

    /** Overwrites {@code variances} with hG⁻¹hᵀ for each row h of another matrix that has the pattern of H. */
    public void variancesOf(double[] otherRows, double[] variances) {
        fitVariances();
        pattern.products.quadraticForms(otherRows, inverse, entryWork, variances);
    }

    /** Returns whether it has a factor that may be used. */
    public boolean isFactored() {
        return factored;
    }

    /** Returns a state's own entry of G⁻¹. */
    public double stateVariance(int state) {
        fitVariances();
        return inverse[pattern.columnStart[pattern.position[state]]];
    }

    public double largestStateVariance(IntPredicate ignored) {
        return IntStream.range(0, work.length)
                .filter(ignored.negate())
                .mapToDouble(this::stateVariance)
                .max()
                .orElse(0);
    }

    public BitSet statesWithPivotBelow(double limit) {
        BitSet states = new BitSet();
        IntStream.range(0, work.length)
                .filter(column -> factor[pattern.columnStart[column]] < limit)
                .forEach(column -> states.set(pattern.order[column]));
        return states;
    }

    /** Returns the live set of states that later factors keep from moving. */
    public BitSet held() {
        return held;
    }

    /** Returns 1 − leverage: the share of a row's error that shows in its residual. It is 0 for a critical meter. */
    public double redundancy(int row) {
        return Math.max(0, 1 - weights[row] * fitVariance(row));
    }

    /**
     * Returns a change of state that the weighted rows cannot see, of about 1 where it is not 0. G⁻¹E keeps the null
     * space of H and shrinks all else by orders of magnitude, so a few applications to a random vector leave only that.
     */
    public double[] nullSpaceVector() {
        double[] probe = new SplittableRandom(1).doubles(work.length, 1, 2).toArray();
        for (int round = 0; round < NULL_SPACE_ITERATIONS; round++) {
            for (int state = 0; state < probe.length; state++) {
                probe[state] *= damping[state];
            }
            solve(probe);
        }
        return probe;
    }

    /** Saves the inputs of the factor, because a reused factor affects the last digits of later fits. */
    public void archive(Archive archive) {
        archive.keep(held);
        factored = archive.keep(factored);
        if (factored) {
            archive.keep(jacobian);
            archive.keep(weights);
            if (archive.isRestoring()) {
                factor(jacobian, weights);
            }
        }
    }
}
