package org.gridvigil.internal.estimation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.model.AcModel;
import org.gridvigil.internal.model.Angles;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.meter.Quantity;

/**
 * Minimises Σ w (z − h(x))² from a given start. One factor of the gain matrix serves until the weights or the operating
 * point have really changed; the gradient is always exact, so the answer does not depend on that. Not thread-safe.
 */
public final class GaussNewton {
    private static final int MAX_ITERATIONS = 40;
    /** Residual variances come from the factor too, so it must stay this close to the true Jacobian. */
    private static final double JACOBIAN_DRIFT = 0.01;

    /** The noise of a fit alone turns some currents' rows by more than that, which would cost a second factor a frame. */
    private static final double CURRENT_TURN = 0.03;

    /** A current angle's row goes as 1/|I|, which the noise of that size alone stretches by a few percent. */
    private static final double CURRENT_ANGLE_STRETCH = 0.07;

    /** A last step that gains this share of the sum of squares is spread over so many meters that it is linear too. */
    private static final double RELATIVE_TOLERANCE = 2e-4;

    /** Held angles that follow by less than this, in radians, are too close to their old values for a second fit. */
    private static final double MIN_FOLLOWED = 1e-3;

    private static final double LONGEST_ANGLE_STEP = 1;
    private static final double LONGEST_MAGNITUDE_STEP = 0.3;
    private static final double MIN_MAGNITUDE = 1e-3;

    private final MeasurementModel model;
    private final Layout layout;
    private final GainMatrix gain;
    private final HeldStates held;
    private final int[] angleMeters;
    private final double tolerance;
    private final double[] turns;
    private final double[] stretches;
    private final double[] residuals;
    private final double[] gradient;
    private final double[] step;
    private final double[] before;
    private final double[] expected;
    private final double[] expectedAt;
    private long expectedTopology = -1;
    private long factoredTopology = -1;

    /** Makes a solver that stops once a step would lower the sum of squares by less than {@code tolerance}. */
    public GaussNewton(MeasurementModel model, double tolerance) {
        this.model = model;
        this.tolerance = tolerance;
        layout = model.layout();
        gain = layout.newGain();
        held = new HeldStates(model);
        angleMeters = layout.angleMeters();
        turns = IntStream.range(0, layout.meters())
                .mapToDouble(meter -> AcModel.isCurrent(layout.quantity(meter)) ? CURRENT_TURN : JACOBIAN_DRIFT)
                .toArray();
        stretches = IntStream.range(0, layout.meters())
                .mapToDouble(meter ->
                        layout.quantity(meter) == Quantity.CURRENT_ANGLE ? CURRENT_ANGLE_STRETCH : turns[meter])
                .toArray();
        residuals = new double[layout.meters()];
        gradient = new double[layout.states()];
        step = new double[layout.states()];
        before = new double[layout.states()];
        expected = new double[layout.meters()];
        expectedAt = new double[layout.states()];
    }

    public GainMatrix gain() {
        return gain;
    }

    /** Returns the live array z − h(x), for rows without weight too. */
    public double[] residuals() {
        return residuals;
    }

    /**
     * Decides, if the meters or the branches have changed, which states an AC fit must leave where they are. The
     * residuals still come from a linear fit in which those states are free, so a wrong one accuses no meter.
     */
    void holdUnobserved(double[] readings, double[] weights, double[] state) {
        if (layout.kind().isLinear() || (factoredTopology == model.topologyVersion() && gain.hasWeights(weights))) {
            return;
        }
        evaluate(readings, state);
        gain.factor(model.jacobian(), weights);
        factoredTopology = model.topologyVersion();
        held.choose(gain);
    }

    private GainMatrix stepping() {
        return held.any() ? held.gain() : gain;
    }

    /** Moves {@code state} to the minimum, and returns whether it got there. */
    public boolean minimise(double[] readings, double[] weights, double[] state) {
        if (layout.kind().isLinear()) {
            return solveLinear(readings, weights, state);
        }
        if (!held.any()) {
            return descend(readings, weights, state);
        }
        double[] start = state.clone();
        if (!descend(readings, weights, state)
                || (held.follow(start, state) > MIN_FOLLOWED && !descend(readings, weights, state))) {
            return false;
        }
        refreshGain(weights, false);
        gain.project(residuals);
        return true;
    }

