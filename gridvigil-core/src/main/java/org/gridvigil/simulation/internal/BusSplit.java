package org.gridvigil.simulation.internal;

import java.util.ArrayList;
import java.util.List;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.Power;

/** A bus that is run as two. The second has these branches and half of the load; generators and shunts stay at the first. */
record BusSplit(int bus, List<Integer> branches) {
    /** Returns the grid with the second part as a further bus, after all others. Its load is left to the injections. */
    Grid applyTo(Grid grid) {
        Bus whole = grid.buses().get(bus);
        List<Bus> buses = new ArrayList<>(grid.buses());
        int part = buses.size();
        buses.add(new Bus(
                whole.id() + " (second part)",
                Bus.Type.LOAD,
                whole.baseKv(),
                Power.ZERO,
                Admittance.ZERO,
                whole.voltage()));
        List<Branch> all = new ArrayList<>(grid.branches());
        for (int index : branches) {
            Branch old = all.get(index);
            all.set(
                    index,
                    new Branch(
                            old.from() == bus ? part : old.from(),
                            old.to() == bus ? part : old.to(),
                            old.model(),
                            old.connection(),
                            old.rating(),
                            old.label()));
        }
        return new Grid(grid.name(), grid.baseMva(), buses, all, grid.generators());
    }
}
