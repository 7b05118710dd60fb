package org.gridvigil.internal.vigil.track;

import java.util.List;

/** The tuning constants of the tracking stage. A nat is a unit of log-likelihood. */
final class TrackingTuning {
    /** Searches of one set of suspects in one frame. Each better AC fit may clear a neighbour, but each costs a fit. */
    static final int MAX_REVIEWS_A_FRAME = 3;

    /** A share of the frames so far, after which suspects are reviewed again. All reviews then cost three times the last. */
    static final double REVIEW_GROWTH = 0.5;

    /** Frames between reviews of a widespread trouble, at most. Its few named meters may change at any time. */
    static final int MAX_WIDESPREAD_WAIT = 32;

    /** Frames that a review of a widespread trouble looks at. Such a trouble may last for days, and changes as it goes. */
    static final int MAX_WIDESPREAD_WINDOW = 64;

    /** Reviews. One frame with a few gross errors can look like noise everywhere, and a second look settles it. */
    static final int MIN_WIDESPREAD_REVIEWS = 2;

    /** Reviews in a row that changed nothing. After them a costly review is not repeated. */
    static final int MIN_STEADY_REVIEWS = 2;

    /** Frames times meters. A larger review takes the time of many frames, so it is not spent on a settled finding. */
    static final int MAX_CHEAP_REVIEW_VALUES = 100_000;

    /** Frames. The estimate of an onset is about this uncertain, so onsets that are no further apart are one trouble. */
    static final int SAME_ONSET_FRAMES = 2;

    /**
     * A divisor of the frames before the first alarm. A trouble whose onset lies in that first part of them is taken to
     * have been there from the start: a weak one takes long to find, and its onset is that much less certain.
     */
    static final int EARLY_ONSET_DIVISOR = 3;

    /** Frames. An alarm that comes later counts as if it came now, so that a late attack never passes for a wrong set-up. */
    static final int MAX_WARM_UP_FRAMES = 150;

    /** Nats of evidence that a suspect is clean again: odds of about 3,000 to 1. */
    static final double RELEASE_THRESHOLD = 8;

    /** Nats. With half of that evidence the attack has probably ended, and a review must not judge it by recent frames. */
    static final double FADING_THRESHOLD = RELEASE_THRESHOLD / 2;

    /** Frames. An attack that pauses for fewer, as an on-off attack does, is still one attack. */
    static final int MIN_CLEAN_FRAMES = 12;

    /** Frames without a reading, after which a suspect is released. It is about twice the usual wait for data loss. */
    static final int MAX_SILENT_FRAMES = 25;

    /** Nats. After a huge attack one clean frame is overwhelming evidence, but the attack may only have paused. */
    static final double MAX_CLEAN_EVIDENCE_A_FRAME = 2.5;

    /** Nats that a clean frame gains on average, at least. A suspect whose attack has faded to nothing is then released too. */
    static final double MIN_CLEAN_EVIDENCE_A_FRAME = 0.2;

    /** A squared normalised deviation, about 4.5σ. Such a frame is attacked, whatever the attack was thought to be. */
    static final double PLAINLY_ATTACKED = 20;

    /** Standard deviations of χ². Frames whose squares are within this of their mean look clean. */
    static final double CLEAN_SIGMAS = 4;

    /** Squared standard errors. A mean 4 standard errors from zero is a bias, although it is tested again in every frame. */
    static final double MIN_BIAS_SQUARED_SIGMAS = 16;

    /** Nats for a larger variance, from which a suspect is called jammed. It is about as strict as the test for a bias. */
    static final double MIN_JAMMING_EVIDENCE = 7;

    /** Frames. With fewer, a jammed meter's variance is too uncertain to weigh it by, and it is left out of the fit. */
    static final int MIN_FRAMES_TO_WEIGH = 8;

    /** A factor on the measured jamming, when a fit weighs the meter. Too much weight harms the state more than too little. */
    static final double JAMMING_SAFETY_FACTOR = 2;

