package org.gridvigil.internal.estimation;

import org.gridvigil.detect.Estimate;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;

/** The result of a state estimator's last fit, for code that only reads it. The next fit changes every array. */
public interface FittedState extends Estimate {
    MeasurementModel model();

    /** Returns the factored gain matrix of the fit. */
    GainMatrix gain();

    /** Returns every bus's angle and then, for AC, every magnitude. */
    double[] state();

    /** Returns the last state that was accepted. Until this fit is accepted, that is the state before it. */
    double[] acceptedState();

    /** Returns the residuals z − h(x), for meters without weight too. */
    double[] residuals();

    /** Returns the weights that were asked for, but 0 for currents lost in noise and for meters at dead buses. */
    double[] weights();

    /** Returns how many buses were cut off and dead. */
    int deadBuses();
}
