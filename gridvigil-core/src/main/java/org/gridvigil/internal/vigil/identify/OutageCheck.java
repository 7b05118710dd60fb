package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.BRANCH_TIE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_CARRIED_FLOW;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_INJECTION_JUMP;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.OUTAGE_PREFERENCE;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.jspecify.annotations.Nullable;

/**
 * Tells a real outage from meters that only pretend one. A flow meter that is set to zero, with no injection meter beside
 * it, leaves the same residuals as an open branch. The state differs: after a real outage the injections are as they were
 * and the angles have moved, and after a false one it is the other way round.
 */
final class OutageCheck {
    private final Setup setup;
    private final StateEstimator estimator;

    /** A model of the active injection at every bus, which is made on first use. */
    private @Nullable MeasurementModel injections;

    OutageCheck(Setup setup, StateEstimator estimator) {
        this.setup = setup;
        this.estimator = estimator;
    }

    /**
     * Returns whether switching some branches explains the readings better than bad meters do. It switches the
     * estimator's model.
     *
     * @param base the fit before any switch
     * @param outage the fit with the branches switched
     */
    boolean beatsBadMeters(NetworkProblem problem, TrialFit base, TrialFit outage, List<Integer> switched) {
        if (problem.doubted().containsAll(switched) || outage.deadBuses() > base.deadBuses()) {
            return true;
        }
        TrialFit badMeters = fitWithoutMeters(problem, base, switched);
        if (badMeters.squares() > outage.squares() + BRANCH_TIE) {
            return true;
        }
        double[] stateBefore = problem.stateBefore();
        if (stateBefore == null || base.worstMeter() < 0) {
            return false;
        }
        int[] buses =
                busesAround(switched, setup.meters().get(base.worstMeter()).site());
        double noise = setup.meters().get(base.worstMeter()).variance();
        double[] before = injections(problem, stateBefore, List.of());
        double carried = squaredChange(before, injections(problem, stateBefore, switched), buses);
        double ifBadMeters = squaredChange(before, injections(problem, badMeters.state(), List.of()), buses);
        double ifOutage = squaredChange(before, injections(problem, outage.state(), switched), buses);
        return carried > MIN_CARRIED_FLOW * noise
                && ifBadMeters > OUTAGE_PREFERENCE * ifOutage
                && ifBadMeters > MIN_INJECTION_JUMP * noise;
    }

    /** Returns the better of two fits: without the worst meter, and without the branches' own meters. */
    private TrialFit fitWithoutMeters(NetworkProblem problem, TrialFit base, List<Integer> switched) {
        estimator.model().setClosed(problem.closed());
        return Stream.<IntPredicate>of(
                        meter -> meter == base.worstMeter(),
                        meter -> switched.contains(
                                setup.meters().get(meter).site().branch()))
                .map(dropped -> TrialFit.of(
                        estimator,
                        problem,
                        IntStream.range(0, problem.weights().length)
                                .mapToDouble(meter -> dropped.test(meter) ? 0 : problem.weights()[meter])
                                .toArray()))
                .min(Comparator.comparingDouble(TrialFit::squares))
                .orElseThrow();
    }

    private int[] busesAround(List<Integer> switched, Site worst) {
        Grid grid = setup.grid();
        return Stream.concat(
                        switched.stream(),
                        worst.onBranch() ? Stream.of(worst.branch()) : grid.branchesAt(worst.bus()).stream())
                .map(grid.branches()::get)
                .flatMapToInt(branch -> IntStream.of(branch.from(), branch.to()))
                .distinct()
                .toArray();
    }

    private static double squaredChange(double[] from, double[] to, int[] buses) {
        return Arrays.stream(buses)
                .mapToDouble(bus -> Math.pow(to[bus] - from[bus], 2))
                .sum();
    }

    private double[] injections(NetworkProblem problem, double[] state, List<Integer> switched) {
        int buses = setup.grid().buses().size();
        if (injections == null) {
            List<Site> sites = IntStream.range(0, buses)
                    .mapToObj(bus -> Site.atBus(Quantity.ACTIVE_POWER, bus))
                    .toList();
            injections = new Layout(setup.grid(), sites, setup.model(), Layout.Origin.REFERENCE_BUS).newModel();
        }
        injections.setClosed(branch -> problem.closed().test(branch) != switched.contains(branch));
        injections.adopt(problem.settings());
        double[] result = new double[buses];
        injections.evaluate(state, result);
        return result;
    }
}
