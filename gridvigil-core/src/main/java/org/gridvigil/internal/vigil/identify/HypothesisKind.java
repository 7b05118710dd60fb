package org.gridvigil.internal.vigil.identify;

import java.util.Optional;
import org.gridvigil.internal.vigil.residual.EvidenceWindow;

/**
 * One kind of cause that can explain an alarm, such as bad meters or a switched branch. An implementation may keep work
 * space, but its answer must depend on its arguments alone, and it must not change them. It need not be thread-safe.
 */
public interface HypothesisKind {
    /** Returns the best explanation of this kind, or nothing if there is none or the inquiry asks for another kind. */
    Optional<Hypothesis> propose(Inquiry inquiry, EvidenceWindow evidence);
}
