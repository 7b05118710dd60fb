package org.gridvigil.simulation;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.Islands;
import org.gridvigil.meter.Quantity;
import org.gridvigil.wording.internal.Setting;

/** Simulated events in the grid itself, and falsified breaker statuses. */
final class GridEvents {

    /** A fault spreads no further once its effect is this share of that at the faulted bus. No meter would see less. */
    private static final double MIN_FAULT_SEVERITY = 1e-6;

    /** The simulated phase jump at a faulted bus, in radians for each per unit of voltage sag. */
    private static final double FAULT_PHASE_JUMP = 0.3;

    private GridEvents() {}

    static Disturbance outage(AttackSettings settings, Setup setup, SplittableRandom random) {
        Grid grid = setup.grid();
        int islands = new Islands(grid, grid::isLive).count();
        IntPredicate meshed = branch -> grid.isLive(branch)
                && new Islands(grid, other -> other != branch && grid.isLive(other)).count() == islands;
        int branch = chooseBranch(settings, grid, meshed, "is out already, or its loss would split the grid", random);
        return whileActive((simulated, on) -> simulated.setOut(branch, on));
    }

    static Disturbance falseStatus(AttackSettings settings, Setup setup, SplittableRandom random) {
        IntFunction<IntStream> statusesOf =
                branch -> IntStream.range(0, setup.meters().size())
                        .filter(meter -> setup.meters().get(meter).quantity() == Quantity.STATUS
                                && setup.meters().get(meter).site().branch() == branch);
        int branch = chooseBranch(
                settings,
                setup.grid(),
                candidate -> statusesOf.apply(candidate).findAny().isPresent(),
                "lacks an S meter, which a meter file (" + Setting.METER_FILE + ") can add",
                random);
        int[] meters = statusesOf.apply(branch).toArray();
        return new Disturbance() {
            @Override
            public void corrupt(SimulatedGrid simulated) {
                for (int meter : meters) {
                    simulated.replace(meter, 1 - simulated.readings()[meter]);
                }
            }
        };
    }

    static Disturbance trip(AttackSettings settings, Setup setup, SplittableRandom random) {
        Set<Integer> generating = setup.grid().generators().stream()
                .filter(generator -> generator.inService() && generator.output().active() > 0)
                .map(Generator::bus)
                .collect(Collectors.toSet());
        int bus = chooseBus(
                settings, setup.grid(), generating::contains, "generates nothing, or is the reference", random);
        return whileActive((simulated, on) -> simulated.trajectory().setTripped(bus, on));
    }

    static Disturbance loadStep(AttackSettings settings) {
        double change = settings.between("change", -0.1, -1, 1);
        return whileActive((simulated, on) -> simulated.trajectory().setLoadFactor(on ? 1 + change : 1));
    }

    /**
     * Returns a fault as distant meters see it: a voltage sag and a phase jump, which halve with each branch crossed.
     */
    static Disturbance fault(AttackSettings settings, Setup setup, SplittableRandom random) {
        Grid grid = setup.grid();
        double[] severity = new double[grid.buses().size()];
        int faulted = chooseBus(settings, grid, bus -> true, "is the reference", random);
        severity[faulted] = 1;
        for (Deque<Integer> queue = new ArrayDeque<>(List.of(faulted)); !queue.isEmpty(); ) {
            int bus = queue.remove();
            for (int branch : grid.branchesAt(bus)) {
                int far = grid.branches().get(branch).other(bus);
                if (grid.isLive(branch) && severity[far] == 0 && severity[bus] > MIN_FAULT_SEVERITY) {
                    severity[far] = severity[bus] / 2;
                    queue.add(far);
                }
            }
        }
        double depth = settings.between("depth", 0.5, 0, 0.95);
        Consumer<double[]> sag = state -> {
            for (int index = 0; index < state.length; index++) {
                state[index] -= depth
                        * severity[index % severity.length]
                        * (index < severity.length ? FAULT_PHASE_JUMP : state[index]);
            }
        };
        return whileActive((simulated, on) -> simulated.setStateChange(on ? sag : state -> {}));
    }

    /** Returns a disturbance that calls {@code change} with true when it starts, and with false when it ends. */
    private static Disturbance whileActive(BiConsumer<SimulatedGrid, Boolean> change) {
        return new Disturbance() {
            private boolean on;

            @Override
            public void beginActiveStep(SimulatedGrid simulated, long age) {
                set(simulated, true);
            }

            @Override
            public void beginInactiveStep(SimulatedGrid simulated) {
                set(simulated, false);
            }

            private void set(SimulatedGrid simulated, boolean wanted) {
                if (on != wanted) {
                    on = wanted;
                    change.accept(simulated, on);
                }
            }
        };
    }

    /** Returns the bus that the settings name, or else a random eligible one. A reference bus is never eligible. */
    static int chooseBus(
            AttackSettings settings,
            Grid grid,
            IntPredicate isEligible,
            String whyIneligible,
            SplittableRandom random) {
        Islands islands = new Islands(grid, grid::isLive);
        Optional<Integer> named =
                settings.text("bus").map(id -> settings.site("A:" + id, grid).bus());
        return choose(
                settings,
                named,
                grid.buses().size(),
                isEligible.and(bus -> islands.referenceOf(bus) != bus),
                "bus " + whyIneligible,
                random);
    }

    private static int chooseBranch(
            AttackSettings settings,
            Grid grid,
            IntPredicate isEligible,
            String whyIneligible,
            SplittableRandom random) {
        Optional<Integer> named = settings.text("branch")
                .map(name -> settings.site("S:" + name, grid).branch());
        return choose(settings, named, grid.branches().size(), isEligible, "branch " + whyIneligible, random);
    }

    private static int choose(
            AttackSettings settings,
            Optional<Integer> named,
            int count,
            IntPredicate isEligible,
            String whyIneligible,
            SplittableRandom random) {
        IntStream candidates = named.map(IntStream::of)
                .orElseGet(() -> count == 0
                        ? IntStream.empty()
                        : random.ints(0, count).distinct().limit(count));
        return candidates
                .filter(isEligible)
                .findFirst()
                .orElseThrow(() -> settings.badInput(
                        named.isPresent()
                                ? "that " + whyIneligible + ". Name another."
                                : "every " + whyIneligible + "."));
    }
}
