package org.gridvigil.internal.vigil.residual;

import java.util.List;
import org.gridvigil.internal.model.Direction;
import org.gridvigil.internal.model.Place;

/** The taps, shunts and split buses of a residual model's last fit. The defaults suit a model with no network. */
public interface NetworkView {
    /** A model with nothing that moves. */
    NetworkView NONE = new NetworkView() {};

    /** Returns whether the model has a branch closed. */
    default boolean isClosed(int branch) {
        return true;
    }

    /** Returns a control's position in the model. */
    default double position(Place place) {
        return 0;
    }

    /** Returns the derivatives of the readings in a control's position. */
    default Direction direction(Place place) {
        return new Direction(new int[0], new double[0]);
    }

    /** Returns how far apart the voltages of a split bus's two parts are, as a share; or 0 if it is whole. */
    default double voltageGap(int bus) {
        return 0;
    }

    /** Returns by how much χ² would rise if a split bus were whole. */
    default double squaresOfClosing(int bus) {
        return 0;
    }

    /** Returns by how much the reactive power into some of a bus's branches, over V², has risen since before a frame; or NaN. */
    default double reactiveChangeSince(int bus, List<Integer> branches, long onset, long newest) {
        return Double.NaN;
    }
}
