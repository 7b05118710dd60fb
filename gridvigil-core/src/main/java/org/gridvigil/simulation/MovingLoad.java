package org.gridvigil.simulation;

import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.PowerFlow;
import org.gridvigil.simulation.internal.Injections;
import org.gridvigil.simulation.internal.Trajectory;

/** A power flow for every row. Buses fall into zones in file order, and all generators follow the total load. */
final class MovingLoad implements Trajectory {
    private final Grid grid;
    private final PowerFlow flow;
    private final Supplier<double[]> levels;
    private final SplittableRandom random;
    private final Injections injections;
    private double loadFactor = 1;
    private long rows;

    MovingLoad(Grid grid, ModelKind kind, LoadShape shape, SplittableRandom random) {
        this.grid = grid;
        this.random = random;
        flow = new PowerFlow(grid, kind);
        levels = shape.start(random.split());
        injections = new Injections(grid, kind);
    }

    @Override
    public double[] advance(boolean firstOfInterval) {
        rows++;
        double[] level = levels.get();
        injections.setLoads(bus -> loadFactor
                * level[(int) ((long) bus * level.length / grid.buses().size())]
                * (1 + Injections.FLUCTUATION * random.nextGaussian()));
        if (!flow.solve(injections.active(), injections.reactive())) {
            throw Injections.unsolvable(grid, rows);
        }
        return flow.state();
    }

    @Override
    public void setClosed(int branch, boolean closed) {
        flow.setClosed(branch, closed);
    }

    @Override
    public void setTripped(int bus, boolean isTripped) {
        injections.setTripped(bus, isTripped);
    }

    @Override
    public void setLoadFactor(double factor) {
        loadFactor = factor;
    }
}
