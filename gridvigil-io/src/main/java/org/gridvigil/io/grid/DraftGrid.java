package org.gridvigil.io.grid;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Cost;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Power;
import org.gridvigil.grid.Voltage;
import org.gridvigil.io.internal.text.Text;

/** Collects what a reader finds in another tool's file, gives each bus an id of its own, and makes the grid. */
final class DraftGrid {
    private final List<DraftBus> buses = new ArrayList<>();
    private final List<Placed> branches = new ArrayList<>();
    private final List<Generator> generators = new ArrayList<>();
    private final List<String> loops = new ArrayList<>();

    private record Placed(long order, DraftBranch draft) {}

    /** Adds a bus, whose id will be the first of {@code names} that no other bus claims. */
    DraftBus addBus(List<String> names, double baseKv, Voltage voltage) {
        DraftBus bus = new DraftBus(buses.size(), names, baseKv, voltage);
        buses.add(bus);
        return bus;
    }

    void addBranch(Branch branch) {
        addBranch(new DraftBranch(branch));
    }

    void addBranch(DraftBranch branch) {
        addBranch(branch, branches.size());
    }

    /** Adds a branch that has this place in its file. */
    void addBranch(DraftBranch added, long order) {
        Branch branch = added.branch();
        if (branch.from() != branch.to()) {
            branches.add(new Placed(order, added));
        } else if (branch.inService()) {
            addLoop(branch);
        }
    }

    // With both ends on one bus, a branch is the shunt (y + y_from)/t² + y + y_to − 2 y cos(shift)/t.
    private void addLoop(Branch branch) {
        PiModel model = branch.model();
        double square = model.resistance() * model.resistance() + model.reactance() * model.reactance();
        double inverseTap = 1 / model.tap();
        double series = square == 0 ? 0 : (1 + inverseTap * (inverseTap - 2 * Math.cos(model.shift()))) / square;
        Admittance from = model.fromShunt();
        buses.get(branch.from())
                .addShunt(
                        series * model.resistance()
                                + from.conductance() * inverseTap * inverseTap
                                + model.toShunt().conductance(),
                        -series * model.reactance()
                                + from.susceptance() * inverseTap * inverseTap
                                + model.toShunt().susceptance());
        loops.add(branch.label());
    }

    void addGenerator(
            DraftBus bus, Power output, double voltage, boolean inService, double minOutput, double maxOutput) {
        generators.add(new Generator(
                bus.position(),
                new Power(DraftBus.known(output.active()), DraftBus.known(output.reactive())),
                voltage > 0 ? voltage : bus.voltage().magnitude(),
                inService,
                minOutput,
                maxOutput,
                Cost.UNKNOWN));
    }

    Grid build(String name, double baseMva, Consumer<String> warnings) {
        if (!loops.isEmpty()) {
            warnings.accept(
                    "these branches have both ends on one bus, so they count as its shunts and cannot be metered: "
                            + Text.few(loops) + ".");
        }
        String[] ids = ids();
        List<Bus> named =
                buses.stream().map(bus -> bus.toBus(ids[bus.position()])).toList();
        for (Bus bus : named) {
            if (!Double.isFinite(bus.shunt().conductance() + bus.shunt().susceptance() + bus.baseKv())) {
                throw new BadInputException(
                        "bus " + bus.id() + " has a shunt or a base voltage that is no number. Correct it.");
            }
        }
        List<DraftBranch> ordered = branches.stream()
                .sorted(Comparator.comparingLong(Placed::order))
                .map(Placed::draft)
                .toList();
        List<Control> controls = new ArrayList<>();
        for (int position = 0; position < ordered.size(); position++) {
            controls.addAll(ordered.get(position).controls(position));
        }
        buses.forEach(bus -> bus.shuntControl().ifPresent(controls::add));
        return new Grid(
                name, baseMva, named, ordered.stream().map(DraftBranch::branch).toList(), generators, controls);
    }

    /**
     * Gives each bus its first name that is unique. A shared name goes to no bus, so that no meter lands on a wrong
     * one.
     */
    private String[] ids() {
        String[] ids = new String[buses.size()];
        Set<String> taken = new HashSet<>();
        List<DraftBus> waiting = buses;
        int ranks = buses.stream().mapToInt(bus -> bus.names().size()).max().orElse(0);
        for (int rank = 0; rank < ranks; rank++) {
            Map<String, Integer> claims = new HashMap<>();
            for (DraftBus bus : waiting) {
                claims.merge(key(nameAt(bus, rank)), 1, Integer::sum);
            }
            List<DraftBus> left = new ArrayList<>();
            for (DraftBus bus : waiting) {
                String name = nameAt(bus, rank);
                if (!name.isEmpty() && claims.getOrDefault(key(name), 0) == 1 && taken.add(key(name))) {
                    ids[bus.position()] = name;
                } else {
                    left.add(bus);
                }
            }
            taken.addAll(claims.keySet());
            waiting = left;
        }
        Map<String, Integer> counts = new HashMap<>();
        for (DraftBus bus : waiting) {
            String stem = nameAt(bus, bus.names().size() - 1);
            do {
                ids[bus.position()] = stem + "_" + counts.merge(stem, 1, Integer::sum);
            } while (!taken.add(key(ids[bus.position()])));
        }
        return ids;
    }

    private static String nameAt(DraftBus bus, int rank) {
        return rank < bus.names().size() ? bus.names().get(rank) : "";
    }

    private static String key(String name) {
        return name.replace(" ", "").toLowerCase(Locale.ROOT);
    }
}
