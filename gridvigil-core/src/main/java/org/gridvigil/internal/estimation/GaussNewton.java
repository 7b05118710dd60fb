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
 * Minimises Σ w (z − h(x))² from a given start. The factor of the gain matrix is reused until the weights or the
 * Jacobian have changed noticeably. The gradient is always exact, so reuse does not change the solution. Not
 * thread-safe.
 */
public final class GaussNewton {
    /** A fit that needs more iterations than this has not converged. The limit bounds the time for one frame. */
    private static final int MAX_ITERATIONS = 40;
    /**
     * The gain matrix is factored again when a row of the Jacobian has rotated by this many radians, or changed its
     * length by this share. Residual variances come from the factor too, so it must stay close to the true Jacobian.
     */
    private static final double MAX_JACOBIAN_DRIFT = 0.01;

    /**
     * The same limit for the rows of current meters. Noise alone rotates some of them by more than the general limit,
     * which would cost a second factorisation in each frame.
     */
    private static final double MAX_CURRENT_ROW_ROTATION = 0.03;

    /**
     * The share by which a current angle's row may change its length. The row is proportional to 1/|I|, so noise in |I|
     * alone changes it by a few percent.
     */
    private static final double MAX_CURRENT_ANGLE_ROW_SCALING = 0.07;

    /**
     * The fit also stops when a step lowers the sum of squares by less than this share. Such a step is spread over so
     * many meters that the linear model predicts its residuals well.
     */
    private static final double RELATIVE_TOLERANCE = 2e-4;

    /** If the held angles are shifted by less than this, in radians, a second fit is not worth its cost. */
    private static final double MIN_HELD_ANGLE_SHIFT = 1e-3;

    /** The largest change of an angle in one step, in radians. The linearisation does not hold for more. */
    private static final double MAX_ANGLE_STEP = 1;
    /** The largest change of a voltage magnitude in one step, per unit, for the same reason. */
    private static final double MAX_MAGNITUDE_STEP = 0.3;
    /** The lowest voltage magnitude, per unit. The Jacobian divides by the magnitude, so it must stay positive. */
    private static final double MIN_MAGNITUDE = 1e-3;

    /** This share of the sum of squares is added to the tolerance, so that a fit with gross errors can stop too. */
    private static final double LARGE_COST_TOLERANCE = 1e-7;

    /**
     * A step that gains more than this share of the previous step's gain shows slow convergence. An old factor may be
     * the cause, so the gain matrix is factored again.
     */
    private static final double SLOW_CONVERGENCE_RATIO = 0.05;

    /** The most steps with an old factor. More would cost as much as a new one. */
    private static final int MAX_UNFACTORED_STEPS = 3;

    /** They stop when one gains less than this for each row. The linear model then predicts the residuals well. */
    private static final double UNFACTORED_TOLERANCE = 0.01;

    private final MeasurementModel model;
    private final Layout layout;
    private final GainMatrix gain;
    private final HeldStates held;
    private final int[] angleMeters;
    private final double tolerance;
    private final double[] maxRotations;
    private final double[] maxScalings;
    private final double[] residuals;
    private final double[] gradient;
    private final double[] step;
    private final double[] before;
    private final double[] expected;
    private final double[] expectedAt;
    private boolean lineSearch;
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
        maxRotations = IntStream.range(0, layout.meters())
                .mapToDouble(meter ->
                        AcModel.isCurrent(layout.quantity(meter)) ? MAX_CURRENT_ROW_ROTATION : MAX_JACOBIAN_DRIFT)
                .toArray();
        maxScalings = IntStream.range(0, layout.meters())
                .mapToDouble(meter -> layout.quantity(meter) == Quantity.CURRENT_ANGLE
                        ? MAX_CURRENT_ANGLE_ROW_SCALING
                        : maxRotations[meter])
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
     * Chooses the unobservable states that an AC fit must hold fixed, if the meters or the branches have changed. The
     * residuals still come from a linear fit in which those states are free, so a wrong held value does not make a
     * meter look bad.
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

    /** Returns the factored gain matrix that the steps use, in which held states have no variance. */
    GainMatrix factoredGainForSteps(double[] readings, double[] weights, double[] state) {
        if (!gain.isFactored() || factoredTopology != model.topologyVersion()) {
            holdUnobserved(readings, weights, state);
        }
        if (!gainForSteps().isFactored()) {
            gainForSteps().factor(model.jacobian(), weights);
        }
        return gainForSteps();
    }

