package org.gridvigil.internal.units;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.grid.Generator;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Unit;

/**
 * Finds the groups of columns that share a wrong unit or sign, from one row. A group is the columns of one quantity and
 * stated unit, such as all active powers in MW.
 *
 * <p>Residuals cannot identify such columns one by one, because they agree with each other. So the sizes of the
 * readings are checked first. Then each change of a whole group is tried, with a fit of its own.
 */
final class GroupSearch {
    /** The fewest columns that are treated as a group. Fewer are left to {@link ColumnSearch}. */
    private static final int MIN_GROUP_SIZE = 3;

    /** This many oversized columns are tried as a group of their own. They may all come from one supplier's devices. */
    private static final int MIN_OVERSIZED_COLUMNS = 20;

    /**
     * If more than this share of a group's columns are near their nominal values, the group is not wrong as a whole.
     */
    private static final double MAX_NEAR_NOMINAL_SHARE = 0.1;

    /** The most changes of groups that are adopted by fitting. Each costs one fit for every candidate change. */
    private static final int MAX_CHANGES = 6;

    /** Two fits are equally good if their Cauchy losses differ by less than this, since noise alone moves a loss. */
    private static final double LOSS_TOLERANCE = 4;

    /** The Cauchy loss that a change must save for each column, so that one bad reading cannot change a large group. */
    private static final double MIN_GAIN_PER_COLUMN = 0.25;

    /** A change is tried only if the fit's outliers number at least this share of its columns. This saves fits. */
    private static final double MIN_OUTLIER_SHARE = 0.1;

