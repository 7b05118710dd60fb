package org.gridvigil.simulation;

import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.Power;
import org.gridvigil.internal.estimation.PowerFlow;
import org.gridvigil.wording.internal.Setting;

/** A power flow for every row. Buses fall into zones in file order, and all generators follow the total load. */
final class MovingLoad implements Trajectory {
    /** The standard deviation of each bus's own fluctuation from row to row, as a share of its load. */
    private static final double FLUCTUATION = 0.003;

    /** The largest losses, as a share of the load. A larger surplus means that the grid file is not balanced. */
    private static final double MAX_LOSS_SHARE = 0.1;

    private final Grid grid;
    private final boolean linear;
    private final PowerFlow flow;
    private final Supplier<double[]> levels;
    private final int zones;
    private final SplittableRandom random;
    private final boolean[] tripped;
    private final double[] active;
    private final double[] reactive;
    private final double fileLoad;
    private final double fileGeneration;
    private double loadFactor = 1;
    private long rows;

    MovingLoad(Grid grid, ModelKind kind, LoadShape shape, SplittableRandom random) {
        this.grid = grid;
        this.random = random;
        linear = kind.isLinear();
        flow = new PowerFlow(grid, kind);
        levels = shape.start(random.split());
        zones = shape.zones();
        tripped = new boolean[grid.buses().size()];
        active = new double[tripped.length];
        reactive = new double[tripped.length];
        fileLoad = grid.buses().stream().mapToDouble(bus -> bus.load().active()).sum();
        fileGeneration = runningGeneration();
    }

    private double runningGeneration() {
        double sum = 0;
        for (Generator generator : grid.generators()) {
            sum += generator.inService() && !tripped[generator.bus()]
                    ? generator.output().active()
                    : 0;
        }
        return sum;
    }

    @Override
    public double[] advance(boolean firstOfInterval) {
        rows++;
        double[] level = levels.get();
        double load = 0;
        for (int bus = 0; bus < active.length; bus++) {
            double factor = loadFactor
                    * level[(int) ((long) bus * zones / active.length)]
                    * (1 + FLUCTUATION * random.nextGaussian());
            Power stated = grid.buses().get(bus).load();
            active[bus] = -factor * stated.active();
            reactive[bus] = -factor * stated.reactive();
            load -= active[bus];
        }
        dispatch(load);
        if (!flow.solve(active, reactive)) {
            throw new BadInputException("the power flow of " + grid.name() + " has no solution at row " + rows
                    + " of the simulation. Use a gentler load or event, or " + Setting.MODEL.with("dc") + ".");
        }
        return flow.state();
    }

    /**
     * Scales the generators to the load plus the losses. The losses are the grid file's surplus of generation, scaled
     * with the square of the load.
     */
    private void dispatch(double load) {
        double share = fileLoad > 0 ? load / fileLoad : 1;
        double losses = linear ? 0 : Math.max(0, Math.min(MAX_LOSS_SHARE * fileLoad, fileGeneration - fileLoad));
        double running = runningGeneration();
        double factor = running > 0 ? (load + losses * share * share) / running : 0;
        for (Generator generator : grid.generators()) {
            if (generator.inService() && !tripped[generator.bus()]) {
                active[generator.bus()] += factor * generator.output().active();
                reactive[generator.bus()] += share * generator.output().reactive();
            }
        }
    }

    @Override
    public void setClosed(int branch, boolean closed) {
        flow.setClosed(branch, closed);
    }

    @Override
    public void setTripped(int bus, boolean isTripped) {
        tripped[bus] = isTripped;
    }

    @Override
    public void setLoadFactor(double factor) {
        loadFactor = factor;
    }
}
