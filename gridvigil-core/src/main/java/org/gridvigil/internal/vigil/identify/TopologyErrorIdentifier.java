package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.POOLED_FRAMES;

import java.util.Optional;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.vigil.residual.EvidenceWindow;
import org.gridvigil.internal.vigil.residual.NetworkEvidence;
import org.gridvigil.internal.vigil.residual.ResidualWindow;
import org.gridvigil.meter.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * The hypothesis that some branches are in the other position than the model has them. It searches the newest frame, and
 * then the mean of the last few, in which a lightly loaded branch shows better.
 */
public final class TopologyErrorIdentifier implements HypothesisKind {
    /** The most frames that a search takes together. It is worth repeating for this many after an alarm. */
    public static final int FRAMES = POOLED_FRAMES;

    private final Setup setup;
    private final Layout layout;

    /** A weak current is measured along its own reading, so its deviations in different frames cannot be added up. */
    private final boolean canPool;

    /** Work space, which is large and is made on first use. */
    private @Nullable BranchSearch search;

    /** Takes the set-up with its baseline's corrections, and its layout. */
    public TopologyErrorIdentifier(Setup setup, Layout layout) {
        this.setup = setup;
        this.layout = layout;
        canPool = setup.meters().stream().noneMatch(meter -> meter.quantity() == Quantity.CURRENT_ANGLE);
    }

    @Override
    public Optional<Hypothesis> propose(Inquiry inquiry, EvidenceWindow evidence) {
        if (!(inquiry instanceof Inquiry.OfNetwork ofNetwork)
                || setup.grid().branches().isEmpty()) {
            return Optional.empty();
        }
        return evidence.network().flatMap(network -> identify(ofNetwork, network, evidence.residuals()));
    }

    private Optional<Hypothesis> identify(Inquiry.OfNetwork inquiry, NetworkEvidence network, ResidualWindow window) {
        NetworkProblem newest = NetworkProblem.of(inquiry, network, window);
        search = search == null ? new BranchSearch(setup, layout) : search;
        Optional<Hypothesis> found = search.run(newest);
        long first = Math.max(Math.max(inquiry.onset(), window.oldest()), window.newest() - POOLED_FRAMES + 1);
        return found.isEmpty() && canPool && first < window.newest() ? search.run(newest.pooled(window, first)) : found;
    }
}
