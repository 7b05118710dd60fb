package org.gridvigil.internal.vigil.track;

import java.util.List;
import java.util.Optional;
import org.gridvigil.internal.vigil.identify.Hypothesis;
import org.gridvigil.internal.vigil.identify.Inquiry;
import org.gridvigil.internal.vigil.residual.FittedFrame;

/** The inquiries that tracking has for one frame, in their order. Each may depend on the answer to the one before. */
public interface Investigation {
    /** There is nothing to ask. */
    Investigation NONE = new Investigation() {
        @Override
        public Optional<Inquiry> next(FittedFrame fit) {
            return Optional.empty();
        }

        @Override
        public boolean adopt(List<Hypothesis> ranked) {
            throw new IllegalStateException("nothing was asked");
        }

        @Override
        public boolean conclude() {
            return false;
        }
    };

    /** Returns the next inquiry about the latest fit, or nothing if there are no more. */
    Optional<Inquiry> next(FittedFrame fit);

    /** Adopts the best answer to the last inquiry. Returns whether the frame must be fitted again. */
    boolean adopt(List<Hypothesis> ranked);

    /** Returns whether no alarm led to it, so that what the tests have added up still holds after its answers. */
    default boolean isRoutine() {
        return false;
    }

    /**
     * Ends the investigation. Returns whether it has withdrawn its suspects because the whole model is wrong, so that the
     * frame must be fitted again.
     */
    boolean conclude();
}
