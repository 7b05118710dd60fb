package org.gridvigil.internal.vigil.identify;

import java.util.Comparator;
import java.util.List;
import org.gridvigil.internal.vigil.residual.EvidenceWindow;

/** The identification stage. It asks each kind of hypothesis for its best explanation, and ranks the answers. */
public final class Identifier {
    private final List<HypothesisKind> kinds;

    /** Of two hypotheses with the same score, the one whose kind is listed first ranks higher. */
    public Identifier(List<HypothesisKind> kinds) {
        this.kinds = List.copyOf(kinds);
    }

    /** Returns the explanations of the evidence, the best first. The same arguments always give the same answer. */
    public List<Hypothesis> identify(Inquiry inquiry, EvidenceWindow evidence) {
        return kinds.stream()
                .flatMap(kind -> kind.propose(inquiry, evidence).stream())
                .sorted(Comparator.comparingDouble(Hypothesis::score).reversed())
                .toList();
    }
}
