package org.gridvigil.simulation.internal;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import org.gridvigil.grid.Grid;
import org.gridvigil.simulation.FieldEffect;
import org.gridvigil.simulation.FieldEvent;
import org.jspecify.annotations.Nullable;

/** When the operator opens which branch and splits which bus, in one run. Not thread-safe. */
final class SwitchingPlan {
    /** One action in four hours, so that no two overlap. */
    private static final int PERIOD = 240;

    /** One action in so many is a split, and the others open a branch. */
    private static final int ACTIONS_PER_SPLIT = 3;

    private static final int LENGTH = 60;
    private static final int MAX_STATUS_LAG = 3;

    /** Each part of a split bus keeps two branches. With only one, the split would look like an open branch. */
    private static final int MIN_BRANCHES_TO_SPLIT = 4;

    /** The places that are tried for one action. If the grid allows none of them, there is no action. */
    private static final int MAX_TRIES = 30;

    private static final int NONE = -1;

    private final Plant plant;
    private final Grid grid;
    private final Draws draws;
    private Occurrence action;
    private boolean planned;
    private int branch = NONE;
    private @Nullable BusSplit split;
    private long scan;

    SwitchingPlan(Plant plant, Draws run) {
        this.plant = plant;
        grid = plant.setup().grid();
        draws = run.of("switching");
        action = Occurrence.around(0, PERIOD, LENGTH, draws);
    }

    /** Goes to a scan. An action is called off if the grid would fall apart with it and these outages. */
    void advance(long newScan, BitSet outages) {
        scan = newScan;
        if (Math.floorDiv(scan, PERIOD) != action.period()) {
            action = Occurrence.around(scan, PERIOD, LENGTH, draws);
            planned = false;
            callOff();
        }
        if (!planned && scan >= action.first()) {
            planned = true;
            plan();
        }
        if (action.covers(scan)
                && !outages.isEmpty()
                && !plant.check().staysWhole(other -> other == branch || outages.get(other), split)) {
            callOff();
        }
    }

    private void callOff() {
        branch = NONE;
        split = null;
    }

    private void plan() {
        boolean splits = Math.floorMod(action.period(), ACTIONS_PER_SPLIT)
                == draws.random().nextInt(ACTIONS_PER_SPLIT);
        if (splits && plant.field().has(FieldEffect.BUS_SPLITS)) {
            split = action.draws()
                    .shuffled(grid.buses().size())
                    .mapToObj(this::halve)
                    .flatMap(Optional::stream)
                    .limit(MAX_TRIES)
                    .filter(plant.check()::allows)
                    .findFirst()
                    .orElse(null);
        } else if (!splits && plant.field().has(FieldEffect.BREAKERS)) {
            branch = action.draws()
                    .shuffled(grid.branches().size())
                    .limit(MAX_TRIES)
                    .filter(plant.check()::allowsOpening)
                    .findFirst()
                    .orElse(NONE);
        }
    }

    private Optional<BusSplit> halve(int bus) {
        List<Integer> live = grid.branchesAt(bus).stream().filter(grid::isLive).toList();
        return live.size() < MIN_BRANCHES_TO_SPLIT
                ? Optional.empty()
                : Optional.of(new BusSplit(
                        bus,
                        action.draws()
                                .at(bus)
                                .shuffled(live.size())
                                .limit(live.size() / 2)
                                .mapToObj(live::get)
                                .sorted()
                                .toList()));
    }

    /** Returns the branch that the operator has open, if any. */
    OptionalInt openBranch() {
        return branch != NONE && action.covers(scan) ? OptionalInt.of(branch) : OptionalInt.empty();
    }

    /** Returns whether a branch's status says that the operator has it open. */
    boolean isReportedOpen(int candidate) {
        return candidate == branch && action.covers(scan - statusLag());
    }

    private int statusLag() {
        return 1 + action.draws().of("lag").random().nextInt(MAX_STATUS_LAG);
    }

    @Nullable
    BusSplit split() {
        return action.covers(scan) ? split : null;
    }

    void addEvents(Set<FieldEvent> events) {
        openBranch()
                .ifPresent(open -> events.add(
                        new FieldEvent(FieldEffect.BREAKERS, grid.branchName(open), "status lags by " + statusLag())));
        BusSplit present = split();
        if (present != null) {
            events.add(new FieldEvent(
                    FieldEffect.BUS_SPLITS,
                    grid.buses().get(present.bus()).id(),
                    present.branches().stream()
                            .map(grid::branchName)
                            .collect(Collectors.joining(" ", "second part has ", ""))));
        }
    }
}
