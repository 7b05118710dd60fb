package org.gridvigil.simulation;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.PowerFlow;
import org.gridvigil.internal.model.Islands;
import org.gridvigil.internal.model.Layout;

/** The paper's state equation, x(t) = x(t−1) + v, on every angle but the references. */
final class RandomWalk implements Trajectory {
    private final double[] state;
    private final int[] moving;
    private final double sigma;
    private final SplittableRandom random;

    RandomWalk(double[] start, Islands islands, int buses, double sigma, SplittableRandom random) {
        this.sigma = sigma;
        this.random = random;
        state = start.clone();
        moving = IntStream.range(0, buses)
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
            for (int bus : moving) {
                state[bus] += sigma * random.nextGaussian();
            }
        }
        return state;
    }
}
