package org.gridvigil.internal.estimation;

import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.model.AcModel;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.SharedClock;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.meter.Meter;
import org.jspecify.annotations.Nullable;

/**
 * Follows the state from one set of readings to the next by weighted least squares, each fit starting from the last.
 * Not thread-safe.
 */
public final class StateEstimator implements FittedState {
    /** A fit stops when a step lowers χ² by less than this. The linear model predicts so small a step well. */
    private static final double TOLERANCE = 0.05;

    /** The most iterations of a robust fit. Its scale is halved in each, and can need 13 to reach its final value. */
    private static final int MAX_ROBUST_ITERATIONS = 30;
    /**
     * The final scale c of the Cauchy weights, in standard deviations. A residual of this size gets half its weight.
     */
    private static final double ROBUST_SCALE = 5;

    private final MeasurementModel model;
    private final Layout layout;
    private final GaussNewton solver;
    private final SharedClock clock;
    private final DeadIslands deadIslands;
    private final ExactEquations equations;
    private final @Nullable CurrentMeters currents;
    private final @Nullable AmpereMeters amperes;
    private final double[] state;
    private final double[] accepted;
    private final double[] weights;
    private final double[] expected;
    private boolean expectedIsCurrent;

    public StateEstimator(MeasurementModel model, List<Meter> meters) {
        this.model = model;
        layout = model.layout();
        solver = new GaussNewton(model, TOLERANCE);
        clock = new SharedClock(layout);
        deadIslands = new DeadIslands(model);
        equations = new ExactEquations(model);
        CurrentMeters found = model instanceof AcModel ac ? new CurrentMeters(ac, meters) : null;
        currents = found == null || found.isEmpty() ? null : found;
        amperes = AmpereMeters.of(model, meters);
        if (amperes != null) {
            solver.useLineSearch();
        }
        state = layout.fileState();
        accepted = state.clone();
        weights = new double[layout.meters()];
        expected = new double[layout.meters()];
    }

    /** Fits the readings, and returns whether that converged. A missing reading must have weight 0. */
    public boolean fit(double[] readings, double[] requestedWeights) {
        expectedIsCurrent = false;
        if (prepare(readings, requestedWeights, true)) {
            solver.minimise(readings, weights, state);
            prepare(readings, requestedWeights, false);
        }
        boolean converged = solver.minimise(readings, weights, state);
        if (converged) {
            equations.enforce(solver.gainForSteps(), weights, solver.residuals(), state);
        }
        return converged;
    }

    /**
     * Looks for a better minimum than the last fit's, with the currents of ampere meters flowing other ways. If there is
     * one, it becomes the fit.
     *
     * @return by how much it lowers χ², or 0
     */
    public double tryOtherFlowDirections(double[] readings, double[] requestedWeights) {
        if (amperes == null || !(model instanceof AcModel ac)) {
            return 0;
        }
        double gain = new FlowDirectionSearch(ac, solver, readings, weights).improve(amperes.meters(), state);
        return fit(readings, requestedWeights) ? gain : 0;
    }

    /**
     * Fits readings that are near the last ones, with the weights and the factor of the last fit, which is several times
     * faster. The same meters must be present and the same branches closed. If it returns false, revert and fit as usual.
     */
    public boolean fitWithLastFactor(double[] readings) {
        if (clock.isUsed() || currents != null || deadBuses() > 0) {
            return false;
        }
        expectedIsCurrent = false;
        return solver.minimiseWithLastFactor(readings, weights, state);
    }

    /** Fits from a flat start. Use it when a fit from the last state does not converge. */
    public boolean fitAfresh(double[] readings, double[] requestedWeights) {
        startFrom(layout.flatState());
        return fit(readings, requestedWeights);
    }

    /**
     * Fits from the last accepted state with Cauchy weights, w / (1 + (r/cσ)²), so that gross errors cannot drag the
     * fit to where the linearisation fails. Afterwards the gain has the weights asked for, and the residuals are those
     * of the robust state.
     */
    public boolean fitRobustly(double[] readings, double[] requestedWeights) {
        revert();
        prepare(readings, requestedWeights, false);
        solver.evaluate(readings, state);
        double[] residuals = solver.residuals();
        double[] robustWeights = new double[weights.length];
        double scale = 3 * typicalResidual();
        boolean converged = false;
        for (int iteration = 0; iteration < MAX_ROBUST_ITERATIONS && !converged; iteration++) {
            scale = Math.max(ROBUST_SCALE, scale / 2);
            for (int meter = 0; meter < weights.length; meter++) {
                double square = weights[meter] * residuals[meter] * residuals[meter];
                robustWeights[meter] = weights[meter] == 0 ? 0 : weights[meter] / (1 + square / (scale * scale));
            }
            double decrease = solver.stepOnce(robustWeights, state);
            solver.evaluate(readings, state);
            converged = scale == ROBUST_SCALE && decrease < 1 + 1e-3 * solver.cost(robustWeights);
        }
        solver.refreshGain(weights, true);
        return converged;
    }

