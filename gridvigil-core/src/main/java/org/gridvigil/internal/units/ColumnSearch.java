package org.gridvigil.internal.units;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Changes the meaning of one column at a time, the change that explains most first, until none explains anything. */
final class ColumnSearch {
    private static final int MAX_FITS = 4;
    /** A change costs a pass over all meters, so changes times meters is bounded. */
    private static final int WORK = 20_000_000;

    private static final int MAX_CHANGES = 3000;
    /** In χ². */
    private static final double MIN_GAIN = 9;
    /** Of two columns that explain the rows equally well, the one that goes against the grid file's flow is chosen. */
    private static final double DIRECTION = 2;

    /** What each changed column adds to the χ² of a row, so that the simpler of two explanations wins. */
    private static final double PRICE = 10;

    private static final int DETOURS = 8;

    private final Sheet sheet;
    private final Interpretation[] start;
    private final Sizes sizes;
    private Witnesses witnesses;
    private int changesLeft;

    private record Change(int meter, Interpretation meaning, double gain) {}

    ColumnSearch(Sheet sheet, Sizes sizes, RobustFit fits, Interpretation[] start) {
        this.sheet = sheet;
        this.sizes = sizes;
        this.start = start.clone();
        changesLeft = Math.min(MAX_CHANGES, WORK / start.length);
        witnesses = new Witnesses(sheet, fits, start);
        // An AC fit is linear only near its state, which the corrected readings move.
        for (int fit = 1; fit < MAX_FITS && search(); fit++) {
            witnesses = new Witnesses(sheet, fits, witnesses.meanings());
        }
        if (!sheet.layout.kind().isLinear()
                && start.length <= Sheet.SMALL
                && unexplained().findAny().isPresent()) {
            refitSuspects(fits);
        }
        if (isOutdone()) {
            witnesses = new Witnesses(sheet, fits, start);
        }
    }

    /** A wrong angle can turn the fit so far that the linear view misleads, so the chief suspects get fits of their own. */
    private void refitSuspects(RobustFit fits) {
        Witnesses best = witnesses;
        double least = total();
        Interpretation[] present = witnesses.meanings();
        List<Change> suspects = suspects()
                .filter(meter -> sheet.layout.quantity(meter).isAngle())
                .flatMap(meter -> changes(meter)
                        .sorted(Comparator.comparingDouble(change -> -change.gain()))
                        .limit(2))
                .limit(DETOURS)
                .toList();
        for (Interpretation[] base :
                Arrays.equals(present, start) ? List.<Interpretation[]>of(start) : List.of(start, present)) {
            for (Change change : suspects) {
                Interpretation[] meanings = base.clone();
                meanings[change.meter()] = change.meaning();
                witnesses = new Witnesses(sheet, fits, meanings);
                if (total() < least && unexplained().findAny().isEmpty()) {
                    best = witnesses;
                    least = total();
                }
            }
        }
        witnesses = best;
    }

    Witnesses witnesses() {
        return witnesses;
    }

    /** Returns the columns whose meaning the search has changed. */
    IntStream changed() {
        return IntStream.range(0, start.length)
                .filter(meter -> !witnesses.meaning(meter).equals(start[meter]));
    }

    /** Returns the χ² that is left, and the price of the changes. */
    double total() {
        return witnesses.misfit() + PRICE * sheet.rows() * (double) changed().count();
    }

    /** Returns whether any meaning has changed. */
    private boolean search() {
        Interpretation[] before = witnesses.meanings();
        descend(-1);
        for (Change detour : start.length <= Sheet.SMALL ? detours() : List.<Change>of()) {
            attempt(detour);
        }
        return !Arrays.equals(before, witnesses.meanings());
    }

    /** Wrong neighbours can hide each other, or be blamed on a third. So the way on may start with a change that loses. */
    private List<Change> detours() {
        Stream<Change> undoing = changed().limit(DETOURS).mapToObj(meter -> new Change(meter, start[meter], 0));
        Stream<Change> trying =
                suspects().flatMap(meter -> changes(meter).max(Comparator.comparingDouble(Change::gain)).stream());
        return Stream.concat(undoing, trying).toList();
    }

