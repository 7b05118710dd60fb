package org.gridvigil.internal.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;

/** The controls of a grid: those that its file describes, and usual ones for its other transformers and shunts. */
public final class Controls {
    /** A ratio. The usual tap changer has 16 steps of 5/8% to each side. */
    public static final double USUAL_TAP_STEP = 0.00625;

    /** Steps to each side of the file's ratio. The file's may be at one end of the range, so this is the whole range. */
    private static final int USUAL_TAP_STEPS = 32;

    /** Radians: half a degree, about the finest step of a phase shifter. Coarser ones are near its multiples. */
    public static final double USUAL_SHIFT_STEP = Math.toRadians(0.5);

    /** Steps to each side of the file's shift: 30°. */
    private static final int USUAL_SHIFT_STEPS = 60;

    private Controls() {}

    /** Returns the controls that change the readings under a model. A shunt with no stated steps is on or off. */
    public static List<Control> of(Grid grid, ModelKind model) {
        Map<List<Object>, Control> all = new LinkedHashMap<>();
        Stream.concat(grid.controls().stream(), usual(grid).stream())
                .filter(control -> changesReadings(control.kind(), model))
                .forEach(control -> all.putIfAbsent(List.of(control.kind(), control.element()), control));
        return List.copyOf(all.values());
    }

    /** Under DC, a step of a tap changes a flow by under 1%, which is less than that model's own error. */
    static boolean changesReadings(Control.Kind kind, ModelKind model) {
        return model == ModelKind.AC || (model == ModelKind.DC && kind == Control.Kind.SHIFT);
    }

    private static List<Control> usual(Grid grid) {
        List<Control> controls = new ArrayList<>();
        for (int branch = 0; branch < grid.branches().size(); branch++) {
            if (grid.isTransformer(branch)) {
                controls.add(usual(grid, Control.Kind.TAP, branch));
                controls.add(usual(grid, Control.Kind.SHIFT, branch));
            }
        }
        for (int bus = 0; bus < grid.buses().size(); bus++) {
            if (Control.Kind.SHUNT.statedIn(grid, bus) != 0) {
                controls.add(usual(grid, Control.Kind.SHUNT, bus));
            }
        }
        return controls;
    }

    /** Returns a control with the usual positions, around the one that the grid states. */
    public static Control usual(Grid grid, Control.Kind kind, int element) {
        double stated = kind.statedIn(grid, element);
        return new Control(
                kind,
                element,
                switch (kind) {
                    case TAP ->
                        around(stated, USUAL_TAP_STEP, USUAL_TAP_STEPS)
                                .filter(ratio -> ratio > 0)
                                .toList();
                    case SHIFT ->
                        around(stated, USUAL_SHIFT_STEP, USUAL_SHIFT_STEPS).toList();
                    case SHUNT -> List.of(0.0, stated);
                });
    }

    private static Stream<Double> around(double middle, double step, int steps) {
        return IntStream.rangeClosed(-steps, steps).mapToObj(count -> middle + count * step);
    }
}
