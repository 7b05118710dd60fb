package org.gridvigil.internal.model;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.IntStream;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Grid;

/**
 * The angles by which transformers turn whole parts of a grid. A Dyn5 transformer turns all that lies behind it by 150°.
 * Many grid files leave that out of their bus angles, and a fit that starts so far off ends at a false minimum.
 */
final class VectorGroups {
    /** Radians: 15°. Vector groups turn by multiples of 30°, and a fit finds its own way across a smaller shift. */
    private static final double MIN_SHIFT = Math.toRadians(15);

    private VectorGroups() {}

    /** Adds to each bus's angle the shifts that lie between it and its reference bus, unless the angles have them already. */
    static void addMissingShifts(Grid grid, Islands islands, double[] angles) {
        int buses = grid.buses().size();
        double[] added = new double[buses];
        boolean[] reached = new boolean[buses];
        Deque<Arrival> waiting = new ArrayDeque<>();
        IntStream.range(0, islands.count()).forEach(island -> waiting.add(new Arrival(islands.reference(island), 0)));
        // An open branch may join two vector groups, so it is followed only to buses that no live branch reaches.
        Deque<Arrival> overOpenBranches = new ArrayDeque<>();
        while (!waiting.isEmpty() || !overOpenBranches.isEmpty()) {
            Arrival here = (waiting.isEmpty() ? overOpenBranches : waiting).removeFirst();
            if (reached[here.bus()]) {
                continue;
            }
            reached[here.bus()] = true;
            added[here.bus()] = here.added();
            for (int index : grid.branchesAt(here.bus())) {
                Branch branch = grid.branches().get(index);
                double missing = missingShift(branch, angles);
                Arrival there = new Arrival(
                        branch.other(here.bus()), here.added() + (here.bus() == branch.from() ? -missing : missing));
                // Paths with no shift come first, so that a phase shifter inside a mesh turns nothing.
                if (grid.isLive(index) && missing == 0) {
                    waiting.addFirst(there);
                } else if (grid.isLive(index)) {
                    waiting.addLast(there);
                } else if (islands.of(there.bus()) == islands.of(here.bus())) {
                    overOpenBranches.addLast(there);
                }
            }
        }
        IntStream.range(0, buses).forEach(bus -> angles[bus] += added[bus]);
    }

    private record Arrival(int bus, double added) {}

    /** Returns a branch's shift if the angles at its ends are nearer to having none, and else 0. */
    private static double missingShift(Branch branch, double[] angles) {
        double shift = Angles.wrap(branch.model().shift());
        double across = angles[branch.from()] - angles[branch.to()];
        boolean missing =
                Math.abs(shift) >= MIN_SHIFT && Math.abs(Angles.wrap(across)) < Math.abs(Angles.wrap(across - shift));
        return missing ? shift : 0;
    }
}