    /** Returns the size, in standard deviations, that four fifths of the residuals stay under. */
    private double typicalResidual() {
        double[] sizes = IntStream.range(0, weights.length)
                .filter(meter -> weights[meter] != 0)
                .mapToDouble(meter -> Math.sqrt(weights[meter]) * Math.abs(solver.residuals()[meter]))
                .sorted()
                .toArray();
        return sizes.length == 0 ? 0 : Math.min(1e4, sizes[(sizes.length - 1) * 4 / 5]);
    }

    /**
     * Rotates the state to follow the measured angles, and sets the weights. Returns whether some currents are so far
     * from their estimates that their form or their weight is provisional, and a second fit is needed.
     */
    private boolean prepare(double[] readings, double[] requestedWeights, boolean lineariseMismatched) {
        System.arraycopy(requestedWeights, 0, weights, 0, weights.length);
        if (currents != null) {
            currents.usePolarFormForAll();
        }
        if (currents != null || clock.isUsed()) {
            model.evaluate(state, expected);
        }
        if (clock.isUsed()) {
            clock.measure(readings, expected);
            clock.turn(state);
            clock.turnReadings(expected);
        }
        boolean provisional = currents != null
                && currents.prepare(readings, expected, requestedWeights, weights, lineariseMismatched);
        deadIslands.exclude(readings, weights);
        if (amperes != null) {
            GainMatrix lastGain = solver.factoredGainForSteps(readings, weights, state);
            amperes.allowForCurvature(lastGain, weights);
            provisional |= amperes.isStartFar(readings, lastGain, weights);
        }
        solver.holdUnobserved(readings, weights, state);
        return provisional;
    }

    /** Marks the present state as the one to fall back on. */
    public void accept() {
        System.arraycopy(state, 0, accepted, 0, state.length);
        if (currents != null) {
            currents.accept();
        }
    }

    /** Returns how many meters give a current's magnitude where none gives its angle. */
    public int ampereMeters() {
        return amperes == null ? 0 : amperes.meters().length;
    }

    /** Returns the current at each ampere meter. Call it directly after a fit, before the model is evaluated again. */
    public List<AmpereFlow> ampereFlows() {
        return amperes == null ? List.of() : amperes.flows(state, weights);
    }

    /** Returns the share of its requested weight that an ampere meter gets. It is 1 for every other meter. */
    public double weightShare(int meter) {
        return amperes == null ? 1 : amperes.share(meter);
    }

    public void revert() {
        startFrom(accepted);
    }

    public void startFrom(double[] start) {
        System.arraycopy(start, 0, state, 0, state.length);
        expectedIsCurrent = false;
    }

    /** Starts from a state with no memory of earlier fits, so that the result does not depend on them. */
    public void restartFrom(double[] start) {
        startFrom(start);
        gain().discard();
        if (currents != null) {
            currents.forget();
        }
    }

    @Override
    public MeasurementModel model() {
        return model;
    }

    @Override
    public GainMatrix gain() {
        return solver.gain();
    }

    @Override
    public int deadBuses() {
        return deadIslands.deadBuses().cardinality();
    }

    @Override
    public double[] state() {
        return state;
    }

    @Override
    public double[] acceptedState() {
        return accepted;
    }

    @Override
    public double[] residuals() {
        return solver.residuals();
    }

    @Override
    public double[] weights() {
        return weights;
    }

    @Override
    public double angle(int bus) {
        return state[bus] - state[layout.islands().referenceOf(bus)];
    }

    @Override
    public double magnitude(int bus) {
        return layout.kind().isLinear() ? 1 : deadIslands.deadBuses().get(bus) ? 0 : state[layout.buses() + bus];
    }

    @Override
    public double reading(int meter) {
        if (!expectedIsCurrent) {
            model.evaluate(state, expected);
            expectedIsCurrent = true;
        }
        return layout.isModelled(meter) ? expected[meter] : Double.NaN;
    }

    @Override
    public List<Integer> carriedBuses() {
        return Observability.unobservedBuses(model, gain());
    }

    public void archive(Archive archive) {
        archive.section("estimator", 1, version -> {
            archive.keep(state);
            archive.keep(accepted);
            solver.archive(archive);
            if (currents != null) {
                currents.archive(archive);
            }
            expectedIsCurrent = false;
        });
    }
}
