package org.gridvigil.internal.vigil.detection;

import java.util.List;

/** The tuning constants of the detection stage. The shares of false alarms are in {@link FalseAlarmBudget}. */
final class DetectionTuning {
    /** Steps. It holds when the set-up states no period, and is about 23 days of SCADA scans at two seconds. */
    static final double DEFAULT_PERIOD = 1e6;

    /** Degrees of freedom. They come in whole numbers but for rounding, so a frame with fewer has no redundancy at all. */
    static final double MIN_GRID_FREEDOM = 0.5;

    /**
     * A factor on the period that the thresholds aim at. The period is a lower limit, and the formula for a CUSUM's
     * false alarms is only approximate.
     */
    static final double PERIOD_MARGIN = 1.4;

    /** The same for frames with scatter. The tests then overlap more, which lengthens the real period by itself. */
    static final double PERIOD_MARGIN_WITH_SCATTER = 1.15;

    /** Nats. A CUSUM is never below zero, so a threshold of zero or less would alarm in every frame. */
    static final double MIN_THRESHOLD = 0.1;

    /** A factor on the threshold. A statistic that passes it by this much in one frame can only have begun in that frame. */
    static final double SUDDEN_CHANGE_FACTOR = 10;

    /** A share of a residual's scale. After a larger change, other meters make up the residual, and frames do not compare. */
    static final double MAX_SCALE_CHANGE = 0.02;

    /** Frames. The usual movement is a mean over this many: enough for a steady value, and few enough to follow the load. */
    static final int MOVEMENT_MEMORY = 400;

    /** Frames. The test is like Student's t with one degree of freedom less than its frames, so it needs at least two. */
    static final int MIN_LEARNED_FRAMES = 2;

    /** A factor on the learned variance of movement. Real load has heavy tails, so its standard deviation counts double. */
    static final double MOVEMENT_TAIL_FACTOR = 4;

    /** A factor on the noise variance where meters have spikes. A spike on one meter drags the fitted values along. */
    static final double SPIKE_NOISE_FACTOR = 16;

    /** Squared standard deviations. A larger jump is learned as one of this size, so that an event does not blind the test. */
    static final double MAX_LEARNED_JUMP = 9;

    /** A share of the largest squared jump. Meters with a smaller one are further from the event, and are not reported. */
    static final double MOVED_BUS_SHARE = 0.5;

    /** Buses. A movement spreads over the whole grid, and a short list is enough to say where it is largest. */
    static final int MAX_MOVED_BUSES = 6;

    /** Nats. Scatter that a state explains must be this plain to be called movement: odds of about 400 to 1. */
    static final double MIN_MOVEMENT_EVIDENCE = 6;

    /** Nats. With this much scatter in the residuals it is jamming. The limit is higher, since a wrong verdict accuses meters. */
    static final double MIN_SCATTER_JAMMING_EVIDENCE = 9;

    /** Nats that must remain without the meter that scatters most. One jammed critical meter looks like movement too. */
    static final double MIN_EVIDENCE_BEYOND_ONE_METER = 3;

    /** Nats by which movement must first beat noise on all meters. Once it has, only plain jamming changes the verdict. */
    static final double FIRST_MOVEMENT_MARGIN = 2;

    /** Nats. A control is looked at from this much evidence. A needless look costs only time, so it is low. */
    static final double CONTROL_THRESHOLD = 5;

    /** Frames, and up to as many again so that not all fall due together. A control's direction follows the voltage slowly. */
    static final int CONTROL_TUNING_FRAMES = 200;

    /** A share of the weight of a control's meters. After a larger change, its test is tuned again at once. */
    static final double MAX_CONTROL_WEIGHT_CHANGE = 0.5;

    /** A share of a control's effect that shows in residuals. Below it, that share is only rounding. */
    static final double MIN_CONTROL_REDUNDANCY = 1e-9;

    /** A factor on the largest move in the history. A larger one is a movement, however calm the last frames were. */
    static final double ROUTINE_MOVE_MARGIN = 1.5;

    // The constants from here on set how many values a checkpoint holds. To change one, raise the version of its
    // section, and go on reading the old version with the old value.

    /**
     * Standard deviations: the biases that each meter's CUSUMs are tuned to, in both directions. They lie less than a
     * factor of three apart, so that a bias between two of them is found at most about a quarter more slowly.
     */
    static final List<Double> BIAS_SHIFTS = List.of(0.65, 1.8, 4.0);

    /** Standard deviations: what one step of a weakly and of a plainly seen control leaves in the residuals. */
    static final List<Double> CONTROL_SHIFTS = List.of(1.2, 3.0);

    /** Factors on a meter's variance. One CUSUM suits weak jamming that takes many frames, and one suits strong jamming. */
    static final List<Double> JAMMING_RATIOS = List.of(3.0, 15.0);

    /**
     * Nats a frame: how far from clean data the grid-wide CUSUMs are tuned. At usual thresholds they alarm after about
     * twenty frames, after four, and at once.
     */
    static final List<Double> GRID_DIVERGENCES = List.of(0.7, 3.5, 16.0);

    /** A correlation between frames. With less, the last residual predicts too little for a test of jumps to gain anything. */
    static final double MIN_JUMP_CORRELATION = 0.5;

    /** Per unit. Grid codes keep the voltage step of a tap or a shunt near 3%, and a fault's sag is larger. */
    static final double MAX_ROUTINE_VOLTAGE_JUMP = 0.06;

    private DetectionTuning() {}
}
