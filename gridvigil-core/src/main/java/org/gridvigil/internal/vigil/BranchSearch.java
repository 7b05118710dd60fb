package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.jspecify.annotations.Nullable;

/** Asks whether switching a branch or a few explains readings that the model does not, by refitting with each. */
final class BranchSearch {
    private static final int MAX_SWITCHES = 3;
    private static final double ENTRY_MARGIN = 5;

    /** Explanations within this much χ² of each other cannot be told apart. */
    private static final double TIE = 8;

    /** A slightly wrong model leaves this share of a large mismatch even when the topology is right. */
    private static final double LEFTOVER_SHARE = 0.03;

    /** A first switch of several must remove at least this share of the mismatch. */
    private static final double MIN_PROGRESS = 0.15;

    /** A jump of the two ends' injections by less than 10σ each may be ordinary movement. */
    private static final double MIN_JUMP_SQUARED_SIGMAS = 200;

    private final Setup setup;
    private final MeasurementModel watched;
    private final MeasurementModel model;
    private final StateEstimator estimator;
    private final BranchCandidates candidates;
    private @Nullable MeasurementModel injections;

    /**
     * The readings to explain.
     *
     * @param deviations how far each is from the present fit
     * @param before the state before the trouble, if that is still known
     * @param doubted branches that need no further reason to be switched
     */
    @SuppressWarnings("ArrayRecordComponent") // A view for one search: never compared or kept.
    record Question(
            double[] readings,
            double[] deviations,
            double[] weights,
            double[] start,
            double @Nullable [] before,
            Set<Integer> doubted) {}

    @SuppressWarnings("ArrayRecordComponent") // The same.
    private record Fit(
            double squares,
            double freedom,
            int worstMeter,
            double worstSquare,
            int deadBuses,
            double[] residuals,
            double[] state) {}

    BranchSearch(Setup setup, MeasurementModel watched) {
        this.setup = setup;
        this.watched = watched;
        model = watched.layout().newModel();
        estimator = new StateEstimator(model, setup.meters());
        candidates = new BranchCandidates(watched.layout());
    }

    Optional<Switching> explain(Question question) {
        model.setClosed(watched::isClosed);
        List<Integer> toTry = candidates.near(question, question.deviations(), model);
        if (toTry.isEmpty()) {
            return Optional.empty();
        }
        Fit base = fit(question, question.weights());
        Fit present = base;
        List<Integer> switched = new ArrayList<>();
        double entry = 2 * (Math.log(setup.grid().branches().size()) + ENTRY_MARGIN);
        if (Double.isFinite(base.squares())) {
            toTry = candidates.ableToGain(
                    Math.max(entry, MIN_PROGRESS * Math.min(1e9, base.squares() - base.freedom())),
                    toTry,
                    question,
                    estimator);
        }
        while (switched.size() < MAX_SWITCHES) {
            Map<Integer, Fit> fits = new LinkedHashMap<>();
            toTry.stream()
                    .filter(branch -> !switched.contains(branch))
                    .forEach(branch -> fits.put(branch, fitSwitched(question, branch)));
            // Of equally good branches, one that is already in doubt is the likelier.
            Map.Entry<Integer, Fit> best = fits.entrySet().stream()
                    .min(Comparator.comparingDouble(trial ->
                            trial.getValue().squares() - (question.doubted().contains(trial.getKey()) ? TIE : 0)))
                    .orElse(null);
            if (best == null
                    || !(present.squares() - best.getValue().squares()
                            > Math.max(entry, MIN_PROGRESS * Math.min(1e9, present.squares() - present.freedom())))) {
                return Optional.empty();
            }
            present = best.getValue();
            switched.add(best.getKey());
            if (isClean(present, base)) {
                double limit = present.squares() + TIE;
                List<Integer> alternatives = question.doubted().contains(best.getKey())
                        ? List.of()
                        : fits.keySet().stream()
                                .filter(branch -> !branch.equals(best.getKey())
                                        && Objects.requireNonNull(fits.get(branch))
                                                        .squares()
                                                < limit)
                                .toList();
                return beatsMeters(question, base, present, switched)
                        ? Optional.of(new Switching(switched, alternatives))
                        : Optional.empty();
            }
            toggle(model, best.getKey());
            toTry = candidates.near(question, present.residuals(), model);
        }
        return Optional.empty();
    }

    private boolean isClean(Fit fit, Fit base) {
        double leftover =
                Double.isFinite(base.squares()) ? LEFTOVER_SHARE * Math.max(0, base.squares() - base.freedom()) : 0;
        return fit.squares() < fit.freedom() + 5 * Math.sqrt(2 * fit.freedom()) + TIE + leftover
                && fit.worstSquare() < 2 * (Math.log(setup.meters().size()) + ENTRY_MARGIN) + leftover;
    }

