package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.ENTRY_MARGIN;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.LEFTOVER_SHARE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_DIRECTION_FRAMES;

import java.util.Arrays;
import java.util.Optional;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.AmpereMeters;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.vigil.residual.EvidenceWindow;
import org.gridvigil.internal.vigil.residual.LinearizedModel;
import org.gridvigil.internal.vigil.residual.ResidualSensitivity;
import org.gridvigil.internal.vigil.residual.ResidualWindow;
import org.jspecify.annotations.Nullable;

/**
 * The hypothesis that no reading is wrong, but the fit has a current flowing the wrong way. An ampere meter reads the same
 * either way, so a fit can follow the wrong one from the start, or after a flow has reversed. The error that the other
 * meters then show may be small, so after the newest frame it searches the mean of the frames since the onset.
 */
public final class FlowDirectionIdentifier implements HypothesisKind {
    private final Setup setup;
    private final Layout layout;
    private final boolean hasAmpereMeters;

    /** Work space, which is large and is made on first use. */
    private @Nullable StateEstimator estimator;

    /** Takes the set-up with its baseline's corrections, and its layout. */
    public FlowDirectionIdentifier(Setup setup, Layout layout) {
        this.setup = setup;
        this.layout = layout;
        hasAmpereMeters = AmpereMeters.anyIn(layout);
    }

    @Override
    public Optional<Hypothesis> propose(Inquiry inquiry, EvidenceWindow evidence) {
        if (!(inquiry instanceof Inquiry.OfNetwork ofNetwork)
                || !hasAmpereMeters
                || evidence.network().isEmpty()) {
            return Optional.empty();
        }
        ResidualWindow window = evidence.residuals();
        NetworkProblem newest = NetworkProblem.of(ofNetwork, evidence.network().get(), window);
        long first = Math.max(Math.max(inquiry.onset(), window.oldest()), window.newest() - MAX_DIRECTION_FRAMES + 1);
        Optional<Hypothesis> found = search(newest, 1, evidence.model());
        return found.isEmpty() && first < window.newest()
                ? search(newest.pooled(window, first), window.newest() - first + 1, evidence.model())
                : found;
    }

    private Optional<Hypothesis> search(NetworkProblem problem, long frames, LinearizedModel present) {
        estimator = estimator == null ? new StateEstimator(layout.newModel(), setup.meters()) : estimator;
        estimator.model().setClosed(problem.closed());
        TrialFit.of(estimator, problem, problem.weights());
        estimator.tryOtherFlowDirections(problem.readings(), problem.weights());
        TrialFit other =
                TrialFit.of(estimator, problem.startingAt(estimator.state().clone()), problem.weights());

        Mismatch now = mismatch(problem, frames, present);
        double gain = now.squares() - other.squares();
        double cost = 2 * (Math.log(layout.meters()) + ENTRY_MARGIN);
        // A turned current can take up a part of a false reading. So what it leaves must be too little to name a meter.
        boolean explains = gain > cost && now.worstSquare() - gain < cost + LEFTOVER_SHARE * now.worstSquare();
        return explains
                ? Optional.of(new Hypothesis.OtherState(
                        Arrays.stream(other.state()).boxed().toList(), (gain - cost) / 2))
                : Optional.empty();
    }

    /** The χ² of the present fit, and how much of it dropping its worst meter would remove. */
    private record Mismatch(double squares, double worstSquare) {}

    private static Mismatch mismatch(NetworkProblem problem, long frames, LinearizedModel model) {
        double[] weights = model.trustedWeights();
        Arrays.setAll(weights, meter -> problem.weights()[meter] == 0 ? 0 : frames * weights[meter]);
        ResidualSensitivity sensitivity = model.sensitivity(weights);
        double[] residuals = problem.deviations().clone();
        sensitivity.project(residuals);
        double squares = 0;
        double worstSquare = 0;
        for (int meter = 0; meter < weights.length; meter++) {
            double square = weights[meter] == 0 ? 0 : weights[meter] * residuals[meter] * residuals[meter];
            squares += square;
            if (sensitivity.redundancy(meter) >= model.minRedundancy()) {
                worstSquare = Math.max(worstSquare, square / sensitivity.redundancy(meter));
            }
        }
        return new Mismatch(squares, worstSquare);
    }
}
