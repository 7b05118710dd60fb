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

/** Things that happen to the grid itself, and lies about its switches. */
final class GridEvents {
    private GridEvents() {}

    static Tampering outage(AttackSettings settings, Setup setup, SplittableRandom random) {
        Grid grid = setup.grid();
        int islands = new Islands(grid, grid::isLive).count();
        IntPredicate meshed = branch -> grid.isLive(branch)
                && new Islands(grid, other -> other != branch && grid.isLive(other)).count() == islands;
        int branch = chooseBranch(settings, grid, meshed, "is out already, or its loss would split the grid", random);
        return switching((stage, on) -> stage.setOut(branch, on));
    }

    static Tampering falseStatus(AttackSettings settings, Setup setup, SplittableRandom random) {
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
        return new Tampering() {
            @Override
            public void corrupt(Stage stage) {
                for (int meter : meters) {
                    stage.replace(meter, 1 - stage.readings()[meter]);
                }
            }
        };
    }

    static Tampering trip(AttackSettings settings, Setup setup, SplittableRandom random) {
        Set<Integer> generating = setup.grid().generators().stream()
                .filter(generator -> generator.inService() && generator.output().active() > 0)
                .map(Generator::bus)
                .collect(Collectors.toSet());
        int bus = chooseBus(
                settings, setup.grid(), generating::contains, "generates nothing, or is the reference", random);
        return switching((stage, on) -> stage.trajectory().setTripped(bus, on));
    }

    static Tampering loadStep(AttackSettings settings) {
        double change = settings.between("change", -0.1, -1, 1);
        return switching((stage, on) -> stage.trajectory().setLoadFactor(on ? 1 + change : 1));
    }

    /** A fault as meters far from it see it: a sag and a phase jump that fall by half with each branch from the bus. */
    static Tampering fault(AttackSettings settings, Setup setup, SplittableRandom random) {
        Grid grid = setup.grid();
        double[] nearness = new double[grid.buses().size()];
        int faulted = chooseBus(settings, grid, bus -> true, "is the reference", random);
        nearness[faulted] = 1;
        for (Deque<Integer> waiting = new ArrayDeque<>(List.of(faulted)); !waiting.isEmpty(); ) {
            int bus = waiting.remove();
            for (int branch : grid.branchesAt(bus)) {
                int far = grid.branches().get(branch).other(bus);
                if (grid.isLive(branch) && nearness[far] == 0 && nearness[bus] > 1e-6) {
                    nearness[far] = nearness[bus] / 2;
                    waiting.add(far);
                }
            }
        }
        double depth = settings.between("depth", 0.5, 0, 0.95);
        Consumer<double[]> sag = state -> {
            for (int index = 0; index < state.length; index++) {
                state[index] -=
                        depth * nearness[index % nearness.length] * (index < nearness.length ? 0.3 : state[index]);
            }
        };
        return switching((stage, on) -> stage.disturb(on ? sag : state -> {}));
    }

    private static Tampering switching(BiConsumer<Stage, Boolean> change) {
        return new Tampering() {
            private boolean on;

            @Override
            public void begin(Stage stage, long age) {
                set(stage, true);
            }

            @Override
            public void rest(Stage stage) {
                set(stage, false);
            }

            private void set(Stage stage, boolean wanted) {
                if (on != wanted) {
                    on = wanted;
                    change.accept(stage, on);
                }
            }
        };
    }

    /** Returns the bus that the settings name, or a random one that suits. A reference bus never does. */
    static int chooseBus(
            AttackSettings settings, Grid grid, IntPredicate suits, String otherwise, SplittableRandom random) {
        Islands islands = new Islands(grid, grid::isLive);
        Optional<Integer> named =
                settings.text("bus").map(id -> settings.site("A:" + id, grid).bus());
        return choose(
                settings,
                named,
                grid.buses().size(),
                suits.and(bus -> islands.referenceOf(bus) != bus),
                "bus " + otherwise,
                random);
    }

    private static int chooseBranch(
            AttackSettings settings, Grid grid, IntPredicate suits, String otherwise, SplittableRandom random) {
        Optional<Integer> named = settings.text("branch")
                .map(name -> settings.site("S:" + name, grid).branch());
        return choose(settings, named, grid.branches().size(), suits, "branch " + otherwise, random);
    }

    private static int choose(
            AttackSettings settings,
            Optional<Integer> named,
            int count,
            IntPredicate suits,
            String otherwise,
            SplittableRandom random) {
        IntStream candidates = named.map(IntStream::of)
                .orElseGet(() -> count == 0
                        ? IntStream.empty()
                        : random.ints(0, count).distinct().limit(count));
        return candidates
                .filter(suits)
                .findFirst()
                .orElseThrow(() -> settings.fault(
                        named.isPresent() ? "that " + otherwise + ". Name another." : "every " + otherwise + "."));
    }
}
