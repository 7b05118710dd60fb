package org.gridvigil.internal.estimation;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/** Chooses the injections that are known to be zero: those of the buses that have no load and no generator. */
public final class ZeroInjections {
    /**
     * A share of the buses. Even a model with every terminal as a bus has loads at more. With fewer, the file describes
     * only the network, and a load of zero says nothing.
     */
    private static final double MIN_LOADED_SHARE = 0.05;

    /** Per unit, which is a watt on the usual base. A smaller load is a placeholder. */
    private static final double MIN_LOAD = 1e-8;

    private ZeroInjections() {}

    /** Returns the sites of a set-up's equations. There are none where the user's own columns already give them. */
    public static List<Site> of(Setup stated) {
        if (!applyTo(stated)) {
            return List.of();
        }
        RowWeights weights = new RowWeights(stated.grid(), stated.meters());
        Set<Site> given = stated.meters().stream()
                .filter(weights::actsAsEquation)
                .map(Meter::site)
                .collect(Collectors.toSet());
        List<Site> sites = new ArrayList<>();
        for (int bus : passiveBuses(stated.grid())) {
            sites.add(Site.atBus(Quantity.ACTIVE_POWER, bus));
            if (!stated.model().isLinear()) {
                sites.add(Site.atBus(Quantity.REACTIVE_POWER, bus));
            }
        }
        sites.removeIf(given::contains);
        return List.copyOf(sites);
    }

    /** Saves some sites and returns them, or returns those that were saved. An older checkpoint has none. */
    public static List<Site> archive(Archive archive, List<Site> sites) {
        List<Site> kept = new ArrayList<>(archive.isRestoring() ? List.of() : sites);
        archive.section(
                "zero-injections",
                1,
                version -> archive.keepAll(kept, () -> Site.atBus(Quantity.ACTIVE_POWER, 0), site -> {
                    boolean active = archive.keep(site.quantity() == Quantity.ACTIVE_POWER);
                    return Site.atBus(
                            active ? Quantity.ACTIVE_POWER : Quantity.REACTIVE_POWER, archive.keep(site.bus()));
                }));
        return List.copyOf(kept);
    }

    /**
     * Angles that each move at random, and the paper's unit susceptances, obey no balance of power. A baseline with no
     * routine was fitted without the equations, so its corrections need not satisfy them. A calibration therefore asks
     * with the set-up that has no baseline yet.
     */
    private static boolean applyTo(Setup stated) {
        return stated.usesZeroInjections()
                && (stated.model() == ModelKind.AC || stated.model() == ModelKind.DC)
                && stated.processSigma().isEmpty()
                && stated.baseline().stream()
                        .noneMatch(baseline -> baseline.routine().equals(Baseline.Routine.NONE))
                && hasLoads(stated.grid());
    }

    private static boolean hasLoads(Grid grid) {
        long loaded = grid.buses().stream()
                .filter(bus -> Math.hypot(bus.load().active(), bus.load().reactive()) > MIN_LOAD)
                .count();
        return loaded >= MIN_LOADED_SHARE * grid.buses().size();
    }

    /** A generator that is out of service in the file may be started at any time, so its bus is not passive. */
    private static List<Integer> passiveBuses(Grid grid) {
        BitSet generating = new BitSet();
        grid.generators().forEach(generator -> generating.set(generator.bus()));
        return IntStream.range(0, grid.buses().size())
                .filter(index -> {
                    Bus bus = grid.buses().get(index);
                    return bus.type() == Bus.Type.LOAD
                            && bus.load().active() == 0
                            && bus.load().reactive() == 0
                            && !bus.hasIdleLoad()
                            && !generating.get(index)
                            && grid.branchesAt(index).stream().anyMatch(grid::isLive);
                })
                .boxed()
                .toList();
    }
}
