package org.gridvigil.internal.vigil.residual;

import java.util.List;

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
}
