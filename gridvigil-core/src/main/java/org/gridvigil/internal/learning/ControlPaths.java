package org.gridvigil.internal.learning;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.Controls;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.Place;
import org.gridvigil.meter.Site;

/** The position of each tap, phase shifter and shunt in each row of a history. Not thread-safe. */
final class ControlPaths {
    /** A reported ratio must be within this factor of the file's. No tap changer has so wide a range. */
    private static final double MAX_TAP_FACTOR = 1.5;

    /**
     * The positions of one control.
     *
     * @param positions by row, before the correction of its parameter
     * @param doubt the standard deviation of their mean error over many rows
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Path(double[] positions, double doubt) {}

    private final Grid grid;
    private final Corrections corrections;
    private final List<Control> unreported;
    private final Set<Place> described = new HashSet<>();
    private final Map<Place, double[]> reported = new TreeMap<>();
    private final Map<Place, Path> estimated = new TreeMap<>();

    ControlPaths(Setup stated, ScreenedHistory history, Corrections corrections) {
        this.corrections = corrections;
        grid = stated.grid();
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

    /** Returns the live paths of the unreported controls that move. */
    Map<Place, Path> estimated() {
        return estimated;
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

    void set(MeasurementModel model, Set<Place> places, int row) {
        places.forEach(place -> model.setPosition(place.kind(), place.element(), position(place, row)));
    }
}
