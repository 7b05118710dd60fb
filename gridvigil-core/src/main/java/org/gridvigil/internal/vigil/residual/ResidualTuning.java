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

    /** A share of a flow. Gains are off by up to 1%, and impedances by up to 5%. */
    static final double ORDINARY_ERROR = 0.03;

    /** Per unit: the usual gain error of a voltage transformer. */
    static final double VOLTAGE_ERROR = 0.007;

    /** Radians: the usual angle error of an instrument transformer, about 0.3°. */
    static final double ANGLE_ERROR = 0.005;

    /** A share of the flows on a meter's branch, or at its bus, that counts as its own. Their errors reach it only in part. */
    static final double NEIGHBOUR_EXPOSURE = 0.4;

    /** A share of a change of flow. It is below the ordinary error, because a learned gain foresees much of the change. */
    static final double MODEL_ERROR = 0.02;

    /** The same after calibration, which leaves errors only in flows that the history never had. */
    static final double CALIBRATED_MODEL_ERROR = 0.006;

    /** A share of a meter's variance. A calibrated bias counts as known from this few frames, so a new day can mend it. */
    static final double CALIBRATED_UNCERTAINTY = 0.03;

    /** A factor on the variance from a change of flow. That error lasts, so it weighs more in a CUSUM than noise does. */
    static final double NOVELTY_MARGIN = 3;

    /** Frames in which a drift of the size of the noise is learned. With fewer, the baseline would follow a slow attack. */
    static final double DRIFT_FRAMES = 30;

    /** Sigmas. A smaller flow is too uncertain to have caused an error, which then counts as an offset. */
    static final double MIN_PROPORTIONAL_FLOW = 20;

    /** A gain error. A wrong impedance gives no larger one, so the rest of an error counts as an offset. */
    static final double MAX_LEARNED_GAIN = 0.25;

    /** A share of a change of flow. It is the error of a reversed meter, which is the worst that a wrong scale gives. */
    static final double MAX_SENSITIVITY = 2;

    /** Variances of its meter, and a share of the error: how uncertain an error is that a few frames have shown. */
    static final double ABSORBED_UNCERTAINTY = 4;

    static final double ABSORBED_ERROR_SHARE = 0.1;

    /** Standard deviations of slack for each sigma of a deadband beyond {@link #SLACKLESS_BAND}. */
    static final double DEADBAND_SLACK_SLOPE = 0.3;

    /** Sigmas. Noise ends the holds of a narrower band so soon that the wider variance covers them. */
    static final double SLACKLESS_BAND = 1.5;

    /** Standard deviations. Errors that are spread evenly over their bands seldom add up to a larger residual. */
    static final double MAX_DEADBAND_SLACK = 2;

    /** Standard deviations: the slack of a usual deadband and a running baseline. The test for 4σ gains only above 2σ anyway. */
    static final double SMALL_ERROR_SLACK = 0.5;

    /** Standard deviations: the error that a running baseline has not yet caught up with. */
    static final double DRIFT_SLACK = 0.35;

    /** A share of a meter's variance by which the fit's may lag behind. It changes a test's statistic by no more. */
    static final double MAX_VARIANCE_LAG = 0.2;

    /** Frames over which the level of the noise is a mean. An attack must be found well within them. */
    static final int NOISE_MEMORY = 500;

    /** Frames over which the noise of one noisy meter is followed. It is short, so that the end of its jamming shows soon. */
    static final int OWN_NOISE_MEMORY = 50;

    /** Standard deviations. A larger residual counts as this one, so that a few bad meters do not widen all. */
    static final double NOISE_CLIP = 3;

    /** Standard errors by which a learned level or correlation must differ from plain noise. */
    static final double NOISE_STANDARD_ERRORS = 3;

    /** A ratio of variances. The slack covers a smaller rise. */
    static final double MIN_NOISE_RISE = 1.3;

    /** A correlation between frames. It is that of the slowest real PMU noise, and keeps the long-run variance finite. */
    static final double MAX_NOISE_CORRELATION = 0.97;

    /** A factor on the bias that is needed to raise an alarm. A meter that needs more does not count as watched. */
    static final double MAX_WATCHED_WIDENING = 10;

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
