package org.gridvigil.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.Controls;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.meter.Site;
import org.jspecify.annotations.Nullable;

/** The position of each tap, phase shifter and shunt in each row of a history. Not thread-safe. */
final class ControlPaths {
    /** A reported ratio must be within this factor of the file's. No tap changer has so wide a range. */
    private static final double MAX_TAP_FACTOR = 1.5;

    /** A ratio. Where most taps move, one that seems not to may still move with its neighbours, which hides it. */
    private static final double UNSEEN_TAP_DOUBT = 2 * Controls.USUAL_TAP_STEP;

    /**
     * The positions of one control.
     *
     * @param positions by row, before the correction of its parameter
     * @param doubt the standard deviation of their mean error over many rows
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Path(double[] positions, double doubt) {
        Path plus(Path other) {
            double[] sums = positions.clone();
            Vectors.addScaled(sums, 1, other.positions);
            return new Path(sums, Math.max(doubt, other.doubt));
        }
    }

    private final Grid grid;
    private final int rows;
    private final Corrections corrections;
    private final List<Control> unreported;
    private final Set<Place> described = new HashSet<>();
    private final Map<Place, double[]> reported = new TreeMap<>();
    private final Map<Place, Path> estimated = new TreeMap<>();
    private final Map<Place, Double> unexplained = new TreeMap<>();

    ControlPaths(Setup stated, ScreenedHistory history, Corrections corrections) {
        this.corrections = corrections;
        grid = stated.grid();
        rows = history.size();
        grid.controls().forEach(control -> described.add(Place.of(control)));
        for (int meter = 0; meter < stated.meters().size(); meter++) {
            Site site = stated.meters().get(meter).site();
            if (site.quantity().control().isPresent()) {
                follow(
                        new Place(site.quantity().control().get(), site.onBranch() ? site.branch() : site.bus()),
                        history,
                        meter);
            }
        }
        unreported = Controls.of(grid, stated.model()).stream()
                .filter(control -> !reported.containsKey(Place.of(control)))
                .toList();
    }

    /** A position may be sent only when it changes, so a missing one is the last that was sent. */
    private void follow(Place place, ScreenedHistory history, int meter) {
        double[] positions = new double[history.size()];
        double last = Double.NaN;
        for (int row = 0; row < positions.length; row++) {
            double reading = history.reading(row, meter);
            if (place.kind() == Control.Kind.TAP
                    ? Math.abs(Math.log(reading / stated(place))) < Math.log(MAX_TAP_FACTOR)
                    : Double.isFinite(reading)) {
                if (Double.isNaN(last)) {
                    Arrays.fill(positions, 0, row, reading);
                }
                last = reading;
            }
            positions[row] = last;
        }
        if (!Double.isNaN(last)) {
            reported.putIfAbsent(place, positions);
        }
    }

    /** Returns the controls whose positions no meter reports. */
    List<Control> unreported() {
        return unreported;
    }

    /**
     * Returns each of those alone, and then each set of parallel taps. Those move together, which drives no current
     * around them, so it hardly shows in the residuals of any one.
     */
    List<List<Control>> unreportedSinglyAndInParallel() {
        Map<List<Integer>, List<Control>> parallel = new LinkedHashMap<>();
        for (Control control : unreported) {
            if (control.kind() == Control.Kind.TAP) {
                Branch branch = grid.branches().get(control.element());
                parallel.computeIfAbsent(List.of(branch.from(), branch.to()), ends -> new ArrayList<>())
                        .add(control);
            }
        }
        return Stream.concat(
                        unreported.stream().map(List::of),
                        parallel.values().stream().filter(taps -> taps.size() > 1))
                .toList();
    }

    /** Returns the position from which a control's moves count. */
    double rest(Control control) {
        Place place = Place.of(control);
        return losesCorrection(control) ? corrected(place, stated(place)) : stated(place);
    }

