package org.gridvigil.internal.paper;

/** The three detectors that the paper compares its own with. Each tests the readings against the prediction. */
public enum ComparisonMethod {
    /** S = max(0, S + ‖y − ŷ‖ − E₀‖y − ŷ‖). The paper prints it without the floor, and its mean false-alarm time is then infinite. */
    NP_CUSUM,
    /** ‖y − ŷ‖ */
    EUCLIDEAN,
    /** 1 − cos(y, ŷ) */
    COSINE;
}