    private Stream<Integer> suspects() {
        return unexplained()
                .boxed()
                .sorted(Comparator.comparingDouble(meter -> -witnesses.squares(meter)))
                .limit(DETOURS);
    }

    private IntStream unexplained() {
        return IntStream.range(0, start.length)
                .filter(meter -> witnesses.squares(meter) > PRICE * sheet.rows() + MIN_GAIN);
    }

    /** Returns whether an error of any size on a single column would explain as much as several changes together. */
    private boolean isOutdone() {
        int[] changed = changed().toArray();
        if (changed.length < 2 || start.length > Sheet.SMALL) {
            return false;
        }
        Interpretation[] found = witnesses.meanings();
        double misfit = witnesses.misfit();
        Arrays.stream(changed).forEach(meter -> witnesses.set(meter, start[meter]));
        double left = witnesses.misfit()
                - IntStream.range(0, start.length)
                        .mapToDouble(witnesses::squares)
                        .max()
                        .orElse(0);
        Arrays.stream(changed).forEach(meter -> witnesses.set(meter, found[meter]));
        return left < misfit + MIN_GAIN;
    }

    /** Makes a change and all that follow from it, and takes them back unless the total is then lower. */
    private void attempt(Change detour) {
        Interpretation[] before = witnesses.meanings();
        double total = total();
        witnesses.set(detour.meter(), detour.meaning());
        changesLeft--;
        descend(detour.meter());
        descend(-1);
        // With few meters some set of changes always lowers the total, but seldom explains everything.
        if (total() < total - MIN_GAIN && unexplained().findAny().isEmpty()) {
            return;
        }
        IntStream.range(0, before.length)
                .filter(meter -> !witnesses.meaning(meter).equals(before[meter]))
                .forEach(meter -> witnesses.set(meter, before[meter]));
    }

    private void descend(int spared) {
        while (changesLeft > 0) {
            List<Change> changes = IntStream.range(0, start.length)
                    .filter(meter -> meter != spared && witnesses.squares(meter) > 2 * MIN_GAIN)
                    .mapToObj(this::bestChange)
                    .flatMap(Optional::stream)
                    .sorted(Comparator.comparingDouble(change -> -change.gain()))
                    .toList();
            if (changes.isEmpty()) {
                break;
            }
            double bar = changes.get(0).gain() / 2;
            for (int index = 0;
                    index < changes.size() && changes.get(index).gain() >= bar && changesLeft > 0;
                    index++) {
                // An earlier change may have explained this column's residual too.
                bestChange(changes.get(index).meter())
                        .filter(change -> change.gain() >= bar)
                        .ifPresent(change -> {
                            witnesses.set(change.meter(), change.meaning());
                            changesLeft--;
                        });
            }
        }
    }

    private Optional<Change> bestChange(int meter) {
        double least = Math.max(MIN_GAIN, witnesses.squares(meter) / 2 - PRICE * sheet.rows());
        return changes(meter).max(Comparator.comparingDouble(Change::gain)).filter(change -> change.gain() > least);
    }

    private Stream<Change> changes(int meter) {
        Interpretation present = witnesses.meaning(meter);
        double cost = cost(meter, present);
        return Interpretation.all(sheet.meters.get(meter), sheet.grid()).stream()
                .filter(meaning -> !meaning.equals(present)
                        && (meaning.equals(Interpretation.stated(sheet.meters.get(meter)))
                                || sizes.isPossible(meter, meaning)))
                .map(meaning -> new Change(meter, meaning, cost - cost(meter, meaning)));
    }

    private double cost(int meter, Interpretation meaning) {
        int first = sheet.rowsOf(meter).findFirst().orElseThrow();
        return witnesses.cost(meter, meaning)
                + (meaning.equals(start[meter])
                        ? 0
                        : PRICE * (double) witnesses.tested(meter).count())
                + (sizes.isOpposed(first, meter, meaning) ? DIRECTION : 0);
    }
}
