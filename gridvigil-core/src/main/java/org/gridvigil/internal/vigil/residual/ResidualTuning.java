package org.gridvigil.internal.vigil.residual;

/** The tuning constants of the residual stage. */
final class ResidualTuning {
    /**
     * A share of a meter's error that shows in its residual. With less, the residual is mostly rounding and the fit's
     * damping, so the meter counts as critical and is not tested.
     */
    static final double MIN_LINEAR_REDUNDANCY = 1e-3;

    /** The same share under AC. It is higher, because the error of the linearisation is in the residual too. */
    static final double MIN_AC_REDUNDANCY = 0.01;

    /**
     * A share of the least redundancy, down to which a tested meter stays tested. A weak current's redundancy varies with
     * its own noise. With a single limit it would be tested only when that noise has one sign, which looks like a bias.
     */
    static final double REDUNDANCY_HYSTERESIS = 0.5;

    /** Standard deviations. A larger error moves an AC fit so far that its linearisation no longer holds. */
    static final double GROSS_AC_ERROR = 25;

    /** Standard deviations. A linear fit always holds, but a larger error would swamp the history's single precision. */
    static final double GROSS_LINEAR_ERROR = 1000;

    /** Standard deviations. A meter with heavy tails counts for no more in one frame, so only a run of spikes alarms. */
    static final double SPIKE_CLIP = 3.5;

    /**
     * A factor on a sample's variance, for correlated noise. The whole of a long memory would make every attack on such
     * a meter look clean, so that it would be released while it lasts.
     */
    static final double MAX_CORRELATION_WIDENING = 2;

    /** Standard deviations. A meter's slack is a bound on its steady shift, and is read as this many of a typical one. */
    static final double SLACK_SIGMAS = 2;

    /** Per unit squared. It is so large that a sample of a meter that nothing checks has no weight against any other. */
    static final double UNCHECKED_VARIANCE = 1e6;

    /** A share of an ampere reading. Load changes by less from frame to frame, so a larger step may be a reversal. */
    static final double MIN_REVERSAL_JUMP = 0.2;

    /** Standard deviations. An active current within this of zero may have either direction. */
    static final double ZERO_FLOW_SIGMAS = 3;

    // The constants from here on set how many values a checkpoint holds. To change one, raise the version of its
    // section, and go on reading the old version with the old value.

    /** Frames. The weakest shift that is tested takes about a hundred to alarm, and its start must still be in view. */
    static final int MAX_HISTORY_FRAMES = 400;

    /** Frames. Even on the largest grid, identification needs this many to tell a bias from jamming. */
    static final int MIN_HISTORY_FRAMES = 32;

    /** Deviations. It keeps the history near 16 MB on a large grid, where fewer frames are then kept. */
    static final int MAX_HISTORY_VALUES = 1 << 22;

    /** Frames. An outage is found within a few, and the search for it needs the state from just before. */
    static final int KEPT_STATES = 8;

    private ResidualTuning() {}
}