    /** A factor by which the jamming must rise before the meter's weight follows. Each new weight costs a factorisation. */
    static final double WEIGHT_RISE_STEP = 1.3;

    /** The factor by which it must fall. It is larger, because a weight that is too low does little harm. */
    static final double WEIGHT_FALL_STEP = 2;

    /** With more than one suspect in this many meters, the rest have too little redundancy left to be relied on. */
    static final int OVERRUN_DIVISOR = 3;

    /** Suspects. On a tiny grid a third of the meters is only a few, and the search names those reliably. */
    static final int MIN_OVERRUN_SUSPECTS = 4;

    /** Frames in which nothing more joins the baseline, after which a mismatch has been learned and its incident ends. */
    static final int MISMATCH_QUIET_FRAMES = 20;

    /** Frames in which the meters that are far off are sought. It takes a few to tell a noisy meter from a biased one. */
    static final int GROSS_ERROR_FRAMES = 5;

    /** Standard deviations of the error that usual gains and impedances give. A bias within them needs no other cause. */
    static final double MAX_ORDINARY_ERRORS = 2;

    /** Meters that a mismatch lists as furthest off. Calibration gives the whole list, with evidence. */
    static final int MAX_FURTHEST_METERS = 5;

    /** Meters that must be wrong from the start for a mismatch. Fewer are named, since a few broken meters are common. */
    static final int MIN_MISMATCH_METERS = 8;

    /** The share of the meters that takes the place of that number on a large grid, which has more broken ones. */
    static final double MIN_MISMATCH_SHARE = 0.01;

    /** The share of the meters that is always enough, for grids with fewer than that number. */
    static final double MAX_MISMATCH_SHARE = 0.5;

    /** Meters. One wrong meter is never a mismatch of the whole model, however small the grid is. */
    static final int MIN_SMALL_GRID_MISMATCH_METERS = 2;

    /** Frames over which the noise level is measured. Even with one degree of freedom each, a factor of four then shows. */
    static final int NOISE_LEVEL_FRAMES = 50;

    /** A ratio of variances. Noise below half of the stated σ hides attacks that could be seen, so the user is told. */
    static final double LOW_NOISE_RATIO = 0.25;

    /** Steps without a jump that end a movement, so that the swings after one event stay one incident. */
    static final int MOVEMENT_QUIET_STEPS = 10;

    /** Frames. A trouble that begins within this many after a movement's last jump is taken for the movement's cause. */
    static final int MOVEMENT_CAUSE_FRAMES = 3;

    /** Frames for which a branch stays in doubt after its status changed. A false status is found within a few. */
    static final int STATUS_DOUBT_FRAMES = 8;

    /** Steps that silent meters must be back before their data loss ends, so that a flapping link is one incident. */
    static final int DATA_LOSS_QUIET_STEPS = 5;

    /** Frames by which a status may come before or after its branch's other readings. SCADA takes up to about three scans. */
    static final int STATUS_LAG_FRAMES = 5;

    /** Frames that a jump of the state waits for its cause to show. A status lags by up to three. */
    static final int MOVEMENT_WAIT_FRAMES = 3;

    /** Frames that suspects are held back at most. A redispatch takes about ten, and an attack must not hide behind it. */
    static final int MAX_HELD_BACK_FRAMES = 12;

    /** Alarms that name nobody, from which they are an incident on an operated grid. A switching leaves one or two. */
    static final int MIN_UNNAMED_ALARMS = 3;

    /** Frames that such alarms wait for more. */
    static final int UNNAMED_WAIT_FRAMES = 6;

    /** Standard deviations of a change of a reading, from which it is a jump. Among many meters, noise alone reaches three. */
    static final double MIN_JUMP_SIGMAS = 3;

    /** Frames over which the usual change of a reading is a mean. A redispatch is much shorter, and so stands out. */
    static final int USUAL_CHANGE_FRAMES = 100;

