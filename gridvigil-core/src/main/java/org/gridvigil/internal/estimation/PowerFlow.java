package org.gridvigil.internal.estimation;

import java.util.ArrayList;
import java.util.List;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.Islands;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/**
 * Solves the power flow with the state estimator's solver, on a set of readings that determines the state exactly. Each
 * island's reference bus is its slack bus, and generators have no reactive limits. Not thread-safe.
 */
public final class PowerFlow {
    /**
     * The weight of an equation, in 1/(per unit)². With the tolerance, it leaves mismatches of about 1e-10 per unit.
     */
    private static final double WEIGHT = 1e10;

    /** The solver stops when a step lowers the weighted sum of squared mismatches by less than this. */
    private static final double TOLERANCE = 1e-4;

    private final Layout layout;
    private final MeasurementModel model;
    private final GaussNewton solver;
    private final double[] setPoints;
    private final double[] targets;
    private final double[] weights;
    private final double[] state;
    private boolean everSolved;

    public PowerFlow(Grid grid, ModelKind kind) {
        Islands islands = new Islands(grid, grid::isLive);
        setPoints = voltageSetPoints(grid, islands);
        List<Site> sites = new ArrayList<>();
        for (int bus = 0; bus < setPoints.length; bus++) {
            if (islands.referenceOf(bus) != bus) {
                sites.add(Site.atBus(Quantity.ACTIVE_POWER, bus));
            }
            if (!kind.isLinear()) {
                sites.add(Site.atBus(setPoints[bus] > 0 ? Quantity.VOLTAGE : Quantity.REACTIVE_POWER, bus));
            }
        }
        layout = new Layout(grid, sites, kind, Layout.Origin.REFERENCE_BUS);
        model = layout.newModel();
        solver = new GaussNewton(model, TOLERANCE);
        targets = new double[sites.size()];
        weights = new double[sites.size()];
        state = layout.fileState();
        // Rows of equal length keep the normal equations well conditioned, and let Newton take full steps.
        model.evaluate(state, targets);
        for (int row = 0; row < weights.length; row++) {
            double length = 1;
            for (int entry = layout.pattern().start(row);
                    entry < layout.pattern().end(row);
                    entry++) {
                length += Math.abs(model.jacobian()[entry]);
            }
            weights[row] = WEIGHT / length;
        }
    }

    /** Returns the magnitude held at each bus, or 0 where it is free. */
    private static double[] voltageSetPoints(Grid grid, Islands islands) {
        double[] setPoints = new double[grid.buses().size()];
        for (int island = 0; island < islands.count(); island++) {
            double stated =
                    grid.buses().get(islands.reference(island)).voltage().magnitude();
            setPoints[islands.reference(island)] = stated > 0 ? stated : 1;
        }
        for (Generator generator : grid.generators()) {
            if (generator.inService() && grid.buses().get(generator.bus()).type() != Bus.Type.LOAD) {
                setPoints[generator.bus()] = generator.voltage();
            }
        }
        return setPoints;
    }

    /** Solves for the grid's own loads and generation, and returns whether that converged. */
    public boolean solve() {
        Grid grid = layout.grid();
        double[] active =
                grid.buses().stream().mapToDouble(bus -> -bus.load().active()).toArray();
        double[] reactive =
                grid.buses().stream().mapToDouble(bus -> -bus.load().reactive()).toArray();
        for (Generator generator : grid.generators()) {
            if (generator.inService()) {
                active[generator.bus()] += generator.output().active();
                reactive[generator.bus()] += generator.output().reactive();
            }
        }
        return solve(active, reactive);
    }

    /** Solves for these injections at each bus, from the last solution, and returns whether that converged. */
    public boolean solve(double[] active, double[] reactive) {
        for (int row = 0; row < targets.length; row++) {
            int bus = layout.site(row).bus();
            targets[row] = switch (layout.quantity(row)) {
                case ACTIVE_POWER -> active[bus];
                case REACTIVE_POWER -> reactive[bus];
                default -> setPoints[bus];
            };
        }
        boolean solved = converges() || (!everSolved && !layout.kind().isLinear() && convergesFromDcAngles(active));
        everSolved |= solved;
        return solved;
    }

    /** A least-squares minimum exists even if the grid cannot carry the load. It is a solution only if it is zero. */
    private boolean converges() {
        return solver.minimise(targets, weights, state) && solver.cost(weights) < 1;
    }

    /**
     * Tries again from a DC power flow, because a grid file may hold no solved state, or one for only a part of its
     * grid.
     */
    private boolean convergesFromDcAngles(double[] active) {
        PowerFlow linear = new PowerFlow(layout.grid(), ModelKind.DC);
        linear.model.setClosed(model::isClosed);
        linear.model.adopt(model.settings());
        linear.solve(active, active);
        for (int bus = 0; bus < setPoints.length; bus++) {
            state[bus] = linear.state[bus];
            state[setPoints.length + bus] = setPoints[bus] > 0 ? setPoints[bus] : 1;
        }
        return converges();
    }

    public void setClosed(int branch, boolean closed) {
        model.setClosed(branch, closed);
    }

    /** Sets the tap or shift of a branch, or the shunt susceptance of a bus. */
    public void setPosition(Control.Kind kind, int element, double position) {
        model.setPosition(kind, element, position);
    }

    /** Returns the live state, with each island's reference angle at 0. */
    public double[] state() {
        return state;
    }
}
