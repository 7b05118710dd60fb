package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.CURVATURE_MARGIN;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.DROPPED_WEIGHT_SHARE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_CANDIDATE_BRANCHES;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_SEED_METERS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_NOTABLE_RESIDUAL;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.PLAIN_READING;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.DeadIslands;
import org.gridvigil.internal.estimation.FittedState;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.Reweighting;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/** Picks the branches that are worth a new fit: those near the largest residuals, unless their own meters rule it out. */
final class BranchCandidates {
    private final Layout layout;
    private final Map<Integer, List<Integer>> voltageMetersByBus;
    private final Map<Integer, List<Integer>> flowMetersByBranch;

    BranchCandidates(Layout layout) {
        this.layout = layout;
        voltageMetersByBus = IntStream.range(0, layout.meters())
                .filter(meter -> layout.quantity(meter) == Quantity.VOLTAGE)
                .boxed()
                .collect(Collectors.groupingBy(meter -> layout.site(meter).bus()));
        flowMetersByBranch = IntStream.range(0, layout.meters())
                .filter(meter -> layout.isModelled(meter)
                        && layout.site(meter).onBranch()
                        && !layout.quantity(meter).isAngle())
                .boxed()
                .collect(Collectors.groupingBy(meter -> layout.site(meter).branch()));
    }

    /** Returns the doubted branches, then those at the largest residuals, and then those one branch further. */
    List<Integer> near(NetworkProblem problem, double[] residuals, MeasurementModel model) {
        Grid grid = layout.grid();
        double[] weights = problem.weights();
        double[] sizes = new double[weights.length];
        Arrays.setAll(
                sizes,
                meter -> weights[meter] == 0 || Double.isNaN(residuals[meter])
                        ? 0
                        : Math.abs(residuals[meter]) * Math.sqrt(weights[meter]));
        List<Integer> buses = IntStream.range(0, sizes.length)
                .filter(meter -> sizes[meter] > MIN_NOTABLE_RESIDUAL)
                .boxed()
                .sorted(Comparator.comparingDouble(meter -> -sizes[meter]))
                .limit(MAX_SEED_METERS)
                .map(meter -> layout.site(meter).bus())
                .toList();
        Stream<Integer> beside = buses.stream().flatMap(bus -> grid.branchesAt(bus).stream());
        Stream<Integer> further = buses.stream()
                .flatMap(bus -> grid.branchesAt(bus).stream()
                        .flatMap(branch ->
                                grid.branchesAt(grid.branches().get(branch).other(bus)).stream()));
        return Stream.of(problem.doubted().stream(), beside, further)
                .flatMap(Function.identity())
                .distinct()
                .filter(branch -> isPlausible(branch, model.isClosed(branch), problem, sizes))
                .limit(MAX_CANDIDATE_BRANCHES)
                .toList();
    }

    /**
     * Returns the branches that could lower a fit's sum of squares by so much. Switching a branch changes only the meters
     * at its ends, so it gains no more than dropping those meters would. That gain takes no new factor to find.
     */
    List<Integer> ableToGain(double needed, List<Integer> branches, NetworkProblem problem, FittedState fit) {
        // An island that goes dead takes all its meters out of the fit, so the bound does not hold then.
        boolean anyDead = voltageMetersByBus.values().stream()
                .flatMap(List::stream)
                .anyMatch(meter -> problem.readings()[meter] < DeadIslands.DEAD);
        return branches.stream()
                .filter(branch -> anyDead
                        || problem.doubted().contains(branch)
                        || !(gainOfDroppingMeters(branch, fit) < needed / CURVATURE_MARGIN))
                .toList();
    }

    private double gainOfDroppingMeters(int branch, FittedState fit) {
        Branch ends = layout.grid().branches().get(branch);
        IntStream atEnds = IntStream.range(0, layout.meters()).filter(meter -> {
            Site site = layout.site(meter);
            return site.onBranch() ? site.branch() == branch : site.bus() == ends.from() || site.bus() == ends.to();
        });
        double[] residuals = fit.residuals();
        return new Reweighting(fit.gain(), atEnds, DROPPED_WEIGHT_SHARE, residuals, meter -> residuals[meter])
                .decrease();
    }

    /** A branch with meters cannot have opened while they show a flow, and some meter at it must disagree with the fit. */
    private boolean isPlausible(int branch, boolean closed, NetworkProblem problem, double[] residualSizes) {
        List<Integer> own = flowMetersByBranch.getOrDefault(branch, List.of()).stream()
                .filter(meter -> problem.weights()[meter] != 0)
                .toList();
        boolean flowing = own.stream()
                .anyMatch(meter ->
                        Math.abs(problem.readings()[meter]) * Math.sqrt(problem.weights()[meter]) > PLAIN_READING);
        return own.isEmpty()
                || (!(closed && flowing)
                        && (hasWrongVoltage(branch, residualSizes)
                                || own.stream().anyMatch(meter -> residualSizes[meter] > MIN_NOTABLE_RESIDUAL)));
    }

    /** A bus that has lost its only branch shows that by its voltage, even if the branch was idle. */
    private boolean hasWrongVoltage(int branch, double[] residualSizes) {
        Branch ends = layout.grid().branches().get(branch);
        return Stream.of(ends.from(), ends.to())
                .flatMap(bus -> voltageMetersByBus.getOrDefault(bus, List.of()).stream())
                .anyMatch(meter -> residualSizes[meter] > PLAIN_READING);
    }
}
