package org.gridvigil.internal.vigil.identify;

/** The tuning constants of the identification stage. A nat is a unit of log-likelihood, and is worth 2 in χ². */
final class IdentificationTuning {
    /** Nats. Naming one of K meters or branches costs ln K plus this, which keeps an innocent one out of nearly every search. */
    static final double ENTRY_MARGIN = 5;

    /** Nats. A meter that is already named costs this much less, so that a borderline finding does not flicker. */
    static final double NAMED_BEFORE_DISCOUNT = 2;

    /** Nats. An honest reading on a still grid jumps in about one frame of 400, so one that did at the onset costs this less. */
    static final double JUMP_DISCOUNT = 6;

    /** Nats. A reading stays as it was under a new bias only if the grid moved by just as much, the other way. */
    static final double STEADY_SURCHARGE = 8;

    /** Standard deviations by which an error must have grown, for a steady reading to speak against it. */
    static final double MIN_SUDDEN_ERROR = 2.5;

    /** A share of a new error. A deadband or the load may hide a part of it in the reading, but seldom two thirds. */
    static final double MAX_STEADY_SHARE = 0.33;

    /** Frames before an onset whose mean is the error that a meter had until then. */
    static final int FRAMES_BEFORE_ONSET = 4;

    /** Nats. Jamming is a wider hypothesis than a bias and fits chance more easily, so it costs a little more. */
    static final double JAMMING_SURCHARGE = 1;

    /** Nats. It is the whole cost of a bias on a meter that is known to be jammed, which is no longer one choice among K. */
    static final double SECOND_FAULT_COST = 4;

    /** Nats over ln K that a named meter must keep after its tolerances. It is below the entry margin, which it has passed. */
    static final double TOLERANT_NAMING_MARGIN = 3;

    /** Standard deviations. Larger deviations are cut to this, or their rounding error would drown all other meters. */
    static final double MAX_DEVIATION = 1e4;

    /** Meters. With no more than this, the careful search can afford to look at all of them and needs no shortlist. */
    static final int SMALL_GRID_METERS = 64;

    /** Frames before the supposed onset that are always searched. A weak attack often began a few frames before its CUSUM. */
    static final int MIN_LOOK_BACK = 8;

    /** Nats that a meter must gain by a start of its own. Attacks on several meters usually begin together. */
    static final double OWN_START_COST = 8;

    /** Meters named in one search. The search's work grows with the square of their number. */
    static final int MAX_NAMED_METERS = 64;

    /** Picks after the best count so far. Two meters can hide each other, so that the first of them gains little. */
    static final int SHORTLIST_LOOK_AHEAD = 8;

    /** A divisor of the entry cost. A pick that gains less than that part of it cannot pay for itself, even with others. */
    static final double SHORTLIST_GAIN_DIVISOR = 3;

    /** Meters listed beside each pick. A wrong pick is a neighbour of the right one, and a meter has only a few. */
    static final int MAX_COMPANIONS = 8;

    /** Meters of each list that stay however long the shortlist grows: the pick, and two to swap it for. */
    static final int MIN_COMPANIONS = 3;

    /** Meters. The lists are cut so that the shortlist stays near this size, because the careful search is slow. */
    static final int SHORTLIST_SIZE = 128;

    /** Nats that a larger noise level everywhere must gain. It is one more parameter, and believing it hides single meters. */
    static final double NOISE_LEVEL_COST = 6;

    /** Degrees of freedom. With four or fewer, "everywhere" is only a few meters, and they can be named. */
    static final double MIN_FREEDOM_FOR_NOISE_LEVEL = 4.5;

    /** Nats. An alternative that explains the evidence this much worse is ruled out: odds of about 55 to 1. */
    static final double TIE_MARGIN = 4;

    /** A squared correlation of residuals. With less, another meter explains other evidence, and is no alternative. */
    static final double MIN_ALTERNATIVE_CORRELATION = 0.5;

    /** A squared correlation above which two meters are the same evidence. Under a huge error, rounding alone parts them. */
    static final double SAME_EVIDENCE_CORRELATION = 1 - 1e-5;

