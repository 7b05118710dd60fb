package org.gridvigil.internal.vigil.track;

/**
 * Something that the readings have shown to be wrong with the set-up.
 *
 * @param noiseRatio for {@link Kind#LOW_NOISE}, the meters' real σ over the stated one
 */
public record SetupAdvice(Kind kind, double noiseRatio) {
    /** What is wrong. */
    public enum Kind {
        MODEL_MISMATCH,
        LOW_NOISE
    }
}