    /** A share of a squared deadband. With it, a jump is about two sigmas more than the band, which the end of a hold is not. */
    static final double JUMP_BAND_SHARE = 0.16;

    /** A factor on the largest jump nearby. A meter's own flow may have changed by more than any single neighbour's. */
    static final double LATE_READING_FACTOR = 2;

    /** Standard deviations. A reading within them needs no explanation. */
    static final double LATE_READING_SIGMAS = 2;

    /** χ² beyond its mean, in frames in which the grid stood still. Timing does not explain it, and noise seldom does. */
    static final double MIN_STILL_SQUARES = 12;

    /** Per unit of voltage for each per unit of flow: the reactance through which a flow usually moves a voltage. */
    static final double VOLTAGE_PER_FLOW = 0.1;

    /** A share of a shunt's change. Its power leaves through a few branches, so one of them jumps by at least this. */
    static final double MIN_SHUNT_FLOW_SHARE = 0.3;

    /** Sigmas. The meters of an open branch read noise, or a value that a deadband has held within about this. */
    static final double OPEN_BRANCH_SIGMAS = 4;

    /** A factor on the largest spike in the history. A day's largest is not the largest there is. */
    static final double SPIKE_MARGIN = 2;

    /** Sigmas: the largest routine spike where there is no history. A wrong bit in a value's lower half gives about this. */
    static final double USUAL_SPIKE = 60;

    /** Frames within which a second spike of one meter is an attack. For one device it is a quarter of them. */
    static final int SPIKE_REPEAT_FRAMES = 60;

    /** Spikes in one frame, and within those frames, that chance explains. Larger grids have one more for so many meters. */
    static final int MAX_SPIKES_AT_ONCE = 2;

    static final int MAX_RECENT_SPIKES = 4;
    static final int METERS_PER_RECENT_SPIKE = 200;

    /** Standard deviations. A reading within them is clean again after a spike. */
    static final double MAX_CLEAN_SIGMAS = 3.5;

    /** Standard deviations. A larger residual in one frame is an alarm by itself. */
    static final double PLAIN_RESIDUAL = 6;

    /** A share of a split's score. A routine move that explains this much is the likelier cause. */
    static final double MIN_ROUTINE_SCORE_SHARE = 0.7;

    /** Inquiries about the network in one frame. Each finds the controls near the largest residuals that are left. */
    static final int MAX_CONTROL_ROUNDS = 8;

    /** Taps that have moved. With so many the grid is being operated, and all taps are tested in every frame. */
    static final int MIN_MOVING_TAPS = 3;

    /** Frames over which the first positions are estimated. Over more, the first taps would have moved again. */
    static final int FIRST_POSITION_FRAMES = 8;

    /** Frames after which a move may settle, and after which it must. The first lets scan skew pass. */
    static final int MIN_SETTLING_FRAMES = 3;

    static final int MAX_SETTLING_FRAMES = 16;

    /** Steps. With a smaller standard error, the nearest step is the right one. */
    static final double MAX_SETTLED_ERROR = 0.25;

    /** Steps. A smaller change is no move. It is above a half, so that an estimate between two steps does not flicker. */
    static final double MIN_ANNOUNCED_STEPS = 0.6;

    /** Steps by which errors of the impedances and meters can make a tap seem off, before the baseline is learned. */
    static final double MAX_OPENING_STEPS = 2.5;

    /** Nats that a move must gain to be an incident. It is what naming a meter costs on a large grid. */
    static final double MIN_TROUBLE_EVIDENCE = 12;

    /** Steps, standard errors, and a share of the move: a position is between steps if it is further from one than these. */
    static final double MIN_OFF_STEP = 0.2;

    static final double OFF_STEP_ERRORS = 4;
    static final double MOVE_TOLERANCE = 0.05;

