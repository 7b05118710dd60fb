package org.gridvigil.internal.vigil.residual;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.model.BusSection;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.model.StatusChange;

/**
 * Says how far each reading is from what the other readings imply. The tests, the search for bad meters and the tracking
 * of suspects know the grid only through this interface. {@link LeastSquaresModel} is the implementation for a grid with
 * known impedances. A model that has no branches or buses leaves the default methods as they are.
 */
public interface ResidualModel {
    /**
     * Fits a frame. It may be called again for the same frame, when more is known to be wrong. If the fit does not
     * converge, the model keeps its last good state.
     */
    Fit fit(Frame readings, KnownErrors known);

    /** Returns the residuals of the last fit, which are all zero before the first. */
    NormalizedResiduals residuals();

    /** Returns how residuals respond to errors when every meter reports. The tests set their thresholds by it. */
    ResidualSensitivity nominalSensitivity();

    /** Returns the model as it is at the last fit. Later fits do not change the result. */
    LinearizedModel linearize();

    /**
     * Ends a frame. This is where a model may learn from it.
     *
     * @param converged whether the frame's last fit converged
     * @param doubtful whether an alarm that is not yet explained may have distorted that fit
     */
    default void endFrame(long frame, boolean converged, boolean doubtful) {}

    /** Follows a reported status, and returns whether that switched a branch. */
    default boolean follow(StatusChange change) {
        return false;
    }

    /** Opens each of these branches that is closed and closes each that is open, against their reported status. */
    default void toggleBranches(List<Integer> branches) {}

    /** Returns a view of its taps, shunts and split buses. */
    default NetworkView network() {
        return NetworkView.NONE;
    }

    /** Sets a control's position. */
    default void move(Place place, double position) {}

    /** Splits a bus in two. */
    default void split(BusSection section) {}

    /** Makes a split bus whole again. */
    default void join(int bus) {}

    /** Takes a state, in the form of {@link NetworkEvidence#state}, as the last good one. */
    default void restartFrom(List<Double> state) {}

    /** Returns what a search for errors in the network needs to know of the last fit, if the model has a network. */
    default Optional<NetworkEvidence> networkEvidence(long frame, Frame readings, boolean converged) {
        return Optional.empty();
    }

    /** Returns the ids of the buses that would be unobserved without some meters. */
    default List<String> unobservedBuses(IntPredicate absent) {
        return List.of();
    }

    /** Saves or restores what the model has learned from readings, in a section of its own. */
    void archive(Archive archive);

    /** Returns the injections that the meters show at buses which should have none. */
    default List<UnexpectedLoads.Load> unexpectedLoads() {
        return List.of();
    }
}
