package org.gridvigil.internal.model;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Site;

/** Finds the controls of a layout by their place. A control is made only when it is asked for. Not thread-safe. */
public final class ControlCatalog {
    private final Grid grid;
    private final ModelKind model;
    private final Map<Place, Control> controls = new HashMap<>();
    private final Set<Place> stated = new HashSet<>();

    /** The first meter that reports each control's position. */
    private final Map<Place, Integer> positionMeters = new TreeMap<>();

    public ControlCatalog(Setup setup) {
        grid = setup.grid();
        model = setup.model();
        grid.controls().forEach(control -> controls.putIfAbsent(Place.of(control), control));
        stated.addAll(controls.keySet());
        for (int meter = 0; meter < setup.meters().size(); meter++) {
            Site site = setup.meters().get(meter).site();
            Control.Kind kind = site.quantity().control().orElse(null);
            if (kind != null && model.uses(site.quantity())) {
                positionMeters.putIfAbsent(new Place(kind, site.onBranch() ? site.branch() : site.bus()), meter);
            }
        }
    }

    /** Returns the control at a place: the grid file's, or else one with the usual steps. */
    public Control at(Place place) {
        return controls.computeIfAbsent(place, key -> Controls.usual(grid, place.kind(), place.element()));
    }

    /** Returns whether the grid file gives its positions. */
    public boolean isStated(Place place) {
        return stated.contains(place);
    }

    /** Returns the meter that reports each telemetered control. */
    public Map<Place, Integer> positionMeters() {
        return Collections.unmodifiableMap(positionMeters);
    }

    /** Returns the controls at a bus and on its branches. */
    public Stream<Place> atBus(int bus) {
        return Stream.concat(
                        Stream.of(new Place(Control.Kind.SHUNT, bus)),
                        grid.branchesAt(bus).stream()
                                .flatMap(branch -> Stream.of(
                                        new Place(Control.Kind.TAP, branch), new Place(Control.Kind.SHIFT, branch))))
                .filter(this::exists);
    }

    /** Returns all controls, in their order. */
    public List<Place> all() {
        return IntStream.range(0, grid.buses().size())
                .boxed()
                .flatMap(this::atBus)
                .distinct()
                .sorted()
                .toList();
    }

    private boolean exists(Place place) {
        boolean usual = place.kind() == Control.Kind.SHUNT
                ? place.kind().statedIn(grid, place.element()) != 0
                : grid.isTransformer(place.element());
        return positionMeters.containsKey(place)
                || (Controls.changesReadings(place.kind(), model) && (usual || stated.contains(place)));
    }

    /** Returns the controls that a set-up's history showed to move. */
    public Set<Place> movedInHistory(Setup setup) {
        Set<String> names = setup.baseline()
                .map(baseline -> baseline.routine().movingControls())
                .orElse(Set.of());
        return names.isEmpty()
                ? Set.of()
                : all().stream()
                        .filter(place -> names.contains(at(place).name(grid)))
                        .collect(Collectors.toSet());
    }

    /** Returns the buses at which a control is. */
    public IntStream busesOf(Place place) {
        if (place.kind() == Control.Kind.SHUNT) {
            return IntStream.of(place.element());
        }
        Branch branch = grid.branches().get(place.element());
        return IntStream.of(branch.from(), branch.to());
    }
}
