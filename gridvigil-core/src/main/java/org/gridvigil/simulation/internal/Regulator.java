package org.gridvigil.simulation.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.Controls;
import org.gridvigil.internal.model.Place;
import org.gridvigil.meter.Meter;
import org.gridvigil.simulation.Field;
import org.gridvigil.simulation.FieldEffect;

/**
 * A tap changer, phase shifter or shunt that follows the load, with some drift of its own.
 *
 * @param centre the index of its position at the mean load
 * @param swing how many positions higher it is at the peak
 * @param driftSteps the standard deviation of its drift, in positions
 */
record Regulator(Control control, double centre, double swing, double driftSteps, Draws draws) {
    /** Usual steps between the mean load and the peak. That makes eight moves in half a day. */
    private static final double SWING_STEPS = 4;

    /** Usual steps by which the position at the mean load may differ from the grid file's. */
    private static final double MAX_OFFSET_STEPS = 1.5;

    /** Usual steps. With {@link #DRIFT_SCANS}, it adds about four moves to and fro in half a day. */
    private static final double DRIFT_STEPS = 0.5;

    private static final int DRIFT_SCANS = 40;

    /** The share of the shunts that are switched. The rest are fixed. */
    private static final double SWITCHED_SHARE = 0.5;

    /** The most shunts that are switched, unless they are telemetered. Each costs a power flow to check. */
    private static final int MAX_SHUNTS = 100;

    /** Returns the devices that move under a field's effects. One whose position has a meter is always among them. */
    static List<Regulator> of(Field field, Setup setup, SecurityCheck check) {
        Grid grid = setup.grid();
        Draws draws = new Draws(field.seed());
        Set<Place> metered = setup.meters().stream()
                .map(Meter::site)
                .flatMap(site -> site.quantity().control().stream()
                        .map(kind -> new Place(kind, site.onBranch() ? site.branch() : site.bus())))
                .collect(Collectors.toSet());
        Predicate<Control> isMetered = control -> metered.contains(Place.of(control));
        Map<Control.Kind, List<Control>> movable = Controls.of(grid, setup.model()).stream()
                .filter(control -> control.positions().size() > 1
                        && (control.kind() == Control.Kind.SHUNT || grid.isLive(control.element())))
                .collect(Collectors.groupingBy(Control::kind));
        List<Regulator> all = new ArrayList<>();
        if (field.has(FieldEffect.TAPS)) {
            movable.getOrDefault(Control.Kind.TAP, List.of()).stream()
                    .filter(tap -> isMetered.test(tap) || isInUse(grid, tap))
                    .forEach(tap -> all.add(stepping(grid, tap, draws.of(FieldEffect.TAPS))));
        }
        if (field.has(FieldEffect.SHUNTS)) {
            Draws own = draws.of(FieldEffect.SHUNTS);
            switched(movable.getOrDefault(Control.Kind.SHUNT, List.of()), isMetered, check, own)
                    .forEach(shunt -> all.add(switching(shunt, own.at(shunt.element()))));
        }
        if (field.has(FieldEffect.PHASE_SHIFTER)) {
            Draws own = draws.of(FieldEffect.PHASE_SHIFTER);
            List<Control> shifters = movable.getOrDefault(Control.Kind.SHIFT, List.of());
            (shifters.stream().anyMatch(isMetered)
                            ? shifters.stream().filter(isMetered)
                            : oneShifter(grid, shifters, check, own).stream())
                    .forEach(shifter -> all.add(stepping(grid, shifter, own)));
        }
        return List.copyOf(all);
    }

    /** Returns whether the grid file describes the device, or has it away from neutral. */
    private static boolean isInUse(Grid grid, Control control) {
        return control.kind().statedIn(grid, control.element()) != (control.kind() == Control.Kind.TAP ? 1 : 0)
                || grid.controls().contains(control);
    }

    private static List<Control> switched(
            List<Control> shunts, Predicate<Control> isMetered, SecurityCheck check, Draws draws) {
        BiPredicate<Control, Double> isAllowed = check.positionTest();
        Set<Control> chosen = draws.shuffled(shunts.size())
                .mapToObj(shunts::get)
                .filter(shunt -> isAllowed.test(shunt, shunt.positions().get(0))
                        && isAllowed.test(
                                shunt, shunt.positions().get(shunt.positions().size() - 1)))
                .limit(Math.min(MAX_SHUNTS, (long) Math.ceil(SWITCHED_SHARE * shunts.size())))
                .collect(Collectors.toSet());
        return shunts.stream().filter(isMetered.or(chosen::contains)).toList();
    }

    /** Prefers a real phase shifter to another transformer. Only one in a mesh moves any flow. */
    private static Optional<Control> oneShifter(Grid grid, List<Control> shifters, SecurityCheck check, Draws draws) {
        return draws.shuffled(shifters.size())
                .mapToObj(shifters::get)
                .sorted(Comparator.comparing(shifter -> !isInUse(grid, shifter)))
                .filter(shifter -> check.staysWhole(branch -> branch == shifter.element(), null))
                .findFirst();
    }

    private static Regulator stepping(Grid grid, Control control, Draws kind) {
        Branch branch = grid.branches().get(control.element());
        boolean isTap = control.kind() == Control.Kind.TAP;
        // Parallel transformers move together, or reactive power would circulate between them.
        Draws draws = kind.at(Math.min(branch.from(), branch.to())).at(Math.max(branch.from(), branch.to()));
        double scale = Math.min(1, (isTap ? Controls.USUAL_TAP_STEP : Controls.USUAL_SHIFT_STEP) / control.step());
        // A lower ratio raises the voltage of the to side. It is the low-voltage side that is held up under load.
        boolean falls = isTap
                && grid.buses().get(branch.from()).baseKv()
                        >= grid.buses().get(branch.to()).baseKv();
        int stated = control.positions().indexOf(control.nearest(control.kind().statedIn(grid, control.element())));
        return new Regulator(
                control,
                stated + scale * draws.signed(0, MAX_OFFSET_STEPS),
                scale * (falls ? -SWING_STEPS : SWING_STEPS),
                scale * DRIFT_STEPS,
                draws);
    }

    /** A capacitor comes on, and a reactor goes off, when the load passes a level of the shunt's own. */
    private static Regulator switching(Control control, Draws draws) {
        double range = control.positions().size() - 1;
        double swing = Math.max(SWING_STEPS, range / 2);
        return new Regulator(control, range / 2 + swing * draws.signed(0, 0.8), swing, DRIFT_STEPS, draws);
    }

    /** Returns the index of the position that it aims for, with the load at a {@link LoadCurve#height}. */
    int target(long scan, double height, Draws run) {
        double wanted =
                centre + swing * height + driftSteps * run.at(draws.seed()).drift(scan, DRIFT_SCANS);
        return (int) Math.max(0, Math.min(control.positions().size() - 1, Math.round(wanted)));
    }
}
