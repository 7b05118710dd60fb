package org.gridvigil.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Cost;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.Islands;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.meter.Site;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/**
 * The DC optimal power flow: the cheapest generation that meets the load within the branches' ratings. Limits on angle
 * differences are not applied, as in MATPOWER's published solutions.
 */
public final class OptimalDispatch {
    /** The most buses that are solved. The solver uses dense matrices, and takes minutes on a larger grid. */
    public static final int MAX_BUSES = 300;

    /** Another name for {@link #MAX_BUSES}, kept for programs that use it. */
    public static final int MOST_BUSES = MAX_BUSES;

    /** Costs are divided by this, so that they are about as large as the constraints. */
    private static final double COST_SCALE = 1e3;

    static {
        // Otherwise the library writes a notice about hardware profiles to standard output.
        System.getProperties().putIfAbsent("shut.up.ojAlgo", "true");
    }

    private final Grid grid;
    private final ExpressionsBasedModel problem = new ExpressionsBasedModel();
    private final List<Variable> angles = new ArrayList<>();
    private final List<Variable> outputs = new ArrayList<>();
    private final Expression cost = problem.addExpression().weight(1 / COST_SCALE);

    private OptimalDispatch(Grid grid) {
        this.grid = grid;
    }

    /**
     * Returns the grid with its generators at the optimum. It is empty if the grid has more than {@value #MAX_BUSES}
     * buses, a running generator has no cost or one above the second degree, or the limits cannot be met.
     */
    public static Optional<Grid> solve(Grid grid) {
        List<Generator> running =
                grid.generators().stream().filter(Generator::inService).toList();
        boolean priced = running.stream()
                .allMatch(generator -> !generator.cost().equals(Cost.UNKNOWN)
                        && !(generator.cost() instanceof Cost.Polynomial polynomial
                                && polynomial.coefficients().size() > 3));
        return priced && !running.isEmpty() && grid.buses().size() <= MAX_BUSES
                ? new OptimalDispatch(grid).optimise()
                : Optional.empty();
    }

    private Optional<Grid> optimise() {
        Islands islands = new Islands(grid, grid::isLive);
        for (int bus = 0; bus < grid.buses().size(); bus++) {
            angles.add(islands.referenceOf(bus) == bus ? problem.addVariable().level(0) : problem.addVariable());
        }
        grid.generators().forEach(this::addGenerator);
        addNetwork();
        Optimisation.Result result = problem.minimise();
        if (!result.getState().isOptimal()) {
            return Optional.empty();
        }
        List<Generator> dispatched = IntStream.range(0, outputs.size())
                .mapToObj(index -> grid.generators()
                        .get(index)
                        .withActiveOutput(result.doubleValue(problem.indexOf(outputs.get(index)))))
                .toList();
        return Optional.of(
                new Grid(grid.name(), grid.baseMva(), grid.buses(), grid.branches(), dispatched, grid.controls()));
    }

    private void addGenerator(Generator generator) {
        Variable output = problem.addVariable();
        outputs.add(output);
        if (!generator.inService() || grid.buses().get(generator.bus()).type() == Bus.Type.ISOLATED) {
            output.level(0);
            return;
        }
        bound(output, generator.minOutput(), generator.maxOutput());
        if (generator.cost() instanceof Cost.Polynomial polynomial) {
            List<Double> coefficients = polynomial.coefficients();
            cost.set(output, coefficients.size() > 1 ? coefficients.get(1) : 0);
            if (coefficients.size() > 2 && coefficients.get(2) != 0) {
                cost.set(output, output, coefficients.get(2));
            }
        } else if (generator.cost() instanceof Cost.Piecewise pieces) {
            // A convex cost is the least value that lies above every piece's line.
            Variable paid = problem.addVariable();
            cost.set(paid, COST_SCALE);
            for (int piece = 1; piece < pieces.outputs().size(); piece++) {
                double width = pieces.outputs().get(piece) - pieces.outputs().get(piece - 1);
                double slope =
                        width > 0 ? (pieces.costs().get(piece) - pieces.costs().get(piece - 1)) / width : 0;
                problem.addExpression()
                        .set(paid, 1)
                        .set(output, -slope / COST_SCALE)
                        .lower((pieces.costs().get(piece)
                                        - slope * pieces.outputs().get(piece))
                                / COST_SCALE);
            }
        }
    }

    /** The DC model of a meter at every bus and branch supplies the balances and the flows. */
    private void addNetwork() {
        List<Site> sites =
                Metering.activePower(grid, 1).stream().map(Meter::site).toList();
        Layout layout = new Layout(grid, sites, ModelKind.DC, Layout.Origin.REFERENCE_BUS);
        MeasurementModel model = layout.newModel();
        double[] offsets = new double[sites.size()];
        model.evaluate(layout.flatState(), offsets);
        for (int row = 0; row < offsets.length; row++) {
            Site site = sites.get(row);
            Expression power = problem.addExpression();
            for (int entry = layout.pattern().start(row);
                    entry < layout.pattern().end(row);
                    entry++) {
                power.set(angles.get(layout.pattern().column(entry)), model.jacobian()[entry]);
            }
            if (site.onBranch()) {
                double rating = grid.branches().get(site.branch()).rating();
                bound(power, -rating - offsets[row], rating - offsets[row]);
            } else {
                IntStream.range(0, outputs.size())
                        .filter(index -> grid.generators().get(index).bus() == site.bus())
                        .forEach(index -> power.set(outputs.get(index), -1));
                power.level(-grid.buses().get(site.bus()).load().active() - offsets[row]);
            }
        }
    }

    private static void bound(org.ojalgo.optimisation.ModelEntity<?> entity, double lower, double upper) {
        if (Double.isFinite(lower)) {
            entity.lower(lower);
        }
        if (Double.isFinite(upper)) {
            entity.upper(upper);
        }
    }
}
