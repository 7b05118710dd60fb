package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.DIRECTION_CONFIRMED;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.ENTRY_MARGIN;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.LEFTOVER_SHARE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_DIRECTION_FRAMES;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_TURN;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.AmpereFlow;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.Angles;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.vigil.residual.EvidenceWindow;
import org.gridvigil.internal.vigil.residual.FlowRecord;
import org.gridvigil.internal.vigil.residual.LinearizedModel;
import org.gridvigil.internal.vigil.residual.NetworkEvidence;
import org.gridvigil.internal.vigil.residual.ResidualSensitivity;
import org.gridvigil.internal.vigil.residual.ResidualWindow;
import org.jspecify.annotations.Nullable;

/**
 * The hypothesis that no reading is wrong, but the fit has a current flowing the wrong way. An ampere meter reads the same
 * either way, so a fit can follow the wrong one from the start, or after a flow has reversed. The error that the other
 * meters then show may be small, so after the newest frame it searches the mean of the frames since the onset.
 *
 * <p>A false reading can look just the same. What differs is the past: a flow has had its true direction since it last had
 * a chance to reverse, so the error must have been there since then too. If it was not, the hypothesis is rejected.
 */
public final class FlowDirectionIdentifier implements HypothesisKind {
    private final Setup setup;
    private final Layout layout;

    /** Work space, which is large and is made on first use. */
    private @Nullable StateEstimator estimator;

    /** Takes the set-up with its baseline's corrections, and its layout. */
    public FlowDirectionIdentifier(Setup setup, Layout layout) {
        this.setup = setup;
        this.layout = layout;
    }

    @Override
    public Optional<Hypothesis> propose(Inquiry inquiry, EvidenceWindow evidence) {
        NetworkEvidence network = evidence.network().orElse(null);
        if (!(inquiry instanceof Inquiry.OfNetwork ofNetwork)
                || network == null
                || network.flows().isEmpty()) {
            return Optional.empty();
        }
        ResidualWindow window = evidence.residuals();
        NetworkProblem newest = NetworkProblem.of(ofNetwork, network, window);
        long onset = Math.max(inquiry.onset(), window.oldest());
        long first = Math.max(onset, window.newest() - MAX_DIRECTION_FRAMES + 1);
        Optional<Hypothesis> found = search(newest, 1, onset, network.flows(), evidence);
        return found.isEmpty() && first < window.newest()
                ? search(newest.pooled(window, first), window.newest() - first + 1, onset, network.flows(), evidence)
                : found;
    }

    private Optional<Hypothesis> search(
            NetworkProblem problem, long frames, long onset, List<FlowRecord> flows, EvidenceWindow evidence) {
        estimator = estimator == null ? new StateEstimator(layout.newModel(), setup.meters()) : estimator;
        problem.setNetworkOf(estimator.model());
        TrialFit.of(estimator, problem, problem.weights());
        estimator.tryOtherFlowDirections(problem.readings(), problem.weights());
        TrialFit other =
                TrialFit.of(estimator, problem.startingAt(estimator.state().clone()), problem.weights());
        List<AmpereFlow> otherFlows = estimator.ampereFlows();

        Mismatch now = new Mismatch(problem, evidence.model());
        double gain = frames * now.squares - other.squares();
        double ofWorstMeter = frames * now.worstSquare;
        double cost = 2 * (Math.log(layout.meters()) + ENTRY_MARGIN);
        // A turned current can take up a part of a false reading. So what it leaves must be too little to name a meter.
        boolean explains = gain > cost && ofWorstMeter - gain < cost + LEFTOVER_SHARE * ofWorstMeter;
        boolean ruledOut = IntStream.range(0, flows.size())
                .anyMatch(index -> isTurned(flows.get(index).flow(), otherFlows.get(index))
                        && now.evidenceAgainstTurning(flows.get(index), onset, evidence.residuals())
                                > DIRECTION_CONFIRMED);
        return explains && !ruledOut
                ? Optional.of(new Hypothesis.OtherState(
                        Arrays.stream(other.state()).boxed().toList(), (gain - cost) / 2))
                : Optional.empty();
    }

    private static boolean isTurned(AmpereFlow present, AmpereFlow other) {
        return present.active() * other.active() < 0
                || Math.abs(Angles.wrap(present.angle() - other.angle())) > MIN_TURN;
    }

    /** The residuals of the present fit, with the weights of one frame. */
    private static final class Mismatch {
        private final double[] weights;
        private final double[] residuals;
        private double squares;

        /** The part of the squares that dropping the worst meter would remove. */
        private double worstSquare;

        Mismatch(NetworkProblem problem, LinearizedModel model) {
            weights = model.trustedWeights();
            Arrays.setAll(weights, meter -> problem.weights()[meter] == 0 ? 0 : weights[meter]);
            ResidualSensitivity sensitivity = model.sensitivity(weights);
            residuals = problem.deviations().clone();
            sensitivity.project(residuals);
            for (int meter = 0; meter < weights.length; meter++) {
                double square = weights[meter] == 0 ? 0 : weights[meter] * residuals[meter] * residuals[meter];
                squares += square;
                if (sensitivity.redundancy(meter) >= model.minRedundancy()) {
                    worstSquare = Math.max(worstSquare, square / sensitivity.redundancy(meter));
                }
            }
        }

        /** Returns how much likelier the frames before the onset are if a flow had its present direction then, in nats. */
        double evidenceAgainstTurning(FlowRecord flow, long onset, ResidualWindow window) {
            // The error of a wrong direction grows with the flow, so it would have been ρ r, where r is today's.
            // Each frame with deviations e then gives ln L(right) − ln L(wrong) = ρ² rᵀW r / 2 − ρ rᵀW e.
            double share = Math.min(1, flow.meanActive() / Math.abs(flow.flow().active()));
            double nats = 0;
            for (long frame = Math.max(flow.unreversedSince(), window.oldest()); frame < onset; frame++) {
                double[] deviations = window.frame(frame).toArray();
                double overlap = IntStream.range(0, weights.length)
                        .mapToDouble(meter ->
                                weights[meter] == 0 ? 0 : weights[meter] * residuals[meter] * deviations[meter])
                        .sum();
                nats += share * (share * squares / 2 - overlap);
            }
            return nats;
        }
    }
}
