package org.gridvigil.internal.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.Direction;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.Vectors;

/**
 * The patterns that errors leave in the whitened residuals of a fit. Any error along a known direction leaves a known
 * pattern, so causes can be weighed against each other by how much of the residuals their patterns explain.
 */
final class ErrorPatterns {
    /** A share of a pattern's squared length. Less is left only of a pattern that others have wholly explained. */
    static final double MIN_REMAINDER = 1e-3;

    /** A smaller redundancy is rounding: nothing checks that row. */
    static final double MIN_REDUNDANCY = 1e-6;

    private final MeasurementModel model;
    private final Layout layout;
    private final GainMatrix gain;
    private final Supplier<List<Control>> controls;
    private final double[] state;
    private final double[] roots;

    /** Takes a fit, the gain of the rows that count, and all controls that may have moved. */
    ErrorPatterns(FittedState fit, GainMatrix gain, Supplier<List<Control>> controls) {
        this.gain = gain;
        this.controls = controls;
        model = fit.model();
        state = fit.state();
        layout = model.layout();
        roots = IntStream.range(0, layout.meters())
                .mapToDouble(row -> Math.sqrt(gain.weight(row)))
                .toArray();
    }

    /** Returns the square root of a row's weight, which whitens its residual. */
    double root(int row) {
        return roots[row];
    }

    /** Returns the pattern of a change of a branch's ratio or phase shift, or of a bus's shunt. */
    double[] ofChange(Control.Kind kind, int element) {
        return patternOf(model.direction(kind, element, state));
    }

    /** Returns the patterns of the controls near some buses, and of a wrong flow on each branch near them. */
    List<double[]> ofNetworkChangesNear(List<Integer> buses) {
        Grid grid = layout.grid();
        List<double[]> patterns = new ArrayList<>();
        buses.forEach(bus -> patterns.addAll(ofControlsNear(bus, false)));
        buses.stream()
                .flatMap(bus -> withNeighbours(bus).stream())
                .flatMap(bus -> grid.branchesAt(bus).stream())
                .distinct()
                .forEach(branch -> Stream.of(Control.Kind.SHIFT, Control.Kind.TAP)
                        .forEach(kind -> patterns.add(ofChange(kind, branch))));
        return patterns;
    }

    /**
     * Returns the patterns of the taps, phase shifts and shunts at a bus. They move all day, so they need no evidence.
     * On a grid that shows other errors, those of its neighbours count too, and any transformer may shift the phase.
     */
    List<double[]> ofControlsNear(int bus, boolean clean) {
        Grid grid = layout.grid();
        Set<Integer> buses = clean ? Set.of(bus) : withNeighbours(bus);
        return controls.get().stream()
                .filter(control -> control.positions().size() > 1)
                .filter(control -> control.kind() == Control.Kind.SHUNT
                        ? buses.contains(control.element())
                        : buses.contains(grid.branches().get(control.element()).from())
                                || buses.contains(
                                        grid.branches().get(control.element()).to()))
                .filter(control -> !clean
                        || control.kind() != Control.Kind.SHIFT
                        || control.kind().statedIn(grid, control.element()) != 0
                        || grid.controls().contains(control))
                .map(control -> ofChange(control.kind(), control.element()))
                .toList();
    }

    private Set<Integer> withNeighbours(int bus) {
        Grid grid = layout.grid();
        Set<Integer> buses = new TreeSet<>(List.of(bus));
        grid.branchesAt(bus)
                .forEach(branch -> buses.add(grid.branches().get(branch).other(bus)));
        return buses;
    }

    /** Returns the pattern of an error in one row: a wrong meter, or a load at an equation's bus. */
    double[] ofRow(int row) {
        return patternOf(new Direction(new int[] {row}, new double[] {1}));
    }

    /** Returns the whitened residuals that an error along a direction leaves, with length 1, or zeros if it leaves none. */
    private double[] patternOf(Direction direction) {
        double[] pattern = new double[roots.length];
        double squares = 0;
        for (int index = 0; index < direction.meters().length; index++) {
            int row = direction.meters()[index];
            pattern[row] = direction.slopes()[index];
            squares += Math.pow(roots[row] * pattern[row], 2);
        }
        gain.project(pattern);
        Arrays.setAll(pattern, row -> pattern[row] * roots[row]);
        double remaining = Vectors.dot(pattern, pattern);
        double scale = remaining > MIN_REDUNDANCY * squares / 2 ? 1 / Math.sqrt(remaining) : 0;
        Arrays.setAll(pattern, row -> pattern[row] * scale);
        return pattern;
    }

    // An error along p lowers χ² by (p · u)² / (p · p).
    static double gainOf(double[] pattern, double[] residuals) {
        double length = Vectors.dot(pattern, pattern);
        return length < MIN_REMAINDER ? 0 : Math.pow(Vectors.dot(pattern, residuals), 2) / length;
    }

    /** Takes out of each vector what a pattern explains. The pattern may be among them. */
    static void remove(double[] pattern, List<double[]> vectors) {
        double[] removed = pattern.clone();
        double length = Vectors.dot(removed, removed);
        if (length >= MIN_REMAINDER) {
            vectors.forEach(vector -> Vectors.addScaled(vector, -Vectors.dot(removed, vector) / length, removed));
        }
    }
}
