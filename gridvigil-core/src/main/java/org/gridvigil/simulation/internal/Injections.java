package org.gridvigil.simulation.internal;

import java.util.function.IntToDoubleFunction;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.Power;
import org.gridvigil.wording.internal.Setting;

/** The power that each bus puts into the grid, when all generators follow the total load. Not thread-safe. */
public final class Injections {
    /** The standard deviation of each bus's own fluctuation from row to row, as a share of its load. */
    public static final double FLUCTUATION = 0.003;

    /** The largest losses, as a share of the load. A larger surplus means that the grid file is not balanced. */
    private static final double MAX_LOSS_SHARE = 0.1;

    private final Grid grid;
    private final boolean linear;
    private final boolean[] tripped;
    private final double[] loadFactors;
    private final double[] active;
    private final double[] reactive;
    private final double fileLoad;
    private final double fileGeneration;

    public Injections(Grid grid, ModelKind kind) {
        this.grid = grid;
        linear = kind.isLinear();
        tripped = new boolean[grid.buses().size()];
        loadFactors = new double[tripped.length];
        active = new double[tripped.length];
        reactive = new double[tripped.length];
        fileLoad = grid.buses().stream().mapToDouble(bus -> bus.load().active()).sum();
        fileGeneration = runningGeneration();
    }

    /** Returns the error for a row of a simulation whose injections the grid cannot carry. */
    public static BadInputException unsolvable(Grid grid, long row) {
        return new BadInputException("the power flow of " + grid.name() + " has no solution at row " + row
                + " of the simulation. Use a gentler load or event, or " + Setting.MODEL.with("dc") + ".");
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

    /** Sets each bus's load to a multiple of the grid file's, and dispatches the generators. Buses are asked in order. */
    public void setLoads(IntToDoubleFunction factorOfBus) {
        double load = 0;
        for (int bus = 0; bus < active.length; bus++) {
            loadFactors[bus] = factorOfBus.applyAsDouble(bus);
            Power stated = grid.buses().get(bus).load();
            active[bus] = -loadFactors[bus] * stated.active();
            reactive[bus] = -loadFactors[bus] * stated.reactive();
            load -= active[bus];
        }
        dispatch(load);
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

    /** Moves output from the generators at one bus to those at another, unless either has tripped. */
    void transfer(int from, int to, double power) {
        if (!tripped[from] && !tripped[to]) {
            active[from] -= power;
            active[to] += power;
        }
    }

    public void setTripped(int bus, boolean isTripped) {
        tripped[bus] = isTripped;
    }

    Power load(int bus) {
        Power stated = grid.buses().get(bus).load();
        return new Power(loadFactors[bus] * stated.active(), loadFactors[bus] * stated.reactive());
    }

    /** Returns the live array. */
    public double[] active() {
        return active;
    }

    /** Returns the live array. */
    public double[] reactive() {
        return reactive;
    }
}