    /** Nats. A smaller difference between two sets is rounding, and must not swap one meter for its equal. */
    static final double MIN_IMPROVEMENT = 1e-3;

    /** A variance, in units of the meter's own. It stands for no extra variance where the formulas divide by it. */
    static final double MIN_EXTRA_VARIANCE = 1e-9;

    /** Passes of adding and swapping. They nearly always stop changing sooner, and the limit ends a rare cycle. */
    static final int MAX_SWEEPS = 4;

    /** Meters. Barring each member in turn repeats the whole search, which is too slow for a larger set. */
    static final int MAX_MEMBERS_TO_BAR = 12;

    /** Meters. The same limit where readings are missing, since each pattern of them then has its own covariance. */
    static final int MAX_BARRED_WITH_ABSENCES = 3;

    /** χ². An absent meter that would have held less of the evidence on a suspect cannot turn the search. */
    static final double MIN_ABSENT_EVIDENCE = 1;

    /** Meters. If more are named, missing readings are not allowed for, because the second search would take too long. */
    static final int MAX_NAMED_WITH_ABSENCES = 16;

    /** Frames whose mean is searched for a wrong branch. An outage is a large change, so a few frames are enough. */
    static final int POOLED_FRAMES = 4;

    /** Frames whose mean is searched for a current that flows the other way. Over more, the load moves too far. */
    static final int MAX_DIRECTION_FRAMES = 64;

    /** Radians. A current that turns by less, and keeps its active direction, is still in the same solution. */
    static final double MIN_TURN = 0.5;

    /** Nats by which the frames before an onset must favour the present directions to rule out others: odds of about 55 to 1. */
    static final double DIRECTION_CONFIRMED = 4;

    /** Branches switched at once. Each one costs another round of fits, and more seldom open in the same frame. */
    static final int MAX_SWITCHES = 3;

    /** χ². Two fits that are closer than this cannot be told apart. It is the same margin as for meters. */
    static final double BRANCH_TIE = 2 * TIE_MARGIN;

    /** A share of a large mismatch that may remain with the right branches, because impedances are slightly wrong too. */
    static final double LEFTOVER_SHARE = 0.03;

    /** A share of the mismatch that each switch must remove. Of three outages, the largest removes more than this. */
    static final double MIN_PROGRESS = 0.15;

    /** χ². It stands for the mismatch of a fit that failed, so that a share of that mismatch is a finite number. */
    static final double MAX_MISMATCH = 1e9;

    /** Standard deviations of χ². A fit within this of its mean is clean; noise alone practically never goes further. */
    static final double CLEAN_FIT_SIGMAS = 5;

    /** Squared standard deviations. It is 10σ at each end of a branch; a smaller jump of injections may be ordinary movement. */
    static final double MIN_INJECTION_JUMP = 200;

    /** Squared standard deviations: 5σ at each end. The outage of a branch that carried less would have moved nothing. */
    static final double MIN_CARRIED_FLOW = 50;

    /** A ratio of squared jumps. Bad meters must need twice as large a jump of the injections as an outage does. */
    static final double OUTAGE_PREFERENCE = 4;

    /** Meters with the largest residuals, near which branches are tried. An outage shows most at its own two ends. */
    static final int MAX_SEED_METERS = 8;

    /** Branches tried in one round. Each costs a whole fit. */
    static final int MAX_CANDIDATE_BRANCHES = 24;

    /** Standard deviations. A smaller residual is ordinary noise, and points at no branch. */
    static final double MIN_NOTABLE_RESIDUAL = 1;

    /** Standard deviations. A flow or a voltage residual above this is not noise, even among thousands of meters. */
    static final double PLAIN_READING = 6;

    /** The share of its weight that a dropped meter keeps in a quick estimate, so that no state becomes unobserved. */
    static final double DROPPED_WEIGHT_SHARE = 1e-4;

    /** A factor by which a linear estimate of a switch's gain may fall short of the true AC one. */
    static final double CURVATURE_MARGIN = 2;

    /** Meters with the largest residuals, among which bad ones are sought as the rival of an ordinary cause. */
    static final int RIVAL_METERS = 24;

