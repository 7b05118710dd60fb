package org.gridvigil.simulation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.PowerFlow;
import org.gridvigil.internal.model.Islands;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.Transitions;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.gridvigil.simulation.internal.Trajectory;

/** The paper's state equation, x(t) = A x(t−1) + v, applied to every angle except those of the reference buses. */
final class RandomWalk implements Trajectory {
    private final Setup setup;
    private final Map<Integer, Boolean> switched = new HashMap<>();
    private final Map<Integer, Boolean> toSwitch = new HashMap<>();
    private final double[] state;
    private final int[] moving;
    private final double sigma;
    private final SplittableRandom random;
    private long step;

    RandomWalk(Setup setup, double[] start, Islands islands, SplittableRandom random) {
        this.setup = setup;
        this.random = random;
        sigma = setup.processSigma().orElseThrow();
        state = start.clone();
        moving = IntStream.range(0, setup.grid().buses().size())
                .filter(bus -> islands.referenceOf(bus) != bus)
                .toArray();
    }

    static double[] startOf(Setup setup) {
        Grid grid = setup.grid();
        PowerFlow flow = new PowerFlow(OptimalDispatch.solve(grid).orElse(grid), ModelKind.DC);
        if (!flow.solve()) {
            throw new BadInputException(
                    "the DC power flow of " + grid.name() + " has no solution. Check its reactances.");
        }
        double[] start = new Layout(grid, List.of(), setup.model(), Layout.Origin.REFERENCE_BUS).fileState();
        for (int bus = 0; bus < grid.buses().size(); bus++) {
            // The paper's model has no units, and its experiments take the angles as numbers in degrees.
            start[bus] = setup.model() == ModelKind.UNIT ? Math.toDegrees(flow.state()[bus]) : flow.state()[bus];
        }
        return start;
    }

    @Override
    public double[] advance(boolean firstOfInterval) {
        if (firstOfInterval) {
            if (++step > 1 && setup.transition().isPresent()) {
                Transitions.apply(setup.transition().get().into(step), moving, state);
            }
            for (int bus : moving) {
                state[bus] += sigma * random.nextGaussian();
            }
            if (!toSwitch.isEmpty()) {
                redistribute();
            }
        }
        return state;
    }

    @Override
    public void setClosed(int branch, boolean closed) {
        toSwitch.put(branch, closed);
    }

    /** Moves the angles so that the new network carries the same active injections as the old. */
    private void redistribute() {
        Grid grid = setup.grid();
        ModelKind kind = setup.model().isLinear() ? setup.model() : ModelKind.DC;
        List<Site> sites = IntStream.range(0, grid.buses().size())
                .mapToObj(bus -> Site.atBus(Quantity.ACTIVE_POWER, bus))
                .toList();
        MeasurementModel before = new Layout(grid, sites, kind, Layout.Origin.REFERENCE_BUS).newModel();
        switched.forEach(before::setClosed);
        double[] injections = new double[sites.size()];
        before.evaluate(state, injections);
        switched.putAll(toSwitch);
        toSwitch.clear();
        PowerFlow after = new PowerFlow(grid, kind);
        switched.forEach(after::setClosed);
        if (!after.solve(injections, injections)) {
            throw new BadInputException("these outages together split " + grid.name() + ". Leave one out.");
        }
        System.arraycopy(after.state(), 0, state, 0, injections.length);
    }
}
