package org.gridvigil.internal.vigil.recover;

/** The tuning constants of the recovery stage. */
final class RecoveryTuning {
    /**
     * A share of a meter's weight. A value that is carried over from the last frame counts as a reading with ten times
     * the meter's noise, so that it decides only what no trusted meter sees.
     */
    static final double CARRIED_WEIGHT_SHARE = 0.01;

    /** Radians or per unit. Over a smaller move an AC model is nearly linear, and the correction needs no new fit. */
    static final double MAX_LINEAR_MOVE = 0.02;

    /** Nats that one frame's scatter must gain for a meter to count as jammed. It is low, since a mistake only costs weight. */
    static final double MIN_JAMMING_EVIDENCE = 3;

    /** A factor on the variance that one frame's scatter shows. A few readings often show too little. */
    static final double SCATTER_SAFETY_FACTOR = 2;

    /** Process variances in a prediction's error: one for this step's move, and about one for the error of the last state. */
    static final double PREDICTION_VARIANCE_FACTOR = 2;

    /** Squared standard deviations. What an innovation has beyond 3σ is taken for false data, and lowers its weight. */
    static final double MAX_INNOVATION = 9;

    /** The weight of the newest frame in the variance of the false data. It follows a change within about three frames. */
    static final double BIAS_LEARNING_RATE = 0.3;

    /** A share of a reading's error that is left in a state, in standard deviations, since about four meters see each. */
    static final double STATE_ERROR_SHARE = 0.5;

    /** Radians squared. A process sigma may be 0, and the filter divides by its square. */
    static final double MIN_PROCESS_VARIANCE = 1e-12;

    private RecoveryTuning() {}
}
