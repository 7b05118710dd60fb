package org.gridvigil.io.grid;

import java.util.ArrayList;
import java.util.List;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Control;

/**
 * A branch with the positions that its file gives it. An empty list means that the file does not say.
 *
 * @param taps ratios, in the sense of the branch's own
 * @param shifts radians, in the sense of the branch's own
 */
record DraftBranch(Branch branch, List<Double> taps, List<Double> shifts) {
    DraftBranch(Branch branch) {
        this(branch, List.of(), List.of());
    }

    /** Returns its controls, once it has its position among the grid's branches. */
    List<Control> controls(int position) {
        List<Control> controls = new ArrayList<>();
        if (!taps.isEmpty()) {
            List<Double> ratios = taps.stream().filter(ratio -> ratio > 0).toList();
            controls.add(new Control(
                    Control.Kind.TAP,
                    position,
                    Steps.including(ratios, branch.model().tap())));
        }
        if (!shifts.isEmpty()) {
            controls.add(new Control(
                    Control.Kind.SHIFT,
                    position,
                    Steps.including(shifts, branch.model().shift())));
        }
        return controls;
    }
}
