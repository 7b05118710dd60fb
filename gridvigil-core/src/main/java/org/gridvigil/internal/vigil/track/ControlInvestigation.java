package org.gridvigil.internal.vigil.track;

import java.util.List;
import java.util.Optional;
import org.gridvigil.internal.vigil.identify.Hypothesis;
import org.gridvigil.internal.vigil.identify.Inquiry;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.jspecify.annotations.Nullable;

/** The routine inquiry about the controls that may have moved. It comes before the tests, which then never see the moves. */
final class ControlInvestigation implements Investigation {
    private final ControlTracker controls;
    private final long frame;
    private Inquiry.@Nullable OfControls inquiry;

    ControlInvestigation(ControlTracker controls, Inquiry.OfControls inquiry) {
        this.controls = controls;
        this.inquiry = inquiry;
        frame = inquiry.onset();
    }

    @Override
    public Optional<Inquiry> next(FittedFrame fit) {
        return Optional.ofNullable(inquiry);
    }

    @Override
    public boolean adopt(List<Hypothesis> ranked) {
        inquiry = null;
        return !ranked.isEmpty()
                && ranked.get(0) instanceof Hypothesis.MovedControls moved
                && controls.adopt(moved.moves(), frame);
    }

    @Override
    public boolean isRoutine() {
        return true;
    }

    @Override
    public boolean conclude() {
        return false;
    }
}
