package org.gridvigil.simulation.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.gridvigil.simulation.Field;
import org.gridvigil.simulation.FieldEffect;
import org.gridvigil.simulation.FieldEvent;

/** All about an operated grid that lasts from day to day: its true impedances, its regulators and its faulty meters. Immutable. */
public final class Plant {
    /** How a broken meter fails. */
    enum Fault {
        REVERSED("reversed", -1, 1),
        HALF_SCALE("half scale", 0.5, 1),
        NOISY("noisy", 1, 5);

        final String words;
        final double gain;
        final double noise;

        Fault(String words, double gain, double noise) {
            this.words = words;
            this.gain = gain;
            this.noise = noise;
        }
    }

    // The errors of impedances, as shares of the grid file's values
    private static final double MIN_ERROR = 0.02;
    private static final double MAX_ERROR = 0.05;
    private static final double GROSS_ERROR = 0.2;

    /** A small grid has one gross error for each so many branches, and a large one has {@link #MAX_GROSS_ERRORS}. */
    private static final double BRANCHES_PER_GROSS_ERROR = 60;

    private static final int MAX_GROSS_ERRORS = 3;

    /** A broken meter is put on a flow of at least this many sigma, if there is one. A wrong scale hides on a smaller one. */
    private static final double MIN_BROKEN_FLOW_SIGMAS = 20;

    /** The share by which the model update raises a reactance. */
    private static final double UPDATE = 0.05;

    private final Field field;
    private final Setup setup;
    private final Draws draws;
    private final SecurityCheck check;
    private final List<FieldEvent> lasting = new ArrayList<>();
    private final Map<String, Fault> faults = new HashMap<>();
    private final Grid trueGrid;
    private final List<Regulator> regulators;

    public Plant(Field field, Setup setup) {
        this.field = field;
        this.setup = setup;
        draws = new Draws(field.seed());
        check = new SecurityCheck(setup.grid(), setup.model());
        trueGrid = field.has(FieldEffect.PARAMETER_ERRORS) ? withParameterErrors(setup.grid()) : setup.grid();
        regulators = Regulator.of(field, setup, check);
        if (field.has(FieldEffect.BROKEN_METERS)) {
            breakMeters();
        }
    }

    private Grid withParameterErrors(Grid grid) {
        Draws own = draws.of(FieldEffect.PARAMETER_ERRORS);
        List<Branch> branches = new ArrayList<>(grid.branches());
        Set<Integer> gross = own.shuffled(branches.size())
                .filter(grid::isLive)
                .limit(Math.min(MAX_GROSS_ERRORS, (long) Math.ceil(branches.size() / BRANCHES_PER_GROSS_ERROR)))
                .boxed()
                .collect(Collectors.toSet());
        for (int branch = 0; branch < branches.size(); branch++) {
            double error = own.at(branch).signed(MIN_ERROR, MAX_ERROR);
            if (gross.contains(branch)) {
                error = Math.copySign(GROSS_ERROR, error);
                lasting.add(new FieldEvent(
                        FieldEffect.PARAMETER_ERRORS,
                        grid.branchName(branch),
                        String.format(Locale.ROOT, "impedance %.1f times the file's", 1 + error)));
            }
            branches.set(branch, scaled(branches.get(branch), 1 + error, 1 + error));
        }
        return withBranches(grid, branches);
    }

    private static Branch scaled(Branch branch, double resistance, double reactance) {
        PiModel old = branch.model();
        return branch.withModel(new PiModel(
                resistance * old.resistance(),
                reactance * old.reactance(),
                old.fromShunt(),
                old.toShunt(),
                old.tap(),
                old.shift()));
    }

    private static Grid withBranches(Grid grid, List<Branch> branches) {
        return new Grid(grid.name(), grid.baseMva(), grid.buses(), branches, grid.generators(), grid.controls());
    }

    private void breakMeters() {
        List<Meter> flows = setup.meters().stream()
                .filter(meter -> meter.quantity() == Quantity.ACTIVE_POWER
                        && meter.site().onBranch())
                .toList();
        double[] usual = check.baseReadings(flows.stream().map(Meter::site).toList());
        Draws own = draws.of(FieldEffect.BROKEN_METERS);
        // The faults have no common cause, so each is at a bus of its own.
        Set<Integer> buses = new HashSet<>();
        IntStream.range(0, flows.size())
                .boxed()
                .sorted(Comparator.comparing((Integer flow) -> Math.abs(usual[flow])
                                < MIN_BROKEN_FLOW_SIGMAS * flows.get(flow).sigma())
                        .thenComparing(flow -> own.of(flows.get(flow).id()).uniform()))
                .filter(flow -> buses.add(flows.get(flow).site().bus()))
                .limit(Fault.values().length)
                .map(flow -> flows.get(flow).id())
                .forEachOrdered(id -> {
                    Fault fault = Fault.values()[faults.size()];
                    faults.put(id, fault);
                    lasting.add(new FieldEvent(FieldEffect.BROKEN_METERS, id, fault.words));
                });
    }

    /**
     * Returns the set-up as it was stated before the model update: one reactance was lower, and there was one more flow
     * meter, after all the others. The grid itself was the same.
     */
    public Setup earlierSetup() {
        Grid grid = setup.grid();
        if (!field.has(FieldEffect.MODEL_UPDATE)) {
            return setup;
        }
        Draws own = draws.of(FieldEffect.MODEL_UPDATE);
        List<Branch> branches = new ArrayList<>(grid.branches());
        own.shuffled(branches.size())
                .filter(branch -> grid.isLive(branch) && !grid.isTransformer(branch))
                .findFirst()
                .ifPresent(branch -> branches.set(branch, scaled(branches.get(branch), 1, 1 / (1 + UPDATE))));
        List<Meter> meters = new ArrayList<>(setup.meters());
        own.of("meter")
                .shuffled(meters.size())
                .mapToObj(setup.meters()::get)
                .filter(meter -> meter.site().onBranch()
                        && TrueNetwork.isPower(meter.quantity())
                        && setup.model().uses(meter.quantity()))
                .map(meter -> atFarEnd(meter, grid))
                .filter(retired ->
                        setup.meters().stream().noneMatch(meter -> meter.id().equalsIgnoreCase(retired.id())))
                .findFirst()
                .ifPresent(meters::add);
        return setup.toBuilder(withBranches(grid, branches), meters).build();
    }

    private static Meter atFarEnd(Meter meter, Grid grid) {
        Site site = meter.site();
        int far = grid.branches().get(site.branch()).other(site.bus());
        return Meter.at(new Site(site.quantity(), far, site.branch()), grid, meter.sigma());
    }

    public Field field() {
        return field;
    }

    /** Returns the set-up of the day itself. Events are placed by it, so that they do not depend on the model update. */
    Setup setup() {
        return setup;
    }

    Draws draws() {
        return draws;
    }

    SecurityCheck check() {
        return check;
    }

    Grid trueGrid() {
        return trueGrid;
    }

    List<Regulator> regulators() {
        return regulators;
    }

    Optional<Fault> fault(Meter meter) {
        return Optional.ofNullable(faults.get(meter.id()));
    }

    /** Returns the faults that are there in every scan. */
    List<FieldEvent> lasting() {
        return Collections.unmodifiableList(lasting);
    }
}
