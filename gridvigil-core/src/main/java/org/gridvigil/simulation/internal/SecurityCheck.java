package org.gridvigil.simulation.internal;

import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.Islands;
import org.gridvigil.meter.Site;
import org.gridvigil.wording.internal.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The study that an operator makes before an action: at the grid file's load, it must leave the grid whole and change
 * voltages and angles only a little. Immutable.
 */
final class SecurityCheck {
    /** Per unit. Grid codes allow a step of a few percent, and a larger one is a sign that the voltage may collapse. */
    private static final double MAX_VOLTAGE_STEP = 0.04;

    /** Radians. A synchro-check relay would refuse to close a breaker across much more. */
    private static final double MAX_ANGLE_STEP = Math.toRadians(15);

    private final Grid grid;
    private final ModelKind kind;
    private final int islands;
    private final double[] base;

    SecurityCheck(Grid grid, ModelKind kind) {
        this.grid = grid;
        this.kind = kind;
        islands = new Islands(grid, grid::isLive).count();
        TrueNetwork network = new TrueNetwork(grid, kind, List.of(), null);
        if (!network.solve(fileLoad())) {
            throw new BadInputException("the power flow of " + grid.name()
                    + " has no solution at its own load, so it cannot be operated. Correct the grid file, or use "
                    + Setting.MODEL.with("dc") + ".");
        }
        base = network.state();
    }

    private Injections fileLoad() {
        Injections injections = new Injections(grid, kind);
        injections.setLoads(bus -> 1);
        return injections;
    }

    /** Returns the exact readings at the grid file's load. */
    double[] baseReadings(List<Site> sites) {
        double[] readings = new double[sites.size()];
        new TrueNetwork(grid, kind, sites, null).read(base, readings);
        return readings;
    }

    /** Returns whether the grid stays whole with these branches open and this bus split. */
    boolean staysWhole(IntPredicate isOpen, @Nullable BusSplit split) {
        Grid actual = split == null ? grid : split.applyTo(grid);
        return new Islands(actual, branch -> grid.isLive(branch) && !isOpen.test(branch)).count() == islands;
    }

    boolean allowsOpening(int branch) {
        if (!grid.isLive(branch) || !staysWhole(other -> other == branch, null)) {
            return false;
        }
        TrueNetwork network = new TrueNetwork(grid, kind, List.of(), null);
        network.setClosed(branch, false);
        return isMild(network, fileLoad());
    }

    boolean allows(BusSplit split) {
        return staysWhole(branch -> false, split) && isMild(new TrueNetwork(grid, kind, List.of(), split), fileLoad());
    }

    boolean allowsTransfer(int from, int to, double power) {
        Injections injections = fileLoad();
        injections.transfer(from, to, power);
        return isMild(new TrueNetwork(grid, kind, List.of(), null), injections);
    }

    /** Returns a test of whether a control may go to a position. The test is not thread-safe. */
    BiPredicate<Control, Double> positionTest() {
        TrueNetwork network = new TrueNetwork(grid, kind, List.of(), null);
        Injections injections = fileLoad();
        return (control, position) -> {
            network.setPosition(control, position);
            boolean mild = isMild(network, injections);
            network.setPosition(control, control.kind().statedIn(grid, control.element()));
            return mild;
        };
    }

    private boolean isMild(TrueNetwork network, Injections injections) {
        network.startFrom(base);
        if (!network.solve(injections)) {
            return false;
        }
        double[] state = network.state();
        double[] gap = network.gapAcrossSplit();
        int buses = grid.buses().size();
        for (int index = 0; index < state.length; index++) {
            if (Math.abs(state[index] - base[index]) > (index < buses ? MAX_ANGLE_STEP : MAX_VOLTAGE_STEP)) {
                return false;
            }
        }
        return Math.abs(gap[0]) <= MAX_ANGLE_STEP && Math.abs(gap[1]) <= MAX_VOLTAGE_STEP;
    }
}