    /** A share of the largest residual. An ordinary cause that leaves more of it has not explained the alarm. */
    static final double MAX_LEFT_SHARE = 0.6;

    /** Frames. A control that is off within them was so when the watch began. */
    static final int CONTROL_START_FRAMES = 3;

    /** One in so many meters is a seed at the start, when every control of the grid may be off. */
    static final int START_SEED_DIVISOR = 8;

    /** Steps by which a tap is expected to be off: at the start, and after its moves have been followed one by one. */
    static final double START_ERROR_STEPS = 5;

    static final double FOLLOWED_ERROR_STEPS = 1;

    /** Controls that are estimated together, the best seen first. The work grows with the cube of their number. */
    static final int MAX_JOINT_CONTROLS = 400;

    /** A correlation of residuals. If the worst meter has less with every control, no set of them explains it. */
    static final double MIN_JOINT_LIKENESS = 0.1;

    /** Meters that such an estimate may take as wrong. Each costs one more inversion. */
    static final int MAX_JOINT_BAD_METERS = 10;

    /** Standard deviations. A meter whose error is this plain with all controls free is not explained by them. */
    static final double MIN_RIVAL_SIGMAS = 3;

    /** Steps. With a larger standard error, rounding would often pick the wrong step. */
    static final double MAX_ROUNDED_ERROR = 0.3;

    /** Passes over the controls at the start. Those that share a loop are found only in part, until the others are. */
    static final int START_SWEEPS = 2;

    /** Frames in which the move of a control is sought. A move that takes longer to show is within the slack. */
    static final int MAX_CONTROL_FRAMES = 40;

    /** Standard deviations. Held values and small model errors leave about this along any direction, for many frames. Moving taps alone leave half. */
    static final double OPERATED_SLACK = 0.6;

    /** A share of the length of a control's residuals. Smaller entries add only noise to the search for its onset. */
    static final double MIN_CONTROL_ENTRY = 0.02;

    /** Meters that are most like a control, and are its rivals. A transformer shows at its own ends and around its loops. */
    static final int CONTROL_RIVAL_METERS = 16;

    /** A correlation of residuals. Transformers that are side by side have more, and must be estimated together. */
    static final double MIN_CONTROL_LIKENESS = 0.6;

    /** Controls that are weighed with one that is in question. A substation seldom has more. */
    static final int MAX_RIVAL_CONTROLS = 10;

    /**
     * Nats by which a routine move is likelier than a bad meter, before the costs below. With more, a false reading that
     * is only somewhat like a move would be taken for one until it had added up to that much.
     */
    static final double MAX_ROUTINE_PREFERENCE = 6;

    /** Nats for a move of a control that is known to move. */
    static final double KNOWN_MOVE_COST = 3;

    /** Nats for a move that has been adopted already. It is less, so that a borderline one does not flicker. */
    static final double REVIEWED_MOVE_COST = 2;

    /** Nats for the first move of a control. Many transformers never move under load. */
    static final double FIRST_MOVE_COST = 4;

    /** Nats for a shift where the grid file shows no phase shifter. It is above a meter's, so that a tie is an attack. */
    static final double UNSTATED_SHIFTER_COST = 7;

    /** Nats, at most, for a control that may be anywhere. It is below a meter's, so that a tie at the start accuses nobody. */
    static final double MAX_UNKNOWN_COST = 5;

    /** Nats for each step after the first. A tap changer takes seconds for a step, and waits before the next. */
    static final double COST_OF_A_STEP = 2;

    /** Nats. The oddest move costs this much more than a routine one, which makes it a little dearer than one bad meter. */
    static final double MAX_SIZE_COST = 6;

    /** Steps. A longer move may be an outage or an attack, and is judged only after an alarm, against those. */
    static final int MAX_ROUTINE_STEPS = 3;

    /** A ratio, or radians. No transformer moves this far, and the linear model would not hold for it. */
    static final double MAX_MOVE = 0.6;

    /** A ratio, radians or per unit. It stands for the span of a control that has no steps. */
    static final double ANY_MOVE = 0.1;

    /** Standard deviations. A control whose routine moves leave less in the residuals cannot be estimated. */
    static final double MIN_SEEN_MOVE = 0.5;

