package org.gridvigil.internal.checkpoint;

import java.util.List;
import java.util.stream.Stream;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/** The lengths that format 1 did not store, because they followed from the set-up by these rules. Never change them. */
record Format1Sizes(
        int states,
        long jacobianEntries,
        int statusMeters,
        int correlatedMeters,
        int rowsPerFrame,
        int historyFrames,
        long recentRowValues,
        boolean hasCurrents,
        boolean hasFallbackFilter) {
    static Format1Sizes of(Setup setup) {
        List<Meter> meters = setup.meters();
        boolean ac = setup.model() == ModelKind.AC;
        boolean hasAngles =
                count(meters, Quantity.VOLTAGE_ANGLE) > 0 || (ac && count(meters, Quantity.CURRENT_ANGLE) > 0);
        boolean knownMovement = setup.processSigma().isPresent() && !hasAngles;
        int rows = knownMovement && setup.baseline().isEmpty() ? setup.samples() : 1;
        long recentFrames = rows == 1 ? 1 : Math.max(1, Math.min(32, (1 << 20) / meters.size() / rows));
        long correlated = setup.baseline().stream()
                .flatMap(baseline -> meters.stream().map(baseline::of))
                .filter(meter -> meter.residual().correlation() >= 0.5)
                .count();
        return new Format1Sizes(
                setup.grid().buses().size() * (ac ? 2 : 1),
                meters.stream()
                        .mapToLong(meter -> entries(setup.grid(), meter.site(), ac))
                        .sum(),
                count(meters, Quantity.STATUS),
                (int) correlated,
                rows,
                Math.max(32, Math.min(400, (1 << 22) / meters.size())),
                1 + recentFrames + (rows == 1 ? 0 : recentFrames * rows * meters.size()),
                ac && count(meters, Quantity.CURRENT) + count(meters, Quantity.CURRENT_ANGLE) > 0,
                knownMovement && setup.transition().isEmpty());
    }

    private static int count(List<Meter> meters, Quantity quantity) {
        return (int)
                meters.stream().filter(meter -> meter.quantity() == quantity).count();
    }

    /** Returns how many states a meter's row of the Jacobian had. */
    private static long entries(Grid grid, Site site, boolean ac) {
        Quantity quantity = site.quantity();
        if (quantity == Quantity.VOLTAGE_ANGLE || (ac && quantity == Quantity.VOLTAGE)) {
            return 1;
        }
        if (quantity == Quantity.STATUS || (!ac && quantity != Quantity.ACTIVE_POWER)) {
            return 0;
        }
        List<Integer> branches = site.onBranch() ? List.of(site.branch()) : grid.branchesAt(site.bus());
        long buses = Stream.concat(
                        Stream.of(site.bus()),
                        branches.stream()
                                .map(branch -> grid.branches().get(branch).other(site.bus())))
                .distinct()
                .count();
        return ac ? 2 * buses : buses;
    }
}
