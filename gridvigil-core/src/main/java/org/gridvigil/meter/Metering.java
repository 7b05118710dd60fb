package org.gridvigil.meter;

import java.util.ArrayList;
import java.util.List;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;

/** Standard meter sets, for grids that come without one. All read per unit, with the same noise. */
public final class Metering {
    private Metering() {}

    /** Returns active power at the from end of every live branch and at every bus. */
    public static List<Meter> activePower(Grid grid, double sigma) {
        return everywhere(grid, sigma, List.of(Quantity.ACTIVE_POWER), List.of(Quantity.ACTIVE_POWER));
    }

    /** Returns active and reactive power at the from end of every live branch and at every bus, and every voltage. */
    public static List<Meter> scada(Grid grid, double sigma) {
        return everywhere(
                grid,
                sigma,
                List.of(Quantity.ACTIVE_POWER, Quantity.REACTIVE_POWER),
                List.of(Quantity.ACTIVE_POWER, Quantity.REACTIVE_POWER, Quantity.VOLTAGE));
    }

    /** Returns the current phasor at the from end of every live branch, and every voltage phasor. */
    public static List<Meter> phasors(Grid grid, double sigma) {
        return everywhere(
                grid,
                sigma,
                List.of(Quantity.CURRENT, Quantity.CURRENT_ANGLE),
                List.of(Quantity.VOLTAGE, Quantity.VOLTAGE_ANGLE));
    }

    private static List<Meter> everywhere(Grid grid, double sigma, List<Quantity> onBranches, List<Quantity> atBuses) {
        List<Meter> meters = new ArrayList<>();
        for (Quantity quantity : onBranches) {
            for (int branch = 0; branch < grid.branches().size(); branch++) {
                if (grid.isLive(branch)) {
                    meters.add(Meter.at(
                            new Site(quantity, grid.branches().get(branch).from(), branch), grid, sigma));
                }
            }
        }
        for (Quantity quantity : atBuses) {
            for (int bus = 0; bus < grid.buses().size(); bus++) {
                if (grid.buses().get(bus).type() != Bus.Type.ISOLATED) {
                    meters.add(Meter.at(Site.atBus(quantity, bus), grid, sigma));
                }
            }
        }
        return List.copyOf(meters);
    }
}