    /** What seemed to be a large constant error of a control was the mean of its moves, and then belongs to its path. */
    private boolean losesCorrection(Control control) {
        Place place = Place.of(control);
        return !estimated.containsKey(place)
                && (described.contains(place) || Math.abs(corrections.of(parameter(place))) > control.step() / 2);
    }

    /** Gives a control a path with these moves from its rest, or none. Later rows keep the last position. */
    void replace(Control control, @Nullable Path moves) {
        Place place = Place.of(control);
        if (moves == null) {
            estimated.remove(place);
            return;
        }
        double rest = rest(control);
        if (losesCorrection(control)) {
            corrections.set(parameter(place), 0);
        }
        double[] positions = new double[rows];
        Arrays.setAll(positions, row -> rest + moves.positions[Math.min(row, moves.positions.length - 1)]);
        // Steps that add up may not keep a ratio positive on a history that does not belong to the grid.
        if (place.kind() != Control.Kind.TAP || Arrays.stream(positions).allMatch(ratio -> ratio > 0)) {
            estimated.put(place, new Path(positions, moves.doubt));
        }
    }

    /** Returns the live paths of the unreported controls that move. */
    Map<Place, Path> estimated() {
        return estimated;
    }

    /** Notes the standard deviation of a control's moves that no path explains. */
    void setUnexplained(Place place, double size) {
        unexplained.put(place, size);
    }

    /** Returns the standard deviation of the mean error of a control's positions over many rows, or 0. */
    double doubt(Place place) {
        Path path = estimated.get(place);
        double ofPath =
                path != null ? path.doubt() : place.kind() == Control.Kind.TAP && mostTapsMove() ? UNSEEN_TAP_DOUBT : 0;
        return estimated.isEmpty() ? 0 : Math.hypot(ofPath, unexplained.getOrDefault(place, 0.0));
    }

    private boolean mostTapsMove() {
        return 2
                        * estimated.keySet().stream()
                                .filter(place -> place.kind() == Control.Kind.TAP)
                                .count()
                > unreported.stream()
                        .filter(control -> control.kind() == Control.Kind.TAP)
                        .count();
    }

    /** Returns the parameter that holds a control's constant error. */
    static Parameter parameter(Place place) {
        return new Parameter(
                switch (place.kind()) {
                    case TAP -> Parameter.Kind.TAP;
                    case SHIFT -> Parameter.Kind.SHIFT;
                    case SHUNT -> Parameter.Kind.SHUNT;
                },
                place.element());
    }

    /** Returns whether a correction would count. It does not if a meter, or a move among the file's steps, sets the position. */
    boolean isCorrectable(Place place) {
        return !reported.containsKey(place) && !(described.contains(place) && estimated.containsKey(place));
    }

    double stated(Place place) {
        return place.kind().statedIn(grid, place.element());
    }

    /** Returns the position that the fit of a row uses. */
    double position(Place place, int row) {
        double[] sent = reported.get(place);
        if (sent != null) {
            return sent[row];
        }
        Path path = estimated.get(place);
        return corrected(place, path == null ? stated(place) : path.positions()[row]);
    }

    double corrected(Place place, double position) {
        double correction = corrections.of(parameter(place));
        return place.kind() == Control.Kind.TAP ? position * Math.exp(correction) : position + correction;
    }

    /** Returns the controls that a model of the corrected grid does not have at their positions by itself. */
    Set<Place> displaced() {
        Set<Place> places = new TreeSet<>(reported.keySet());
        places.addAll(moving());
        return places;
    }

    /** Returns the controls that move, and the phase shifters and shunts that stand elsewhere than the file says. */
    Set<Place> moving() {
        Set<Place> places = new TreeSet<>(estimated.keySet());
        reported.forEach((place, positions) -> {
            if (Arrays.stream(positions).anyMatch(position -> position != positions[0])) {
                places.add(place);
            }
        });
        unreported.stream()
                .map(Place::of)
                .filter(place -> parameter(place).kind().isUsuallyExact() && corrections.of(parameter(place)) != 0)
                .forEach(places::add);
        return places;
    }
}
