package org.gridvigil.internal.vigil.residual;

/**
 * A residual model's answer for one frame. The model's next fit overwrites its parts.
 *
 * @param deviations each reading less its fitted value, for suspects too; NaN where there is no reading to use
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared or kept.
public record Fit(
        Outcome outcome, NormalizedResiduals residuals, double[] deviations, ResidualSensitivity sensitivity) {
    /** How a fit ended. */
    public enum Outcome {
        /** The model is linear, so the effect of dropping a meter follows exactly from these deviations. */
        EXACT,
        /** The fit converged, but dropping a meter would move it in ways that only a new fit shows. */
        APPROXIMATE,
        /** No state fits the readings. All deviations are NaN, and the other parts say nothing of this frame. */
        FAILED
    }
}
