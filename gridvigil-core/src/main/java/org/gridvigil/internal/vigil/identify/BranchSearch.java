package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.BRANCH_TIE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.CLEAN_FIT_SIGMAS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.ENTRY_MARGIN;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.LEFTOVER_SHARE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_SWITCHES;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_PROGRESS;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;

/** Switches one branch after another, each time the one whose new fit is best, until the readings fit. */
final class BranchSearch {
    private final Setup setup;
    private final MeasurementModel model;
    private final StateEstimator estimator;
    private final BranchCandidates candidates;
    private final OutageCheck outageCheck;

    /** The χ² that naming one branch costs. */
    private final double entryCost;

    BranchSearch(Setup setup, Layout layout) {
        this.setup = setup;
        model = layout.newModel();
        estimator = new StateEstimator(model, setup.meters());
        candidates = new BranchCandidates(layout);
        outageCheck = new OutageCheck(setup, estimator);
        entryCost = 2 * (Math.log(setup.grid().branches().size()) + ENTRY_MARGIN);
    }

    Optional<Hypothesis> run(NetworkProblem problem) {
        problem.setNetworkOf(model);
        List<Integer> toTry = candidates.near(problem, problem.deviations(), model);
        if (toTry.isEmpty()) {
            return Optional.empty();
        }
        TrialFit base = TrialFit.of(estimator, problem, problem.weights());
        if (Double.isFinite(base.squares())) {
            toTry = candidates.ableToGain(neededGain(base), toTry, problem, estimator);
        }
        TrialFit present = base;
        List<Integer> switched = new ArrayList<>();
        while (switched.size() < MAX_SWITCHES) {
            Map<Integer, TrialFit> fits = new LinkedHashMap<>();
            toTry.stream()
                    .filter(branch -> !switched.contains(branch))
                    .forEach(branch -> fits.put(branch, fitSwitched(problem, branch)));
            // Of equally good branches, one that is already in doubt is the likelier.
            Map.Entry<Integer, TrialFit> best = fits.entrySet().stream()
                    .min(Comparator.comparingDouble(trial ->
                            trial.getValue().squares() - (problem.doubted().contains(trial.getKey()) ? BRANCH_TIE : 0)))
                    .orElse(null);
            if (best == null || !(present.squares() - best.getValue().squares() > neededGain(present))) {
                return Optional.empty();
            }
            present = best.getValue();
            switched.add(best.getKey());
            if (isClean(present, base)) {
                return outageCheck.beatsBadMeters(problem, base, present, switched)
                        ? Optional.of(hypothesis(problem, switched, fits, base.mismatch() - present.mismatch()))
                        : Optional.empty();
            }
            toggle(best.getKey());
            toTry = candidates.near(problem, present.residuals(), model);
        }
        return Optional.empty();
    }

    /** Returns by how much the next switch must lower a fit's χ². */
    private double neededGain(TrialFit fit) {
        return Math.max(entryCost, MIN_PROGRESS * fit.mismatch());
    }

    private boolean isClean(TrialFit fit, TrialFit base) {
        double leftover =
                Double.isFinite(base.squares()) ? LEFTOVER_SHARE * Math.max(0, base.squares() - base.freedom()) : 0;
        // χ² with d degrees of freedom has the mean d and the variance 2d.
        return fit.squares() < fit.freedom() + CLEAN_FIT_SIGMAS * Math.sqrt(2 * fit.freedom()) + BRANCH_TIE + leftover
                && fit.worstSquare() < 2 * (Math.log(setup.meters().size()) + ENTRY_MARGIN) + leftover;
    }

    /** {@code lastFits} has the fit of each branch that was tried for the last switch. */
    private Hypothesis hypothesis(
            NetworkProblem problem, List<Integer> switched, Map<Integer, TrialFit> lastFits, double gainedSquares) {
        int last = switched.get(switched.size() - 1);
        double limit = Objects.requireNonNull(lastFits.get(last)).squares() + BRANCH_TIE;
        List<Integer> alternatives = problem.doubted().contains(last)
                ? List.of()
                : lastFits.entrySet().stream()
                        .filter(trial ->
                                trial.getKey() != last && trial.getValue().squares() < limit)
                        .map(Map.Entry::getKey)
                        .toList();
        return new Hypothesis.SwitchedBranches(
                switched.stream()
                        .map(branch ->
                                new Hypothesis.Switch(branch, !problem.closed().test(branch)))
                        .toList(),
                alternatives,
                (gainedSquares - switched.size() * entryCost) / 2);
    }

    private TrialFit fitSwitched(NetworkProblem problem, int branch) {
        toggle(branch);
        TrialFit fit = TrialFit.of(estimator, problem, problem.weights());
        toggle(branch);
        return fit;
    }

    private void toggle(int branch) {
        model.setClosed(branch, !model.isClosed(branch));
    }
}