    /** Standard deviations along a control's direction. With less, no move of it can pay its cost. */
    static final double MIN_CONTROL_SIGNAL = 2.5;

    /** Standard errors within which an estimated position is rounded to a step. */
    static final double ROUNDING_ERRORS = 2.5;

    /** The same for one move. It is more, because a control is nearly always at a step, and its neighbours may be moving too. */
    static final double SNAPPING_ERRORS = 4;

    /** A share of a shunt's step by which it may differ from the file's. Capacitors are built to within about 5%. */
    static final double SHUNT_TOLERANCE = 0.05;

    /** Bad meters that a neighbourhood may need beside a move. With more, something else is happening there. */
    static final int MAX_METERS_BESIDE_A_MOVE = 2;

    /** Nats. A smaller rise of a move's cost is not worth another search. */
    static final double MIN_COST_RISE = 0.5;

    /** Searches of one neighbourhood. Each rules out at least one move of an unlikely size. */
    static final int MAX_COST_ROUNDS = 4;

    /** Branches on each part of a split bus. */
    static final int MIN_SECTION_BRANCHES = 2;

    /** Branches at a bus. The number of ways to divide them doubles with each one. */
    static final int MAX_SPLIT_BRANCHES = 12;

    /** Frames whose mean is searched for a split. The angle across it follows the load, so it is steady for only a few. */
    static final int MAX_SPLIT_FRAMES = 8;

    /** Nats: the choice of a bus and of its branches, and two unknown voltages. It is a little above one meter's cost. */
    static final double SPLIT_COST = 14;

    /** Nats more if each part has a share of the bus's injection. Any two false meters could pass for such a split. */
    static final double SHARED_INJECTION_COST = 12;

    /** Radians, and per unit. Two live parts of one substation are not further apart than this. */
    static final double MAX_SECTION_ANGLE = 0.7;

    static final double MAX_SECTION_VOLTAGE_GAP = 0.2;

    /** Frames. An opening mismatch has not been learned within them. */
    static final int START_FRAMES_WITHOUT_SPLIT = 10;

    /** Nats for each branch of a section. It only settles ties. */
    static final double LARGER_SECTION_COST = 0.1;

    /** Standard deviations of a meter, within which a section's power counts as balanced. It is a sum of several flows. */
    static final double SECTION_BALANCE_SIGMAS = 4;

    /** A share of the bad meters' score that a split must reach in the linear model, which is rough for a large angle. */
    static final double LINEAR_SPLIT_SHARE = 0.8;

    /** Divisions that are confirmed by a new fit. Several often tie in the linear model, and the balance parts them. */
    static final int MAX_CONFIRMED_SPLITS = 6;

    /** Frames whose mean is searched for a stale device. Its error grows, so the newest frames show it best. */
    static final int MAX_STALE_FRAMES = 8;

    /** Nats by which a device that has only just begun to hold is dearer than a bad meter. */
    static final double STALE_SURCHARGE = 2;

    /** Nats that dropping a device must gain. With less it is only quiet. */
    static final double MIN_STALE_EVIDENCE = 5;

    /** A variance, in units of the meter's own, that leaves a meter no weight. */
    static final double DROPPED_VARIANCE = 1e8;

    /** A share of the largest residual that a recovery may leave. A large bias is learned only to about this. */
    static final double RECOVERY_LEFT_SHARE = 0.2;

    /** A share of the excess χ² that a recovery may leave. A tap may have been moved to cover a part of the mismatch. */
    static final double RECOVERY_LEFT_SQUARES = 0.25;

    /** A share of χ² that one move must explain if it is too large for the linear model. That leaves about the rest. */
    static final double LARGE_MOVE_SHARE = 0.9;

    /** Standard deviations. A move that leaves a smaller residual than this is well described by the linear model. */
    static final double MIN_LARGE_MOVE_RESIDUAL = 20;

    /** Standard deviations. Ordinary errors that are allowed for keep most means over the first frames below this. */
    static final double MAX_USUAL_START_RESIDUAL = 5;

    private IdentificationTuning() {}
}
