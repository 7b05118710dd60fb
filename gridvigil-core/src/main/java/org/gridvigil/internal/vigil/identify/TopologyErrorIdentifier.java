package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.POOLED_FRAMES;

import java.util.Arrays;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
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
        double[] weights = network.weights();
        inquiry.ignoredMeters().forEach(meter -> weights[meter] = 0);
        BranchProblem newest = new BranchProblem(
                network.readings(),
                network.deviations(),
                weights,
                network.state(),
                network.stateBefore(inquiry.onset(), window.newest()).orElse(null),
                network::isClosed,
                new TreeSet<>(inquiry.doubtedBranches()));
        search = search == null ? new BranchSearch(setup, layout) : search;
        Optional<Hypothesis> found = search.run(newest);
        long first = Math.max(Math.max(inquiry.onset(), window.oldest()), window.newest() - POOLED_FRAMES + 1);
        return found.isEmpty() && canPool && first < window.newest() ? search.run(pool(newest, window, first)) : found;
    }

    /** The mean deviation of several frames, added to the newest frame's fitted values, stands for all of them. */
    private static BranchProblem pool(BranchProblem newest, ResidualWindow window, long first) {
        double count = window.newest() - first + 1.0;
        double[] mean = new double[newest.weights().length];
        for (long frame = first; frame <= window.newest(); frame++) {
            double[] own = frame == window.newest()
                    ? newest.deviations()
                    : window.frame(frame).toArray();
            Arrays.setAll(mean, meter -> mean[meter] + own[meter] / count);
        }
        return new BranchProblem(
                IntStream.range(0, mean.length)
                        .mapToDouble(meter -> newest.readings()[meter] - newest.deviations()[meter] + mean[meter])
                        .toArray(),
                mean,
                Arrays.stream(newest.weights()).map(weight -> count * weight).toArray(),
                newest.start(),
                newest.stateBefore(),
                newest.closed(),
                newest.doubted());
    }
}
