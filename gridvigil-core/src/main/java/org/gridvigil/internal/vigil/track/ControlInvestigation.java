package org.gridvigil.internal.vigil.track;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.gridvigil.internal.vigil.identify.Hypothesis;
import org.gridvigil.internal.vigil.identify.Inquiry;
import org.gridvigil.internal.vigil.residual.FittedFrame;

/** The routine inquiry about the controls that may have moved. It comes before the tests, which then never see the moves. */
final class ControlInvestigation implements Investigation {
    private final ControlTracker controls;
    private final long frame;
    private final Deque<Inquiry> inquiries;

    ControlInvestigation(ControlTracker controls, List<Inquiry> inquiries, long frame) {
        this.controls = controls;
        this.inquiries = new ArrayDeque<>(inquiries);
        this.frame = frame;
    }

    @Override
    public Optional<Inquiry> next(FittedFrame fit) {
        return fit.converged() ? Optional.ofNullable(inquiries.peekFirst()) : Optional.empty();
    }

    @Override
    public boolean adopt(List<Hypothesis> ranked) {
        inquiries.removeFirst();
        return !ranked.isEmpty()
                && ranked.get(0) instanceof Hypothesis.MovedControls moved
                && controls.adopt(moved, frame);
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
