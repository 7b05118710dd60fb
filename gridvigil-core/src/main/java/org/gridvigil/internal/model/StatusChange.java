package org.gridvigil.internal.model;

/**
 * A status meter reports a branch open or closed, and did not report that before.
 *
 * @param firstReport whether the meter has never reported until now
 */
public record StatusChange(int branch, boolean closed, boolean firstReport) {
    /** Switches the branch in a model. Returns false only for a first report that agrees with the grid file. */
    public boolean applyTo(MeasurementModel model) {
        boolean switched = !firstReport || model.isClosed(branch) != closed;
        model.setClosed(branch, closed);
        return switched;
    }
}
