package org.gridvigil.internal.vigil.track;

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

    /** Frames without an alarm that end a model mismatch. A slight one fires seldom, and must not come back as an attack. */
    static final int MISMATCH_QUIET_FRAMES = 200;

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

    private TrackingTuning() {}
}
