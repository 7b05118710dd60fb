package org.gridvigil.internal.estimation;

import org.gridvigil.internal.sparse.Vectors;

import org.gridvigil.detect.Archive;
import org.gridvigil.internal.model.AcModel;
import org.gridvigil.internal.model.Angles;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.Gain;

/**
 * Minimises Σ w (z − h(x))² from a given start. One factor of the gain matrix serves until the weights or the operating
 * point have really changed; the gradient is always exact, so the answer does not depend on that. Not thread-safe.
 */
public final class GaussNewton {
    private static final int MOST_ITERATIONS = 40;
    /** Residual variances come from the factor too, so it must stay this close to the true Jacobian. */
    private static final double JACOBIAN_DRIFT = 0.01;

    private static final double LONGEST_ANGLE_STEP = 1;
    private static final double LONGEST_MAGNITUDE_STEP = 0.3;
    private static final double LEAST_MAGNITUDE = 1e-3;

    private final MeasurementModel model;
    private final Layout layout;
    private final Gain gain;
    private final int[] angleMeters;
    private final double tolerance;
    private final double[] residuals;
    private final double[] gradient;
    private final double[] step;
    private final double[] before;
    private long factoredTopology = -1;

    /** Makes a solver that stops once a step would lower the sum of squares by less than {@code tolerance}. */
    public GaussNewton(MeasurementModel model, double tolerance) {
        this.model = model;
        this.tolerance = tolerance;
        layout = model.layout();
        gain = layout.newGain();
        angleMeters = layout.angleMeters();
        residuals = new double[layout.meters()];
        gradient = new double[layout.states()];
        step = new double[layout.states()];
        before = new double[layout.states()];
    }

    public Gain gain() {
        return gain;
    }

    /** Returns the live array z − h(x), for rows without weight too. */
    public double[] residuals() {
        return residuals;
    }

    /** Moves {@code state} to the minimum, and returns whether it got there. */
    public boolean minimise(double[] readings, double[] weights, double[] state) {
        double lastCost = Double.POSITIVE_INFINITY;
        double lastDecrease = Double.POSITIVE_INFINITY;
        boolean slow = false;
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            evaluate(readings, state);
            double cost = layout.kind().isLinear() ? 0 : cost(weights);
            if (!(cost <= lastCost + tolerance)) {
                retreatHalfway(state);
                slow = true;
                continue;
            }
            refreshGain(weights, slow);
            double decrease = solveForStep(weights);
            double unfitted = layout.kind().isLinear() ? gain.heldBack(step) : decrease;
            System.arraycopy(state, 0, before, 0, before.length);
            advance(state);
            if (unfitted <= tolerance + 1e-7 * cost) {
                layout.pattern().subtractProduct(model.jacobian(), step, residuals);
                return true;
            }
            slow = !layout.kind().isLinear() && decrease > 0.05 * lastDecrease;
            lastCost = cost;
            lastDecrease = decrease;
        }
        evaluate(readings, state);
        return false;
    }

    /** Takes one step from the state last evaluated, and returns the decrease that it promised. */
    double stepOnce(double[] weights, double[] state) {
        refreshGain(weights, true);
        double decrease = solveForStep(weights);
        advance(state);
        return decrease;
    }

    /** Sets the residuals and the model's Jacobian for a state. */
    public void evaluate(double[] readings, double[] state) {
        model.evaluate(state, residuals);
        for (int meter = 0; meter < residuals.length; meter++) {
            residuals[meter] = readings[meter] - residuals[meter];
        }
        for (int meter : angleMeters) {
            if (!(model instanceof AcModel ac && ac.isAnchored(meter))) {
                residuals[meter] = Angles.wrap(residuals[meter]);
            }
        }
    }

    /** Makes the factor fit these weights and the state last evaluated. */
    public void refreshGain(double[] weights, boolean regardless) {
        if (regardless
                || factoredTopology != model.topologyVersion()
                || !gain.hasWeights(weights)
                || !(layout.kind().isLinear() || gain.hasJacobianNear(model.jacobian(), JACOBIAN_DRIFT))) {
            gain.factor(model.jacobian(), weights);
            factoredTopology = model.topologyVersion();
        }
    }

    /** Returns Σ w r² for the present residuals. */
    public double cost(double[] weights) {
        double sum = 0;
        for (int meter = 0; meter < residuals.length; meter++) {
            if (weights[meter] != 0) {
                sum += weights[meter] * residuals[meter] * residuals[meter];
            }
        }
        return sum;
    }

    // G Δ = HᵀW r, which lowers the sum of squares by about Δ · HᵀW r
    private double solveForStep(double[] weights) {
        layout.pattern().gradient(model.jacobian(), weights, residuals, gradient);
        System.arraycopy(gradient, 0, step, 0, step.length);
        gain.solve(step);
        return Vectors.dot(step, gradient);
    }

    private void advance(double[] state) {
        int buses = layout.buses();
        double excess = 1;
        if (!layout.kind().isLinear()) {
            for (int bus = 0; bus < buses; bus++) {
                excess = Math.max(excess, Math.abs(step[bus]) / LONGEST_ANGLE_STEP);
                excess = Math.max(excess, Math.abs(step[buses + bus]) / LONGEST_MAGNITUDE_STEP);
            }
        }
        for (int index = 0; index < state.length; index++) {
            step[index] /= excess;
            state[index] += step[index];
        }
        for (int index = buses; index < state.length; index++) {
            state[index] = Math.max(state[index], LEAST_MAGNITUDE);
        }
    }

    private void retreatHalfway(double[] state) {
        for (int index = 0; index < state.length; index++) {
            state[index] = (state[index] + before[index]) / 2;
        }
    }

    public void archive(Archive archive) {
        gain.archive(archive);
        factoredTopology = archive.keep(factoredTopology);
    }
}