    /** One step is exact, but for what the damping holds back of a huge one. */
    private boolean solveLinear(double[] readings, double[] weights, double[] state) {
        refresh(gain, weights, false);
        evaluate(readings, state);
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            layout.pattern().gradient(model.jacobian(), weights, residuals, step);
            gain.solve(step);
            Vectors.addScaled(state, 1, step);
            evaluate(readings, state);
            if (gain.heldBack(step) <= tolerance) {
                return true;
            }
        }
        return false;
    }

    private boolean descend(double[] readings, double[] weights, double[] state) {
        double lastCost = Double.POSITIVE_INFINITY;
        double lastDecrease = Double.POSITIVE_INFINITY;
        boolean slow = false;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            evaluate(readings, state);
            double cost = cost(weights);
            if (!(cost <= lastCost + tolerance)) {
                retreatHalfway(state);
                slow = true;
                continue;
            }
            refresh(stepping(), weights, slow);
            double decrease = solveForStep(weights);
            System.arraycopy(state, 0, before, 0, before.length);
            advance(state);
            if (decrease <= tolerance + RELATIVE_TOLERANCE * Math.min(cost, residuals.length) + 1e-7 * cost) {
                layout.pattern().subtractProduct(model.jacobian(), step, residuals);

                return true;
            }
            slow = decrease > 0.05 * lastDecrease;
            lastCost = cost;
            lastDecrease = decrease;
        }
        evaluate(readings, state);
        return false;
    }

    /** Takes one step from the state last evaluated, and returns the decrease that it promised. */
    double stepOnce(double[] weights, double[] state) {
        refresh(stepping(), weights, true);
        double decrease = solveForStep(weights);
        advance(state);
        return decrease;
    }

    /** Sets the residuals and the model's Jacobian for a state. */
    public void evaluate(double[] readings, double[] state) {
        // A fit starts where the last one ended. Only an AC model's Jacobian may have been changed since, by another
        // fit.
        if (!layout.kind().isLinear()
                || expectedTopology != model.topologyVersion()
                || !Arrays.equals(state, expectedAt)) {
            model.evaluate(state, expected);
            System.arraycopy(state, 0, expectedAt, 0, state.length);
            expectedTopology = model.topologyVersion();
        }
        for (int meter = 0; meter < residuals.length; meter++) {
            residuals[meter] = readings[meter] - expected[meter];
        }
        for (int meter : angleMeters) {
            if (!(model instanceof AcModel ac && ac.isAnchored(meter))) {
                residuals[meter] = Angles.wrap(residuals[meter]);
            }
        }
    }

    /** Makes the factor fit these weights and the state last evaluated. */
    public void refreshGain(double[] weights, boolean regardless) {
        refresh(gain, weights, regardless);
    }

    private void refresh(GainMatrix target, double[] weights, boolean regardless) {
        if (regardless
                || factoredTopology != model.topologyVersion()
                || !target.hasWeights(weights)
                || !(layout.kind().isLinear() || target.hasJacobianNear(model.jacobian(), turns, stretches))) {
            target.factor(model.jacobian(), weights);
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
        stepping().solve(step);
        return Vectors.dot(step, gradient);
    }

    private void advance(double[] state) {
        int buses = layout.buses();
        double excess = 1;
        for (int bus = 0; bus < buses && !layout.kind().isLinear(); bus++) {
            excess = Math.max(excess, Math.abs(step[bus]) / LONGEST_ANGLE_STEP);
            excess = Math.max(excess, Math.abs(step[buses + bus]) / LONGEST_MAGNITUDE_STEP);
        }
        for (int index = 0; index < state.length; index++) {
            step[index] /= excess;
            state[index] += step[index];
        }
        for (int index = buses; index < state.length; index++) {
            state[index] = Math.max(state[index], MIN_MAGNITUDE);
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
        held.archive(archive);
        expectedTopology = -1;
    }
}