    /** Returns the gain matrix of the last step, in which held states cannot move. */
    GainMatrix gainForSteps() {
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
                || (held.follow(start, state) > MIN_HELD_ANGLE_SHIFT && !descend(readings, weights, state))) {
            return false;
        }
        refreshGain(weights, false);
        gain.project(residuals);
        return true;
    }

    /** One step solves a linear model. More are needed only when the damping has shortened a very large step. */
    private boolean solveLinear(double[] readings, double[] weights, double[] state) {
        refresh(gain, weights, false);
        evaluate(readings, state);
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            layout.pattern().gradient(model.jacobian(), weights, residuals, step);
            gain.solve(step);
            Vectors.addScaled(state, 1, step);
            evaluate(readings, state);
            if (gain.dampingCost(step) <= tolerance) {
                return true;
            }
        }
        return false;
    }

    /** Makes all later fits search along each step. That suits equations that curve too much for full steps. */
    void useLineSearch() {
        lineSearch = true;
    }

    private boolean descend(double[] readings, double[] weights, double[] state) {
        return lineSearch
                ? descendWithLineSearch(readings, weights, state)
                : descendByFullSteps(readings, weights, state);
    }

    private boolean descendWithLineSearch(double[] readings, double[] weights, double[] state) {
        ConjugateDescent.Problem problem = new ConjugateDescent.Problem() {
            @Override
            public double cost(double[] at) {
                evaluate(readings, at);
                return GaussNewton.this.cost(weights);
            }

            @Override
            public void linearise(double[] newGradient, double[] newStep) {
                refresh(gainForSteps(), weights, false);
                solveForStep(weights);
                System.arraycopy(gradient, 0, newGradient, 0, gradient.length);
                System.arraycopy(step, 0, newStep, 0, step.length);
            }

            @Override
            public void advance(double[] from, double[] move) {
                GaussNewton.this.advance(from, move);
            }
        };
        evaluate(readings, state);
        double enough = tolerance + RELATIVE_TOLERANCE * Math.min(cost(weights), residuals.length);
        if (!new ConjugateDescent(problem, state).minimise(enough)) {
            return false;
        }
        // As after full steps, the residuals are those of the linear problem at the end, for which the tests are made.
        if (solveForStep(weights) <= enough) {
            advance(state, step);
        } else {
            // The step is too long to take, and so too long to trust an old factor with.
            refresh(gainForSteps(), weights, true);
            solveForStep(weights);
        }
        layout.pattern().subtractProduct(model.jacobian(), step, residuals);
        return true;
    }

    private boolean descendByFullSteps(double[] readings, double[] weights, double[] state) {
        double lastCost = Double.POSITIVE_INFINITY;
        double lastDecrease = Double.POSITIVE_INFINITY;
        boolean slow = false;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            evaluate(readings, state);
            double cost = cost(weights);
            if (!(cost <= lastCost + tolerance)) {
                halveLastStep(state);
                slow = true;
                continue;
            }
            refresh(gainForSteps(), weights, slow);
            double decrease = solveForStep(weights);
            System.arraycopy(state, 0, before, 0, before.length);
            advance(state, step);
            if (decrease
                    <= tolerance
                            + RELATIVE_TOLERANCE * Math.min(cost, residuals.length)
                            + LARGE_COST_TOLERANCE * cost) {
                layout.pattern().subtractProduct(model.jacobian(), step, residuals);

                return true;
            }
            slow = decrease > SLOW_CONVERGENCE_RATIO * lastDecrease;
            lastCost = cost;
            lastDecrease = decrease;
        }
        evaluate(readings, state);
        return false;
    }

    /** Takes a few steps without factoring, and returns whether they reached the minimum. */
    boolean minimiseWithLastFactor(double[] readings, double[] weights, double[] state) {
        for (int iteration = 0; iteration < MAX_UNFACTORED_STEPS; iteration++) {
            evaluate(readings, state);
            double decrease = solveForStep(weights);
            advance(state, step);
            if (decrease <= UNFACTORED_TOLERANCE * residuals.length) {
                gain.project(residuals);
                return true;
            }
        }
        return false;
    }

    /** Takes one step from the state last evaluated, and returns the predicted decrease of the sum of squares. */
    double stepOnce(double[] weights, double[] state) {
        refresh(gainForSteps(), weights, true);
        double decrease = solveForStep(weights);
        advance(state, step);
        return decrease;
    }

    /** Sets the residuals and the model's Jacobian for a state. */
    public void evaluate(double[] readings, double[] state) {
        // A fit starts where the last one ended, so a linear model can reuse h(x). An AC model is always evaluated,
        // because another fit may have overwritten its Jacobian.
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
            if (!(model instanceof AcModel ac && ac.isRectangular(meter))) {
                residuals[meter] = Angles.wrap(residuals[meter]);
            }
        }
    }

    /** Factors the gain matrix for these weights and the state last evaluated, if it is out of date or if forced. */
    public void refreshGain(double[] weights, boolean force) {
        refresh(gain, weights, force);
    }

    private void refresh(GainMatrix target, double[] weights, boolean force) {
        if (force
                || factoredTopology != model.topologyVersion()
                || !target.hasWeights(weights)
                || !(layout.kind().isLinear() || target.hasJacobianNear(model.jacobian(), maxRotations, maxScalings))) {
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
        gainForSteps().solve(step);
        return Vectors.dot(step, gradient);
    }

    private void advance(double[] state, double[] move) {
        int buses = layout.buses();
        double excess = 1;
        for (int bus = 0; bus < buses && !layout.kind().isLinear(); bus++) {
            excess = Math.max(excess, Math.abs(move[bus]) / MAX_ANGLE_STEP);
            excess = Math.max(excess, Math.abs(move[buses + bus]) / MAX_MAGNITUDE_STEP);
        }
        for (int index = 0; index < state.length; index++) {
            move[index] /= excess;
            state[index] += move[index];
        }
        for (int index = buses; index < state.length; index++) {
            state[index] = Math.max(state[index], MIN_MAGNITUDE);
        }
    }

    private void halveLastStep(double[] state) {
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
