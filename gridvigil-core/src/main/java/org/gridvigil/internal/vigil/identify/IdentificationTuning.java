package org.gridvigil.internal.vigil.identify;

/** The tuning constants of the identification stage. A nat is a unit of log-likelihood, and is worth 2 in χ². */
final class IdentificationTuning {
    /** Nats. Naming one of K meters or branches costs ln K plus this, which keeps an innocent one out of nearly every search. */
    static final double ENTRY_MARGIN = 5;

    /** Nats. A meter that is already named costs this much less, so that a borderline finding does not flicker. */
    static final double NAMED_BEFORE_DISCOUNT = 2;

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

    private IdentificationTuning() {}
}
