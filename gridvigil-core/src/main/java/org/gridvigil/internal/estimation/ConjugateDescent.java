package org.gridvigil.internal.estimation;

import java.util.Arrays;
import org.gridvigil.internal.sparse.Vectors;

/**
 * Minimises the same sum of squares as {@link GaussNewton}, where the equations curve too much for its full steps. Those
 * then zigzag across a valley. Here each direction is conjugate to the one before (Polak-Ribière), with the gain matrix
 * as the preconditioner, and a line search sets the length of each step.
 */
final class ConjugateDescent {
    /** Iterations. Only a few meters curve strongly at one time, and each adds about one. */
    private static final int MAX_ITERATIONS = 60;

    /** Tries in one line search. Each at least halves the step, so the last is under a thousandth of the first. */
    private static final int MAX_TRIES = 10;

    /** The longest step, in Gauss-Newton steps. A parabola says little of what lies further out. */
    private static final double MAX_LENGTH = 4;

    /** The smallest share of a failed step that is tried next. Where the sum rises steeply, a parabola stops far too soon. */
    private static final double MIN_SHRINK = 0.1;

    /** What the descent needs from the solver. */
    interface Problem {
        /** Evaluates a state, and returns its sum of squares. */
        double cost(double[] state);

        /** Overwrites g with HᵀWr and s with G⁻¹g, at the state last evaluated. */
        void linearise(double[] gradient, double[] step);

        /** Moves a state by a step, and shortens the step in place if it is too long. */
        void advance(double[] state, double[] step);
    }

    private final Problem problem;
    private final double[] state;

    /** The descent overwrites {@code state}. */
    ConjugateDescent(Problem problem, double[] state) {
        this.problem = problem;
        this.state = state;
    }

    /** Returns whether it reached a state, the last evaluated, from which no step gains more than the tolerance. */
    boolean minimise(double tolerance) {
        double[] gradient = new double[state.length];
        double[] step = new double[state.length];
        double[] lastStep = new double[state.length];
        double[] direction = new double[state.length];
        double lastDecrease = Double.POSITIVE_INFINITY;
        double cost = problem.cost(state);
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            problem.linearise(gradient, step);
            double decrease = Vectors.dot(gradient, step);
            if (decrease <= tolerance) {
                return true;
            }
            // β = g·(s − s_last) / g_last·s_last
            double conjugate = Math.max(0, (decrease - Vectors.dot(gradient, lastStep)) / lastDecrease);
            double beta = decrease + conjugate * Vectors.dot(gradient, direction) > 0 ? conjugate : 0;
            Arrays.setAll(direction, index -> step[index] + beta * direction[index]);
            double lower = searchLine(direction, gradient, cost);
            boolean stalled = !(cost - lower > tolerance / MAX_ITERATIONS);
            if (stalled && beta == 0) {
                // The sum has a corner where a current is zero, and its gradient need not vanish at a minimum there.
                return Double.isFinite(lower);
            }
            cost = lower;
            System.arraycopy(step, 0, lastStep, 0, step.length);
            lastDecrease = stalled ? Double.POSITIVE_INFINITY : decrease;
        }
        return false;
    }

    /** Moves the state along a direction if that lowers the cost, evaluates it, and returns its cost. */
    private double searchLine(double[] direction, double[] gradient, double cost) {
        double[] start = state.clone();
        double[] best = start;
        double lowest = cost;
        double length = 1;
        for (int attempt = 0; attempt < MAX_TRIES && (attempt < 2 || lowest == cost); attempt++) {
            double[] trial = start.clone();
            double[] move = new double[trial.length];
            Vectors.addScaled(move, length, direction);
            problem.advance(trial, move);
            double tried = problem.cost(trial);
            if (tried < lowest) {
                best = trial;
                lowest = tried;
            }
            // Along the move, f(t) = f(0) − 2 t g·Δ + c t², which is least at t = g·Δ / c.
            double slope = Vectors.dot(gradient, move);
            double curvature = tried - cost + 2 * slope;
            double share = curvature > 0 ? slope / curvature : tried < cost ? MAX_LENGTH : MIN_SHRINK;
            length = slope / Vectors.dot(gradient, direction) * Math.max(MIN_SHRINK, Math.min(MAX_LENGTH, share));
        }
        System.arraycopy(best, 0, state, 0, state.length);
        return problem.cost(state);
    }
}
