package org.gridvigil.internal.vigil;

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
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.Reweighting;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/** Picks the branches worth a refit: those near the largest residuals whose own meters do not rule a switch out. */
final class BranchCandidates {
    private static final int LOUDEST_METERS = 8;
    private static final int MAX_CANDIDATES = 24;

    /** A flow of more than this many standard deviations is not what an open branch reads. */
    private static final double FLOWING = 6;

    /** The share of its weight that a dropped meter keeps, so that no state is left free. */
    private static final double DROPPED = 1e-4;

    /** A linear estimate of a gain may fall short of the true one by this factor. */
    private static final double CURVATURE_MARGIN = 2;

    private final Layout layout;
    private final Map<Integer, List<Integer>> voltageMeters;
    private final Map<Integer, List<Integer>> flowMeters;

    BranchCandidates(Layout layout) {
        this.layout = layout;
        voltageMeters = IntStream.range(0, layout.meters())
                .filter(meter -> layout.quantity(meter) == Quantity.VOLTAGE)
                .boxed()
                .collect(Collectors.groupingBy(meter -> layout.site(meter).bus()));
        flowMeters = IntStream.range(0, layout.meters())
                .filter(meter -> layout.isModelled(meter)
                        && layout.site(meter).onBranch()
                        && !layout.quantity(meter).isAngle())
                .boxed()
                .collect(Collectors.groupingBy(meter -> layout.site(meter).branch()));
    }

    List<Integer> near(BranchSearch.Question question, double[] residuals, MeasurementModel model) {
        Grid grid = layout.grid();
        double[] weights = question.weights();
        double[] sizes = new double[weights.length];
        Arrays.setAll(
                sizes,
                meter -> weights[meter] == 0 || Double.isNaN(residuals[meter])
                        ? 0
                        : Math.abs(residuals[meter]) * Math.sqrt(weights[meter]));
        List<Integer> buses = IntStream.range(0, sizes.length)
                .filter(meter -> sizes[meter] > 1)
                .boxed()
                .sorted(Comparator.comparingDouble(meter -> -sizes[meter]))
                .limit(LOUDEST_METERS)
                .map(meter -> layout.site(meter).bus())
                .toList();
        Stream<Integer> beside = buses.stream().flatMap(bus -> grid.branchesAt(bus).stream());
        Stream<Integer> further = buses.stream()
                .flatMap(bus -> grid.branchesAt(bus).stream()
                        .flatMap(branch ->
                                grid.branchesAt(grid.branches().get(branch).other(bus)).stream()));
        return Stream.of(question.doubted().stream(), beside, further)
                .flatMap(Function.identity())
                .distinct()
                .filter(branch -> isPlausible(branch, model.isClosed(branch), question, sizes))
                .limit(MAX_CANDIDATES)
                .toList();
    }

    /**
     * Returns the candidates that could lower a fit's sum of squares by so much. Switching a branch changes only the
     * meters at its ends, so it gains no more than dropping them would, and that takes no new factor to find.
     */
    List<Integer> ableToGain(
            double needed, List<Integer> branches, BranchSearch.Question question, StateEstimator fit) {
        // A part that goes dead takes all its meters out of the fit.
        boolean anyDead = voltageMeters.values().stream()
                .flatMap(List::stream)
                .anyMatch(meter -> question.readings()[meter] < DeadIslands.DEAD);
        double[] residuals = fit.residuals();
        return branches.stream()
                .filter(branch -> anyDead
                        || question.doubted().contains(branch)
                        || !(new Reweighting(
                                                fit.gain(),
                                                changedBy(branch),
                                                DROPPED,
                                                residuals,
                                                meter -> residuals[meter])
                                        .decrease()
                                < needed / CURVATURE_MARGIN))
                .toList();
    }

    private IntStream changedBy(int branch) {
        Branch ends = layout.grid().branches().get(branch);
        return IntStream.range(0, layout.meters()).filter(meter -> {
            Site site = layout.site(meter);
            return site.onBranch() ? site.branch() == branch : site.bus() == ends.from() || site.bus() == ends.to();
        });
    }

    /** A bus that has lost its only branch shows that by its voltage, even if the branch was idle. */
    private boolean hasLoudVoltage(int branch, double[] residualSizes) {
        Branch ends = layout.grid().branches().get(branch);
        return Stream.of(ends.from(), ends.to())
                .flatMap(bus -> voltageMeters.getOrDefault(bus, List.of()).stream())
                .anyMatch(meter -> residualSizes[meter] > FLOWING);
    }

    private boolean isPlausible(int branch, boolean closed, BranchSearch.Question question, double[] residualSizes) {
        List<Integer> own = flowMeters.getOrDefault(branch, List.of()).stream()
                .filter(meter -> question.weights()[meter] != 0)
                .toList();
        boolean flowing = own.stream()
                .anyMatch(
                        meter -> Math.abs(question.readings()[meter]) * Math.sqrt(question.weights()[meter]) > FLOWING);
        return own.isEmpty()
                || (!(closed && flowing)
                        && (hasLoudVoltage(branch, residualSizes)
                                || own.stream().anyMatch(meter -> residualSizes[meter] > 1)));
    }
}
