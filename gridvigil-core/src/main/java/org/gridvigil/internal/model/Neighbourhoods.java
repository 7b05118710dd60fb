package org.gridvigil.internal.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Site;

/** Which meters are near each other in the grid. Not thread-safe. */
public final class Neighbourhoods {
    private final Grid grid;
    private final List<Meter> meters;

    /** For each bus, the meters at it and at either end of its branches. It is made on first use. */
    private final List<List<Integer>> metersAt = new ArrayList<>();

    public Neighbourhoods(Setup setup) {
        grid = setup.grid();
        meters = setup.meters();
    }

    /** Returns a meter's bus, and the far bus of its branch if it is on one. */
    public IntStream busesOf(int meter) {
        return busesOf(meters.get(meter).site(), grid);
    }

    static IntStream busesOf(Site site, Grid grid) {
        return site.onBranch()
                ? IntStream.of(site.bus(), grid.branches().get(site.branch()).other(site.bus()))
                : IntStream.of(site.bus());
    }

    /** Returns the meters that touch these buses, or a bus that is one branch from them. */
    public BitSet aroundBuses(IntStream buses) {
        if (metersAt.isEmpty()) {
            grid.buses().forEach(bus -> metersAt.add(new ArrayList<>()));
            IntStream.range(0, meters.size())
                    .forEach(meter ->
                            busesOf(meter).forEach(bus -> metersAt.get(bus).add(meter)));
        }
        BitSet near = new BitSet();
        buses.flatMap(bus -> IntStream.concat(
                        IntStream.of(bus),
                        grid.branchesAt(bus).stream()
                                .mapToInt(branch -> grid.branches().get(branch).other(bus))))
                .forEach(bus -> metersAt.get(bus).forEach(near::set));
        return near;
    }

    /** Returns these meters and those around them. */
    public BitSet around(IntStream someMeters) {
        return aroundBuses(someMeters.flatMap(this::busesOf));
    }
}