    /**
     * A zeroed flow meter with no injection meter beside it leaves the same residuals as an outage. What differs is the
     * state: a real outage leaves the injections as they were, and a false one leaves the angles.
     */
    private boolean beatsMeters(Question question, Fit base, Fit switchedFit, List<Integer> switched) {
        if (switched.stream().allMatch(question.doubted()::contains) || switchedFit.deadBuses() > base.deadBuses()) {
            return true;
        }
        model.setClosed(watched::isClosed);
        Layout layout = model.layout();
        Fit byMeters = Stream.<IntPredicate>of(
                        meter -> meter == base.worstMeter(),
                        meter -> switched.contains(layout.site(meter).branch()))
                .map(dropped -> fit(
                        question,
                        IntStream.range(0, layout.meters())
                                .mapToDouble(meter -> dropped.test(meter) ? 0 : question.weights()[meter])
                                .toArray()))
                .min(Comparator.comparingDouble(Fit::squares))
                .orElseThrow();
        if (byMeters.squares() > switchedFit.squares() + TIE) {
            return true;
        }
        double[] before = question.before();
        if (before == null || base.worstMeter() < 0) {
            return false;
        }
        double[] old = injections(before, List.of());
        Site worst = layout.site(base.worstMeter());
        int[] buses = Stream.concat(
                        switched.stream(),
                        worst.onBranch() ? Stream.of(worst.branch()) : setup.grid().branchesAt(worst.bus()).stream())
                .map(setup.grid().branches()::get)
                .flatMapToInt(branch -> IntStream.of(branch.from(), branch.to()))
                .distinct()
                .toArray();
        double ifMeters = change(old, injections(byMeters.state(), List.of()), buses);
        double noise = setup.meters().get(base.worstMeter()).variance();
        // The outage of an idle branch would have moved nothing, so it cannot be what did.
        boolean carried = change(old, injections(before, switched), buses) > MIN_JUMP_SQUARED_SIGMAS / 4 * noise;
        return carried
                && ifMeters > 4 * change(old, injections(switchedFit.state(), switched), buses)
                && ifMeters > MIN_JUMP_SQUARED_SIGMAS * noise;
    }

    private static double change(double[] from, double[] to, int[] buses) {
        return Arrays.stream(buses)
                .mapToDouble(bus -> Math.pow(to[bus] - from[bus], 2))
                .sum();
    }

    private double[] injections(double[] state, List<Integer> switched) {
        int buses = setup.grid().buses().size();
        if (injections == null) {
            injections = new Layout(
                            setup.grid(),
                            IntStream.range(0, buses)
                                    .mapToObj(bus -> Site.atBus(Quantity.ACTIVE_POWER, bus))
                                    .toList(),
                            setup.model(),
                            Layout.Origin.REFERENCE_BUS)
                    .newModel();
        }
        injections.setClosed(branch -> watched.isClosed(branch) != switched.contains(branch));
        double[] result = new double[buses];
        injections.evaluate(state, result);
        return result;
    }

    private static void toggle(MeasurementModel target, int branch) {
        target.setClosed(branch, !target.isClosed(branch));
    }

    private Fit fitSwitched(Question question, int branch) {
        toggle(model, branch);
        Fit fit = fit(question, question.weights());
        toggle(model, branch);
        return fit;
    }

    private Fit fit(Question question, double[] weights) {
        estimator.restartFrom(question.start());
        boolean converged = estimator.fit(question.readings(), weights);
        double squares = 0;
        double freedom = 0;
        int worst = -1;
        double worstSquare = 0;
        for (int meter = 0; meter < weights.length; meter++) {
            if (estimator.weights()[meter] != 0) {
                double square = weights[meter]
                        * estimator.residuals()[meter]
                        * estimator.residuals()[meter];
                double redundancy = estimator.gain().redundancy(meter);
                squares += square;
                freedom += redundancy;
                if (redundancy >= Evidence.leastRedundancy(setup.model()) && square / redundancy > worstSquare) {
                    worst = meter;
                    worstSquare = square / redundancy;
                }
            }
        }
        // A fit that stalls explains nothing.
        return new Fit(
                converged ? squares : Double.POSITIVE_INFINITY,
                freedom,
                worst,
                worstSquare,
                estimator.deadBuses(),
                estimator.residuals().clone(),
                estimator.state().clone());
    }
}
