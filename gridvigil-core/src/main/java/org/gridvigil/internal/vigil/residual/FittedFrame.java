package org.gridvigil.internal.vigil.residual;

import java.util.Optional;

/** What the residual stage hands on: a frame's fit, and a view of the frames before it. It is valid until the next fit. */
public final class FittedFrame {
    private final Fit fit;
    private final ResidualHistory history;
    private final NetworkView network;

    FittedFrame(Fit fit, ResidualHistory history, NetworkView network) {
        this.network = network;
        this.fit = fit;
        this.history = history;
    }

    /** Returns whether this is a view of that very fit. */
    @SuppressWarnings("ReferenceEquality") // A fit's parts change in place, so only the same object is the same fit.
    boolean shows(Fit other) {
        return fit == other;
    }

    /** Returns the frame's number, counted from 1. */
    public long number() {
        return history.newest();
    }

    /** Returns whether some state fits the readings. If none does, the residuals say nothing of this frame. */
    public boolean converged() {
        return fit.outcome() != Fit.Outcome.FAILED;
    }

    /** Returns whether a search on these deviations finds all that it would find after a new fit. */
    public boolean isExact() {
        return fit.outcome() == Fit.Outcome.EXACT;
    }

    public NormalizedResiduals residuals() {
        return fit.residuals();
    }

    public ResidualSensitivity sensitivity() {
        return fit.sensitivity();
    }

    /** Returns the earliest frame that can still be looked at. */
    public long oldestFrame() {
        return history.oldest();
    }

    /** Returns what this frame or an earlier one says of a meter, or nothing if it had no reading. */
    public Optional<MeterSample> sample(long frame, int meter) {
        return history.sample(frame, meter, fit.sensitivity());
    }

    /** Returns a reading less its fitted value, or NaN if it has none. */
    public double deviation(int meter) {
        return fit.deviations()[meter];
    }

    /** Returns the taps, shunts and split buses of the fit. */
    public NetworkView network() {
        return network;
    }
}
