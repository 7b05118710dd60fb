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
 * Finds in one row the whole kinds of column that are misread. No fit can single those out, so sizes speak first, and
 * then each change of a kind is tried with a fit of its own.
 */
final class KindSearch {
    /** Fewer columns are no kind, and are judged one by one. */
    private static final int FEWEST = 3;

    /** So many oversized columns are a kind of their own, as those of one supplier may be. */
    private static final int MANY = 20;
    /** A kind in which more columns than this share look right is not wrong as a whole. */
    private static final double SHARE_ORDINARY = 0.1;

    private static final int MAX_CHANGES = 6;
    /** Misfits within this of each other are equally good. */
    private static final double TIE = 4;

    private static final double GAIN_A_COLUMN = 0.25;
    /** A kind is tried only while this many readings, as a share of its own columns, disagree with the fit. */
    private static final double SHARE_OFF = 0.1;

    private final Sheet sheet;
    private final Sizes sizes;
    private final RobustFit fits;
    private final int row;
    private Interpretation[] meanings;
    private RobustFit.Result fit;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Change(int[] columns, UnaryOperator<Interpretation> how) {}

    @SuppressWarnings("ArrayRecordComponent") // The same.
    private record Trial(Change change, Interpretation[] meanings, RobustFit.Result fit) {}

    KindSearch(Sheet sheet, Sizes sizes, RobustFit fits, int row) {
        this.sheet = sheet;
        this.sizes = sizes;
        this.fits = fits;
        this.row = row;
        meanings = sheet.stated();
        followVoltages();
        List<Change> partial = followSizes();
        fit = fits.of(row, meanings);
        for (Change change : partial) {
            // Every large grid has some flows far above their nominal size, so here the fit has the last word.
            if (fit.countOff(change.columns()) >= SHARE_OFF * change.columns().length) {
                Optional.of(attempt(change)).filter(this::isClearlyBetter).ifPresent(this::adopt);
            }
        }
        followAngles();
        followDirections();
        for (int count = 0; count < MAX_CHANGES && improve(); count++) {
            followDirections();
        }
    }

    Interpretation[] meanings() {
        return meanings.clone();
    }

    /** Where two units suit a voltage, as at a bus of 0.6 kV, it has the one that suits more of the others. */
    private void followVoltages() {
        int[] voltages = sheet.columns(meter -> meter.quantity() == Quantity.VOLTAGE);
        List<List<Interpretation>> suitable =
                Arrays.stream(voltages).mapToObj(sizes::ofVoltage).toList();
        Map<Interpretation, Long> votes = suitable.stream()
                .flatMap(List::stream)
                .collect(Collectors.groupingBy(unit -> unit, Collectors.counting()));
        for (int index = 0; index < voltages.length; index++) {
            meanings[voltages[index]] = suitable.get(index).stream()
                    .max(Comparator.comparingLong(unit -> votes.getOrDefault(unit, 0L)))
                    .orElse(meanings[voltages[index]]);
        }
    }

    /** Changes the kinds that are of a wrong size as a whole, and returns the changes that parts of others suggest. */
    private List<Change> followSizes() {
        List<Change> partial = new ArrayList<>();
        for (int[] kind : kinds(Sheet::hasSize)) {
            List<int[]> parts = Stream.of(true, false)
                    .map(onBranch -> Arrays.stream(kind)
                            .filter(meter -> sheet.layout.site(meter).onBranch() == onBranch)
                            .toArray())
                    .toList();
            for (int[] part : parts) {
                int[] witnesses = part.length >= FEWEST ? part : kind;
                Optional<Interpretation> unit =
                        witnesses.length >= FEWEST ? sizes.ofKind(row, witnesses) : Optional.empty();
                int[] oversized = sizes.oversized(row, part);
                if (unit.isPresent() && sizes.countOrdinary(row, part) <= SHARE_ORDINARY * part.length) {
                    Arrays.stream(part).forEach(meter -> meanings[meter] = unit.get());
                } else if (oversized.length >= MANY) {
                    sizes.ofKind(row, oversized)
                            .ifPresent(found -> partial.add(new Change(oversized, meaning -> found)));
                }
            }
        }
        return partial;
    }

    /** Angles that nothing checks fit as well in either unit. */
    private void followAngles() {
        for (int[] kind : kinds(meter -> meter.quantity().isAngle())) {
            if (3
                            * Arrays.stream(kind)
                                    .filter(meter -> sizes.looksLikeDegrees(row, meter))
                                    .count()
                    > kind.length) {
                Unit stated = sheet.meters.get(kind[0]).unit();
                Stream.of(sheet.columns(meter -> meter.quantity().isAngle() && meter.unit() == stated), kind)
                        .map(columns -> attempt(new Change(columns, meaning -> Interpretation.of(Unit.DEG))))
                        .min(Comparator.comparingDouble(trial -> trial.fit().misfit()))
                        .filter(trial -> trial.fit().misfit() < fit.misfit() + TIE)
                        .ifPresent(this::adopt);
            }
        }
    }

