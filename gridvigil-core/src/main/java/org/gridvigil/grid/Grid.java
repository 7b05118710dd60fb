package org.gridvigil.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import org.gridvigil.BadInputException;

/** Buses, branches and generators in file order, with the look-ups that meter names need. */
public final class Grid {
    /** The most buses in a grid. It is several times the model of the largest interconnection. */
    public static final int MAX_BUSES = 500_000;

    /** Another name for {@link #MAX_BUSES}, kept for programs that use it. */
    public static final int MOST_BUSES = MAX_BUSES;

    /**
     * The most branches at one bus. An injection couples all the bus's neighbours in the gain matrix, and the cost of
     * factoring that grows with the cube of their number.
     */
    public static final int MAX_BRANCHES_AT_A_BUS = 1000;

    /** Another name for {@link #MAX_BRANCHES_AT_A_BUS}, kept for programs that use it. */
    public static final int MOST_BRANCHES_AT_A_BUS = MAX_BRANCHES_AT_A_BUS;

    private final String name;
    private final double baseMva;
    private final List<Bus> buses;
    private final List<Branch> branches;
    private final List<Generator> generators;
    private final List<Control> controls;
    private final BusIndex busIndex;
    private final List<List<Integer>> branchesAtBus;

    /**
     * Copies the lists. Branches and generators name their buses by position, and all values are per unit of
     * {@code baseMva}.
     */
    public Grid(String name, double baseMva, List<Bus> buses, List<Branch> branches, List<Generator> generators) {
        this(name, baseMva, buses, branches, generators, List.of());
    }

    /** Makes a grid whose file also gives the positions of its taps, phase shifters and switched shunts. */
    public Grid(
            String name,
            double baseMva,
            List<Bus> buses,
            List<Branch> branches,
            List<Generator> generators,
            List<Control> controls) {
        if (!(baseMva > 0) || Double.isInfinite(baseMva)) {
            throw new BadInputException("the base power is " + baseMva + " MVA. Give a positive one, such as 100.");
        }
        if (buses.isEmpty()) {
            throw new BadInputException("the grid has no buses. Give it at least one.");
        }
        if (buses.size() > MAX_BUSES) {
            throw new BadInputException("the grid has " + buses.size() + " buses, and the limit is " + MAX_BUSES
                    + ". Watch it as several areas.");
        }
        this.name = name;
        this.baseMva = baseMva;
        this.buses = List.copyOf(buses);
        this.branches = List.copyOf(branches);
        this.generators = List.copyOf(generators);
        this.controls = List.copyOf(controls);
        controls.forEach(control -> Objects.checkIndex(
                control.element(), control.kind() == Control.Kind.SHUNT ? buses.size() : branches.size()));
        busIndex = new BusIndex(this.buses);
        List<List<Integer>> atBus = new ArrayList<>();
        buses.forEach(bus -> atBus.add(new ArrayList<>()));
        for (int index = 0; index < branches.size(); index++) {
            Branch branch = branches.get(index);
            if (branch.from() == branch.to()) {
                throw new BadInputException("a branch joins bus "
                        + buses.get(branch.from()).id() + " to itself. Correct one end or remove it.");
            }
            atBus.get(branch.from()).add(index);
            atBus.get(branch.to()).add(index);
        }
        for (int bus = 0; bus < atBus.size(); bus++) {
            if (atBus.get(bus).size() > MAX_BRANCHES_AT_A_BUS) {
                throw new BadInputException(
                        "bus " + buses.get(bus).id() + " has " + atBus.get(bus).size() + " branches, and the limit is "
                                + MAX_BRANCHES_AT_A_BUS + ". Check the branch table's bus numbers.");
            }
        }
        branchesAtBus = atBus.stream().map(List::copyOf).toList();
        generators.forEach(generator -> Objects.checkIndex(generator.bus(), buses.size()));
    }

    /** Returns the name that reports show. */
    public String name() {
        return name;
    }

    /** Returns the power that is 1 per unit. */
    public double baseMva() {
        return baseMva;
    }

    /** Returns the buses. Everything else names one by its position here. */
    public List<Bus> buses() {
        return buses;
    }

    /** Returns the branches, those out of service included. */
    public List<Branch> branches() {
        return branches;
    }

    /** Returns the generators, running or not. */
    public List<Generator> generators() {
        return generators;
    }

    /** Returns the taps, phase shifters and switched shunts whose positions the grid file gives. */
    public List<Control> controls() {
        return controls;
    }

    /** Returns the position of the one bus that {@link #busesNamed} finds, if there is exactly one. */
    public OptionalInt findBus(String name) {
        List<Integer> found = busesNamed(name);
        return found.size() == 1 ? OptionalInt.of(found.get(0)) : OptionalInt.empty();
    }

    /** Returns the position of the bus with this id, or else of those whose ids differ only in case and spacing. */
    public List<Integer> busesWithId(String id) {
        return busIndex.withId(id);
    }

    /** Returns the positions of the buses with this id, or else of those with this alias, in any case and spacing. */
    public List<Integer> busesNamed(String name) {
        List<Integer> found = busesWithId(name);
        return found.isEmpty() ? busIndex.withAlias(name) : found;
    }

    /** Returns the positions of the branches that end at a bus, in service or not, in file order. */
    public List<Integer> branchesAt(int bus) {
        return branchesAtBus.get(bus);
    }

    /** Returns the positions of the branches between two buses, in either direction, in file order. */
    public List<Integer> branchesBetween(int bus, int otherBus) {
        return branchesAt(bus).stream()
                .filter(branch -> branches.get(branch).other(bus) == otherBus)
                .toList();
    }

    /** Returns a name such as {@code 4-7}, or {@code 4-7#2} for the second of parallel branches. */
    public String branchName(int branch) {
        return branchName(branch, branches.get(branch).from());
    }

    /** Returns the branch's name as seen from one of its ends. */
    public String branchName(int branch, int nearBus) {
        int farBus = branches.get(branch).other(nearBus);
        int circuit = branchesBetween(nearBus, farBus).indexOf(branch) + 1;
        String ends = buses.get(nearBus).id() + "-" + buses.get(farBus).id();
        // A bus may itself be called A-B. The circuit number then shows that a branch is meant.
        return circuit > 1 || !busesWithId(ends).isEmpty() ? ends + "#" + circuit : ends;
    }

    /** Returns whether the branch has a ratio or a shift, or joins two voltage levels. */
    public boolean isTransformer(int branch) {
        Branch candidate = branches.get(branch);
        return candidate.model().tap() != 1
                || candidate.model().shift() != 0
                || buses.get(candidate.from()).baseKv()
                        != buses.get(candidate.to()).baseKv();
    }

    /** Returns whether the branch carries power as the file has it: in service, with neither end isolated. */
    public boolean isLive(int branch) {
        Branch candidate = branches.get(branch);
        return candidate.inService()
                && buses.get(candidate.from()).type() != Bus.Type.ISOLATED
                && buses.get(candidate.to()).type() != Bus.Type.ISOLATED;
    }
}
