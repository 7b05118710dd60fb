package org.gridvigil.internal.vigil.residual;

import java.util.List;
import org.gridvigil.internal.model.BusSection;
import org.gridvigil.internal.model.Place;

/** What tracking may tell the residual stage, besides the {@link KnownErrors} of each fit. */
public interface Feedback {
    /** These branches are in the other position than the model has them. */
    void toggleBranches(List<Integer> branches);

    /** The next fit must start from this state, because the last one ended at a false minimum. */
    void restartFrom(List<Double> state);

    /** The frames of this window were fitted again without the suspects, and these deviations are the better ones. */
    void replaceHistory(ResidualWindow refitted);

    /** The frames before this one must not be searched again, because they are explained or had other meters. */
    void forgetBefore(long frame);

    /** A meter's attack is over, and must not be found again in its past readings. */
    void forgetMeter(int meter);

    /** The scatter within the frames from this one on came from a moving state, and is no evidence of jamming. */
    void forgetScatterFrom(long frame);

    /** A control has had this position from a frame on. */
    void moveControl(Place place, double position, long since);

    /** A control reports this position in the frame that is about to be fitted. */
    void setControl(Place place, double position);

    /** A bus is split in two. */
    void split(BusSection section);

    /** A split bus is whole again. */
    void join(int bus);

    /** The readings have not fitted the model from the start, so ordinary errors must be allowed for on all meters. */
    void allowOrdinaryErrors();

    /** These errors have been there from the start. They and all ordinary ones are to be learned as the baseline. */
    void learnBaseline(List<SteadyError> errors);

    /** These meters have come to fit the stated model. If none is listed, all have. */
    void dropBaseline(List<Integer> meters);

    /** Returns the standard deviation of the error that usual gains and impedances give each meter in this frame. */
    double[] ordinaryErrors();

    /** Returns whether most meters are still tested closely under the baseline that has been learned. */
    boolean isBaselineUsable();
}