    private final SampleRows sample;
    private final PlausibilityCheck plausibility;
    private final RobustFit fits;
    private final int row;
    private Interpretation[] interpretations;
    private RobustFit.Result fit;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Change(int[] columns, UnaryOperator<Interpretation> correction) {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Trial(Change change, Interpretation[] interpretations, RobustFit.Result fit) {}

    GroupSearch(SampleRows sample, PlausibilityCheck plausibility, RobustFit fits, int row) {
        this.sample = sample;
        this.plausibility = plausibility;
        this.fits = fits;
        this.row = row;
        interpretations = sample.stated();
        chooseVoltageUnits();
        List<Change> partial = chooseUnitsBySize();
        fit = fits.of(row, interpretations);
        for (Change change : partial) {
            // Every large grid has some flows far above their nominal size, so the fit must confirm this change.
            if (fit.countOutliers(change.columns()) >= MIN_OUTLIER_SHARE * change.columns().length) {
                Optional.of(attempt(change)).filter(this::isClearlyBetter).ifPresent(this::adopt);
            }
        }
        chooseAngleUnits();
        choosePowerSigns();
        for (int count = 0; count < MAX_CHANGES && adoptBestChange(); count++) {
            choosePowerSigns();
        }
    }

    Interpretation[] interpretations() {
        return interpretations.clone();
    }

    /**
     * Gives each voltage the unit that brings it near 1 per unit. If two units do so, as at a bus of 0.6 kV, the one
     * that suits more of the other voltages is chosen.
     */
    private void chooseVoltageUnits() {
        int[] voltages = sample.columns(meter -> meter.quantity() == Quantity.VOLTAGE);
        List<List<Interpretation>> suitable =
                Arrays.stream(voltages).mapToObj(plausibility::voltageUnits).toList();
        Map<Interpretation, Long> votes = suitable.stream()
                .flatMap(List::stream)
                .collect(Collectors.groupingBy(unit -> unit, Collectors.counting()));
        for (int index = 0; index < voltages.length; index++) {
            interpretations[voltages[index]] = suitable.get(index).stream()
                    .max(Comparator.comparingLong(unit -> votes.getOrDefault(unit, 0L)))
                    .orElse(interpretations[voltages[index]]);
        }
    }

    /**
     * Changes the unit of each group whose readings are all far from their nominal size. Where only a part of a group
     * is oversized, the change is not made but returned, to be confirmed by a fit.
     */
    private List<Change> chooseUnitsBySize() {
        List<Change> partial = new ArrayList<>();
        for (int[] group : groups(SampleRows::scalesWithLoad)) {
            List<int[]> parts = Stream.of(true, false)
                    .map(onBranch -> Arrays.stream(group)
                            .filter(meter -> sample.layout.site(meter).onBranch() == onBranch)
                            .toArray())
                    .toList();
            for (int[] part : parts) {
                int[] judgedBy = part.length >= MIN_GROUP_SIZE ? part : group;
                Optional<Interpretation> unit =
                        judgedBy.length >= MIN_GROUP_SIZE ? plausibility.groupUnit(row, judgedBy) : Optional.empty();
                int[] oversized = plausibility.oversized(row, part);
                if (unit.isPresent()
                        && plausibility.countNearNominal(row, part) <= MAX_NEAR_NOMINAL_SHARE * part.length) {
                    Arrays.stream(part).forEach(meter -> interpretations[meter] = unit.get());
                } else if (oversized.length >= MIN_OVERSIZED_COLUMNS) {
                    plausibility
                            .groupUnit(row, oversized)
                            .ifPresent(found -> partial.add(new Change(oversized, interpretation -> found)));
                }
            }
        }
        return partial;
    }

    /**
     * Reads a group of angles as degrees if over a third of them are too large for radians, and the fit gets no worse.
     * The fit need not improve, because angles that no other meter checks fit equally well in either unit.
     */
    private void chooseAngleUnits() {
        for (int[] group : groups(meter -> meter.quantity().isAngle())) {
            if (3
                            * Arrays.stream(group)
                                    .filter(meter -> plausibility.looksLikeDegrees(row, meter))
                                    .count()
                    > group.length) {
                Unit stated = sample.meters.get(group[0]).unit();
                Stream.of(sample.columns(meter -> meter.quantity().isAngle() && meter.unit() == stated), group)
                        .map(columns -> attempt(new Change(columns, interpretation -> Interpretation.of(Unit.DEG))))
                        .min(Comparator.comparingDouble(trial -> trial.fit().loss()))
                        .filter(trial -> trial.fit().loss() < fit.loss() + LOSS_TOLERANCE)
                        .ifPresent(this::adopt);
            }
        }
    }

    /**
     * Reverses the active powers if they flow against the grid file's power flow. In the DC model, reversing every
     * power fits exactly as well, so only the grid file shows the right sign. A feeder with a single source may really
     * export power, so there the fit must also improve.
     */
    private void choosePowerSigns() {
        int[] opposed = Stream.of(powers(Quantity.ACTIVE_POWER, false), powers(Quantity.ACTIVE_POWER, true))
                .filter(group -> plausibility.areOpposed(row, group, interpretations))
                .flatMapToInt(Arrays::stream)
                .toArray();
        if (opposed.length > 0) {
            long sources = sample.grid().generators().stream()
                    .filter(Generator::inService)
                    .map(Generator::bus)
                    .distinct()
                    .count();
            Trial trial = attempt(new Change(opposed, Interpretation::negated));
            if (isClearlyBetter(trial) || (sources > 1 && trial.fit().loss() < fit.loss() + LOSS_TOLERANCE)) {
                adopt(trial);
            }
        }
    }

    /** Tries each candidate change, adopts the best if it is clearly better, and returns whether it did. */
    private boolean adoptBestChange() {
        long outliers = fit.countOutliers();
        if (outliers == 0) {
            return false;
        }
        Optional<Trial> best = changes().stream()
                .filter(change -> outliers >= MIN_OUTLIER_SHARE * change.columns().length)
                .map(this::attempt)
                .filter(this::isClearlyBetter)
                .reduce((first, next) -> next.fit().loss() < first.fit().loss() - LOSS_TOLERANCE ? next : first);
        best.ifPresent(this::adopt);
        return best.isPresent();
    }

    private boolean isClearlyBetter(Trial trial) {
        return fit.loss() - trial.fit().loss()
                > LOSS_TOLERANCE + MIN_GAIN_PER_COLUMN * trial.change().columns().length;
    }

    /** Returns the candidate changes. The more common mistakes come first, because the first wins a tie. */
    private List<Change> changes() {
        List<Change> changes = new ArrayList<>();
        List<int[]> signed = new ArrayList<>();
        for (Quantity quantity : List.of(Quantity.ACTIVE_POWER, Quantity.REACTIVE_POWER)) {
            signed.add(powers(quantity, false));
            signed.add(powers(quantity, true));
            signed.add(sample.columns(meter -> meter.quantity() == quantity));
        }
        signed.add(sample.columns(meter -> meter.quantity().isAngle()));
        signed.add(sample.columns(meter -> meter.quantity() == Quantity.VOLTAGE_ANGLE));
        signed.add(sample.columns(meter -> meter.quantity() == Quantity.CURRENT_ANGLE));
        signed.stream()
                .filter(group -> Arrays.stream(group)
                                .filter(meter -> plausibility.hasClearSign(row, meter, interpretations))
                                .count()
                        >= MIN_GROUP_SIZE)
                .forEach(group -> changes.add(new Change(group, Interpretation::negated)));
        changes.add(new Change(
                sample.columns(meter -> meter.quantity() == Quantity.CURRENT_ANGLE),
                Interpretation::rotatedByHalfTurn));

        List<int[]> groups = new ArrayList<>(groups(meter -> meter.quantity() != Quantity.VOLTAGE));
        for (Unit unit : List.of(Unit.RAD, Unit.DEG)) {
            groups.add(sample.columns(meter -> meter.quantity().isAngle() && meter.unit() == unit));
        }
        groups.stream()
                .filter(group -> group.length > 0)
                .forEach(group -> plausibility.units(group).stream()
                        .filter(unit ->
                                !interpretations[group[0]].withUnitOf(unit).equals(interpretations[group[0]])
                                        && givesPlausibleSize(group, unit))
                        .forEach(unit ->
                                changes.add(new Change(group, interpretation -> interpretation.withUnitOf(unit)))));
        changes.removeIf(change -> change.columns().length < (isAngle(change) ? 2 : MIN_GROUP_SIZE));
        return changes;
    }

    private boolean isAngle(Change change) {
        return change.columns().length > 0
                && sample.layout.quantity(change.columns()[0]).isAngle();
    }

    /**
     * Returns whether a unit gives a group a plausible size. The fit cannot judge this: smaller readings always fit
     * better.
     */
    private boolean givesPlausibleSize(int[] group, Interpretation unit) {
        return !SampleRows.scalesWithLoad(sample.meters.get(group[0]))
                || (sample.nominal.typical() > 0
                        && Math.abs(Math.log(plausibility.ratio(row, group, unit)))
                                < Math.log(PlausibilityCheck.MAX_LOAD_RATIO));
    }

    private int[] powers(Quantity quantity, boolean onBranch) {
        return sample.columns(
                meter -> meter.quantity() == quantity && meter.site().onBranch() == onBranch);
    }

    /** Returns the columns that pass a filter, in groups of one quantity and stated unit. */
    private List<int[]> groups(Predicate<Meter> filter) {
        return sample.meters.stream()
                .filter(filter)
                .map(meter -> List.<Object>of(meter.quantity(), meter.unit()))
                .distinct()
                .map(key -> sample.columns(meter -> meter.quantity() == key.get(0) && meter.unit() == key.get(1)))
                .filter(group -> group.length > 0)
                .toList();
    }

    private Trial attempt(Change change) {
        Interpretation[] changed = interpretations.clone();
        IntStream.of(change.columns())
                .forEach(meter -> changed[meter] = change.correction().apply(changed[meter]));
        return new Trial(change, changed, fits.of(row, changed));
    }

    private void adopt(Trial trial) {
        interpretations = trial.interpretations();
        fit = trial.fit();
    }
}