    /**
     * Under DC, reversing every power fits exactly as well, so only the grid file tells which way is meant. A feeder
     * with a single source may really run backwards, and there it tells nothing.
     */
    private void followDirections() {
        int[] opposed = Stream.of(powers(Quantity.ACTIVE_POWER, false), powers(Quantity.ACTIVE_POWER, true))
                .filter(kind -> sizes.areOpposed(row, kind, meanings))
                .flatMapToInt(Arrays::stream)
                .toArray();
        if (opposed.length > 0) {
            long sources = sheet.grid().generators().stream()
                    .filter(Generator::inService)
                    .map(Generator::bus)
                    .distinct()
                    .count();
            Trial trial = attempt(new Change(opposed, Interpretation::negated));
            if (isClearlyBetter(trial) || (sources > 1 && trial.fit().misfit() < fit.misfit() + TIE)) {
                adopt(trial);
            }
        }
    }

    private boolean improve() {
        long off = fit.countOff();
        if (off == 0) {
            return false;
        }
        Optional<Trial> best = changes().stream()
                .filter(change -> off >= SHARE_OFF * change.columns().length)
                .map(this::attempt)
                .filter(this::isClearlyBetter)
                .reduce((first, next) -> next.fit().misfit() < first.fit().misfit() - TIE ? next : first);
        best.ifPresent(this::adopt);
        return best.isPresent();
    }

    private boolean isClearlyBetter(Trial trial) {
        return fit.misfit() - trial.fit().misfit()
                > TIE + GAIN_A_COLUMN * trial.change().columns().length;
    }

    /** Returns the changes worth trying, the likelier of two equal ones first. */
    private List<Change> changes() {
        List<Change> changes = new ArrayList<>();
        List<int[]> signed = new ArrayList<>();
        for (Quantity quantity : List.of(Quantity.ACTIVE_POWER, Quantity.REACTIVE_POWER)) {
            signed.add(powers(quantity, false));
            signed.add(powers(quantity, true));
            signed.add(sheet.columns(meter -> meter.quantity() == quantity));
        }
        signed.add(sheet.columns(meter -> meter.quantity().isAngle()));
        signed.add(sheet.columns(meter -> meter.quantity() == Quantity.VOLTAGE_ANGLE));
        signed.add(sheet.columns(meter -> meter.quantity() == Quantity.CURRENT_ANGLE));
        signed.stream()
                .filter(kind -> Arrays.stream(kind)
                                .filter(meter -> sizes.isClear(row, meter, meanings))
                                .count()
                        >= FEWEST)
                .forEach(kind -> changes.add(new Change(kind, Interpretation::negated)));
        changes.add(
                new Change(sheet.columns(meter -> meter.quantity() == Quantity.CURRENT_ANGLE), Interpretation::turned));

        List<int[]> kinds = new ArrayList<>(kinds(meter -> meter.quantity() != Quantity.VOLTAGE));
        for (Unit unit : List.of(Unit.RAD, Unit.DEG)) {
            kinds.add(sheet.columns(meter -> meter.quantity().isAngle() && meter.unit() == unit));
        }
        kinds.stream()
                .filter(kind -> kind.length > 0)
                .forEach(kind -> sizes.units(kind).stream()
                        .filter(unit -> !meanings[kind[0]].in(unit).equals(meanings[kind[0]]) && isOrdinary(kind, unit))
                        .forEach(unit -> changes.add(new Change(kind, meaning -> meaning.in(unit)))));
        changes.removeIf(change -> change.columns().length < (isAngle(change) ? 2 : FEWEST));
        return changes;
    }

    private boolean isAngle(Change change) {
        return change.columns().length > 0
                && sheet.layout.quantity(change.columns()[0]).isAngle();
    }

    /** Smaller readings always fit better, so a unit must also leave them a believable size. */
    private boolean isOrdinary(int[] kind, Interpretation unit) {
        return !Sheet.hasSize(sheet.meters.get(kind[0]))
                || (sheet.nominal.typical() > 0
                        && Math.abs(Math.log(sizes.ratio(row, kind, unit))) < Math.log(Sizes.ORDINARY));
    }

    private int[] powers(Quantity quantity, boolean onBranch) {
        return sheet.columns(
                meter -> meter.quantity() == quantity && meter.site().onBranch() == onBranch);
    }

    /** Returns the columns of some sort, in sets of one quantity and stated unit. */
    private List<int[]> kinds(Predicate<Meter> sort) {
        return sheet.meters.stream()
                .filter(sort)
                .map(meter -> List.<Object>of(meter.quantity(), meter.unit()))
                .distinct()
                .map(key -> sheet.columns(meter -> meter.quantity() == key.get(0) && meter.unit() == key.get(1)))
                .filter(kind -> kind.length > 0)
                .toList();
    }

    private Trial attempt(Change change) {
        Interpretation[] changed = meanings.clone();
        IntStream.of(change.columns())
                .forEach(meter -> changed[meter] = change.how().apply(changed[meter]));
        return new Trial(change, changed, fits.of(row, changed));
    }

    private void adopt(Trial trial) {
        meanings = trial.meanings();
        fit = trial.fit();
    }
}
