package org.gridvigil.internal.units;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A greedy search for single columns that have a wrong unit or sign. It changes the interpretation of one column at a
 * time, and takes first the change that lowers χ² most. It stops when no change gains enough.
 */
final class ColumnSearch {
    /** The most times that the rows are fitted. An AC fit must be repeated after corrections, and fits are slow. */
    private static final int MAX_FITS = 4;

    /** A limit on changes times meters. It bounds the run time, since each change updates every meter's residual. */
    private static final int MAX_METER_UPDATES = 20_000_000;

    /** The most changes in one search, so that it ends even if changes undo each other. */
    private static final int MAX_CHANGES = 3000;

    /** The least fall in χ² for which a change is made. It is (3σ)², which noise seldom gives. */
    private static final double MIN_GAIN = 9;

    /**
     * The χ² added if an active power flows against the grid file's power flow. It is small, so that it only decides
     * between two columns that explain the rows equally well.
     */
    private static final double OPPOSED_FLOW_PENALTY = 2;

    /** The χ² added in each row for each changed column, so that the explanation with fewer changes wins. */
    private static final double CHANGE_PENALTY = 10;

    /** The most columns from which a search is started again. Each start costs a search or a fit. */
    private static final int MAX_TRIAL_CHANGES = 8;

    private final SampleRows sample;
    private final Interpretation[] start;
    private final PlausibilityCheck plausibility;
    private LeaveOneOutCheck check;
    private int changesLeft;

    private record Change(int meter, Interpretation interpretation, double gain) {}

    ColumnSearch(SampleRows sample, PlausibilityCheck plausibility, RobustFit fits, Interpretation[] start) {
        this.sample = sample;
        this.plausibility = plausibility;
        this.start = start.clone();
        changesLeft = Math.min(MAX_CHANGES, MAX_METER_UPDATES / start.length);
        check = new LeaveOneOutCheck(sample, fits, start);
        // The AC model is linearised at the fitted state. Corrections move that state, so fit again after them.
        for (int fit = 1; fit < MAX_FITS && search(); fit++) {
            check = new LeaveOneOutCheck(sample, fits, check.interpretations());
        }
        if (!sample.layout.kind().isLinear()
                && start.length <= SampleRows.MAX_SMALL_GRID_METERS
                && unexplained().findAny().isPresent()) {
            refitSuspectAngles(fits);
        }
        if (isOneGrossErrorAsLikely()) {
            check = new LeaveOneOutCheck(sample, fits, start);
        }
    }

    /**
     * Fits the rows again for each likely correction of a suspect angle. A wrong angle can move the fitted state so far
     * that the linearised fit points at the wrong column.
     */
    private void refitSuspectAngles(RobustFit fits) {
        LeaveOneOutCheck best = check;
        double least = penalisedCost();
        Interpretation[] present = check.interpretations();
        List<Change> suspects = suspects()
                .filter(meter -> sample.layout.quantity(meter).isAngle())
                .flatMap(meter -> changes(meter)
                        .sorted(Comparator.comparingDouble(change -> -change.gain()))
                        .limit(2))
                .limit(MAX_TRIAL_CHANGES)
                .toList();
        for (Interpretation[] base :
                Arrays.equals(present, start) ? List.<Interpretation[]>of(start) : List.of(start, present)) {
            for (Change change : suspects) {
                Interpretation[] interpretations = base.clone();
                interpretations[change.meter()] = change.interpretation();
                check = new LeaveOneOutCheck(sample, fits, interpretations);
                if (penalisedCost() < least && unexplained().findAny().isEmpty()) {
                    best = check;
                    least = penalisedCost();
                }
            }
        }
        check = best;
    }

    LeaveOneOutCheck check() {
        return check;
    }

    /** Returns the columns whose interpretation the search has changed. */
    IntStream changed() {
        return IntStream.range(0, start.length)
                .filter(meter -> !check.interpretation(meter).equals(start[meter]));
    }

    /** Returns the χ² of all the rows, plus the penalty for the changed columns. */
    double penalisedCost() {
        return check.chiSquared()
                + CHANGE_PENALTY * sample.rows() * (double) changed().count();
    }

    /** Runs the greedy search, then the trial changes, and returns whether any interpretation has changed. */
    private boolean search() {
        Interpretation[] before = check.interpretations();
        descend(-1);
        for (Change firstChange :
                start.length <= SampleRows.MAX_SMALL_GRID_METERS ? trialChanges() : List.<Change>of()) {
            tryChange(firstChange);
        }
        return !Arrays.equals(before, check.interpretations());
    }