    /** Ratios: other usual steps of tap changers. Those of 1.25% and 2.5% are multiples of the assumed one. */
    static final List<Double> OTHER_TAP_STEPS = List.of(0.01, 0.015);

    /** Per unit: a small capacitor bank. It stands for the step of a shunt that the grid file does not have. */
    static final double USUAL_SHUNT_STEP = 0.05;

    /** Frames for which a move between steps stays open, so that an operator sees it. */
    static final int OFF_STEP_FRAMES = 30;

    /** Frames over which a control's moves are counted, and the count from which it moves too often. */
    static final double ACTIVITY_FRAMES = 60;

    static final double MAX_ACTIVITY = 5.5;

    /** What a move in the same direction as the last counts for. Following the load takes many such, and few reversals. */
    static final double ONWARD_MOVE_WEIGHT = 0.3;

    /** Frames by which a reported position may lag, and after which a dispute with too little evidence is dropped. */
    static final int POSITION_LAG_FRAMES = 3;

    static final int MAX_DISPUTE_FRAMES = 32;

    /** Sigmas by which the reading of a noisy position meter must change to be a move. */
    static final double POSITION_NOISE_SIGMAS = 4;

    /** A ratio or radians, and per unit for a shunt. A report beyond these is false whatever the other meters say. */
    static final double MAX_REPORTED_MOVE = 0.6;

    static final double MAX_SHUNT = 100;

    /** A derivative of a reading in a shunt. A meter that sees the shunt has about 1, and rounding gives far less. */
    static final double MIN_SHUNT_SLOPE = 1e-3;

    /** A share of a shunt's step. With no meter of its own, the step is known only from two estimated states. */
    static final double UNMETERED_SHUNT_TOLERANCE = 0.35;

    /** Shares of the flow that one step drives between two held voltages. A mesh takes most of it, and noise adds some. */
    static final double MIN_TAP_FLOW_SHARE = 0.15;

    static final double MAX_TAP_FLOW_SHARE = 1.5;

    /** χ² with two degrees of freedom. A split bus that gains less is whole in this frame, and in so many it has closed. */
    static final double MAX_WHOLE_SQUARES = 9;

    static final int MIN_WHOLE_FRAMES = 4;

    /** Rows, and nats. A device that has held its values for fewer, or less surprisingly, is not in question. */
    static final int MIN_STALE_ROWS = 2;

    static final double MIN_STALE_SURPRISE = 1.2;

    /** Nats for each repeat of a meter with no deadband. Even one that rounds to its sigma repeats only one time in four. */
    static final double PLAIN_REPEAT_SURPRISE = 1.4;

    /** Nats for each repeat behind a deadband of one sigma, falling with its square. At 2.5σ a long hold ends once in 16 rows. */
    static final double HELD_REPEAT_SURPRISE = 0.4;

    // This sets how many values a checkpoint holds. To change it, raise the version of its section, and go on reading
    // the
    // old version with the old value.

    /** Frames of readings. They cover the longest time for which suspects are held back, and the frames before it. */
    static final int KEPT_READING_FRAMES = 16;

    /** A share of a reading's jump that the other meters must bear out. Up to half of them may not have been scanned yet. */
    static final double MIN_CONFIRMED_JUMP_SHARE = 0.4;

    /** Frames. Values that repeat in fewer may have been typed or rounded, and do not yet show real telemetry. */
    static final int MIN_ROUGH_FRAMES = 8;

    /** Nats. One coupler that opens is likelier than two lines of one bus that open at once and unreported. */
    static final double SPLIT_PREFERENCE = 10;

    /** Sigmas. Routine tap moves make readings jump by less, so a smaller attack cannot pass for their work. */
    static final double MIN_SWITCHING_SIGMAS = 12;

    /** A share of a suspect's error. The flow that a switching moves divides among a few branches. */
    static final double MIN_SWITCHING_SHARE = 0.2;

    private TrackingTuning() {}
}