    /**
     * Returns changes with which to leave a local minimum. Two wrong neighbours can mask each other, or make a third
     * column look wrong. The best explanation may then begin with a change that raises the cost.
     */
    private List<Change> trialChanges() {
        Stream<Change> undoing =
                changed().limit(MAX_TRIAL_CHANGES).mapToObj(meter -> new Change(meter, start[meter], 0));
        Stream<Change> trying =
                suspects().flatMap(meter -> changes(meter).max(Comparator.comparingDouble(Change::gain)).stream());
        return Stream.concat(undoing, trying).toList();
    }

    /** Returns the columns with the largest unexplained residuals, the largest first. */
    private Stream<Integer> suspects() {
        return unexplained()
                .boxed()
                .sorted(Comparator.comparingDouble(meter -> -check.sumOfSquares(meter)))
                .limit(MAX_TRIAL_CHANGES);
    }

    /** Returns the columns whose residuals are large enough to pay for a change. */
    private IntStream unexplained() {
        return IntStream.range(0, start.length)
                .filter(meter -> check.sumOfSquares(meter) > CHANGE_PENALTY * sample.rows() + MIN_GAIN);
    }

    /** Returns whether an error of any size on a single column would explain as much as several changes together. */
    private boolean isOneGrossErrorAsLikely() {
        int[] changed = changed().toArray();
        if (changed.length < 2 || start.length > SampleRows.MAX_SMALL_GRID_METERS) {
            return false;
        }
        Interpretation[] found = check.interpretations();
        double chiSquared = check.chiSquared();
        Arrays.stream(changed).forEach(meter -> check.set(meter, start[meter]));
        double left = check.chiSquared()
                - IntStream.range(0, start.length)
                        .mapToDouble(check::sumOfSquares)
                        .max()
                        .orElse(0);
        Arrays.stream(changed).forEach(meter -> check.set(meter, found[meter]));
        return left < chiSquared + MIN_GAIN;
    }

    /** Makes one change and searches on from it. All is undone unless the cost falls and every column is explained. */
    private void tryChange(Change firstChange) {
        Interpretation[] before = check.interpretations();
        double costBefore = penalisedCost();
        check.set(firstChange.meter(), firstChange.interpretation());
        changesLeft--;
        descend(firstChange.meter());
        descend(-1);
        // With few meters, some set of changes lowers the cost by chance. Such a set seldom explains every column.
        if (penalisedCost() < costBefore - MIN_GAIN && unexplained().findAny().isEmpty()) {
            return;
        }
        IntStream.range(0, before.length)
                .filter(meter -> !check.interpretation(meter).equals(before[meter]))
                .forEach(meter -> check.set(meter, before[meter]));
    }

    /** Makes the best changes until none gains enough. {@code fixedMeter} is left as it is; -1 means no meter. */
    private void descend(int fixedMeter) {
        while (changesLeft > 0) {
            List<Change> changes = IntStream.range(0, start.length)
                    .filter(meter -> meter != fixedMeter && check.sumOfSquares(meter) > 2 * MIN_GAIN)
                    .mapToObj(this::bestChange)
                    .flatMap(Optional::stream)
                    .sorted(Comparator.comparingDouble(change -> -change.gain()))
                    .toList();
            if (changes.isEmpty()) {
                break;
            }
            double minBatchGain = changes.get(0).gain() / 2;
            for (int index = 0;
                    index < changes.size() && changes.get(index).gain() >= minBatchGain && changesLeft > 0;
                    index++) {
                // An earlier change may have explained this column's residual too.
                bestChange(changes.get(index).meter())
                        .filter(change -> change.gain() >= minBatchGain)
                        .ifPresent(change -> {
                            check.set(change.meter(), change.interpretation());
                            changesLeft--;
                        });
            }
        }
    }

    /** Returns a column's best change, if it removes about half or more of the column's squared residuals. */
    private Optional<Change> bestChange(int meter) {
        double least = Math.max(MIN_GAIN, check.sumOfSquares(meter) / 2 - CHANGE_PENALTY * sample.rows());
        return changes(meter).max(Comparator.comparingDouble(Change::gain)).filter(change -> change.gain() > least);
    }

    private Stream<Change> changes(int meter) {
        Interpretation present = check.interpretation(meter);
        double cost = cost(meter, present);
        return Interpretation.all(sample.meters.get(meter), sample.grid()).stream()
                .filter(interpretation -> !interpretation.equals(present)
                        && (interpretation.equals(Interpretation.stated(sample.meters.get(meter)))
                                || plausibility.isPossible(meter, interpretation)))
                .map(interpretation -> new Change(meter, interpretation, cost - cost(meter, interpretation)));
    }

    private double cost(int meter, Interpretation interpretation) {
        int first = sample.rowsOf(meter).findFirst().orElseThrow();
        return check.cost(meter, interpretation)
                + (interpretation.equals(start[meter])
                        ? 0
                        : CHANGE_PENALTY * (double) check.testedRows(meter).count())
                + (plausibility.isOpposed(first, meter, interpretation) ? OPPOSED_FLOW_PENALTY : 0);
    }
}
