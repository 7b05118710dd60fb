package org.gridvigil.internal.units;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;

/** Searches the first rows for misread kinds and columns, and keeps only what they leave no doubt about. */
public final class UnitSearch {
    /** What a column's new meaning must gain over the old, in χ²: in the average row, and in all. */
    private static final double MEAN_GAIN = 16;

    private static final double TOTAL_GAIN = 50;
    /** Explanations within this much χ² of each other cannot be told apart. */
    private static final double TIE = 9;
    /** More columns than this do not all agree by coincidence, and are spared the search for other culprits. */
    private static final int FEW = 40;

    private static final double SHARE_AGREEING = 0.8;
    private static final double SHARE_EXCEPTED = 0.1;
    /** The third quartile of the residuals of noise that is about as stated, in its standard deviations. */
    private static final double QUIETEST = 0.3;

    private static final double LOUDEST = 3;
    /** The same where the set-up says that the state may wander anywhere. */
    private static final double LOUDEST_WALKING = 15;

    /** Such a state may be this many times the nominal one, whatever the noise. */
    private static final double FARTHEST_WALK = 40;

    private static final double NO_RESIDUAL = 1e-4;

    /**
     * A column that is not as stated.
     *
     * @param sigma its likely noise, per unit
     * @param rivals the columns of which a misreading would explain the rows as well
     */
    public record Found(int meter, Interpretation meaning, double sigma, List<Integer> rivals) {}

    private final Sheet sheet;
    private final Interpretation[] stated;
    private final boolean walksFreely;

    public UnitSearch(Setup setup, List<double[]> rows) {
        sheet = new Sheet(setup, rows);
        stated = sheet.stated();
        walksFreely = setup.processSigma().isPresent() || setup.model() == ModelKind.UNIT;
    }

    /** Returns the voltages that cannot be per unit, at buses for which the grid gives no base voltage. */
    public List<Integer> withoutBase() {
        return sheet.withoutBase();
    }

    /** Returns the misread columns, in order. */
    public List<Found> find() {
        if (sheet.rows() == 0) {
            return List.of();
        }
        RobustFit fits = new RobustFit(sheet);
        Sizes sizes = new Sizes(sheet, sheet.nominal.times(magnification(fits)));
        Interpretation[] kinds = findKinds(sizes, fits);
        Witnesses witnesses = searchColumns(sizes, fits, kinds);
        witnesses.allowForNoise();
        for (List<Integer> kind : groups(kinds)) {
            if (!isWhole(kind, witnesses)) {
                kind.forEach(meter -> kinds[meter] = stated[meter]);
            }
        }
        boolean few = IntStream.range(0, kinds.length)
                        .filter(meter -> !witnesses.meaning(meter).equals(kinds[meter]))
                        .count()
                <= FEW;
        List<Found> found = new ArrayList<>();
        for (int meter : sheet.columns(any -> true)) {
            Interpretation meaning = kinds[meter];
            List<Integer> rivals = new ArrayList<>();
            if (isProven(meter, meaning, witnesses) && (!few || outdoesOthers(meter, meaning, witnesses, rivals))) {
                meaning = witnesses.meaning(meter);
            } else if (meaning.equals(stated[meter]) && witnesses.isUnchecked(meter) && !walksFreely) {
                meaning = sizes.ofUnchecked(meter).orElse(meaning);
            } else if (meaning.equals(stated[meter])
                    && sheet.layout.quantity(meter).isAngle()) {
                // The others know a weak current's angle too roughly to prove a unit, but its size speaks as well.
                meaning = sizes.ofUnchecked(meter)
                        .filter(degrees -> witnesses.agrees(meter, degrees) && !witnesses.agrees(meter, stated[meter]))
                        .orElse(meaning);
            }
            if (!meaning.equals(stated[meter])) {
                found.add(new Found(meter, meaning, sheet.sigma(meter, meaning), rivals));
            }
        }
        return found;
    }

    /**
     * Returns how many times the grid file's load the readings truly are. A linear model holds at any size, and the
     * paper's runs at up to 57 times; such readings give themselves away by having just the noise that is stated.
     */
    private double magnification(RobustFit fits) {
        int[] powers = sheet.columns(meter -> meter.quantity() == Quantity.ACTIVE_POWER);
        if (!sheet.layout.kind().isLinear() || powers.length == 0) {
            return 1;
        }
        Sizes sizes = new Sizes(sheet, sheet.nominal);
        for (Interpretation unit : sizes.units(powers)) {
            double ratio = Stream.of(true, false)
                    .map(onBranch -> Arrays.stream(powers)
                            .filter(meter -> sheet.layout.site(meter).onBranch() == onBranch)
                            .toArray())
                    .filter(part -> part.length > 0)
                    .mapToDouble(part -> sizes.ratio(0, part, unit))
                    .min()
                    .orElseThrow();
            if (ratio > Sizes.ORDINARY && sheet.sigma(powers[0], unit) < sheet.nominal.typical()) {
                Interpretation[] meanings = stated.clone();
                Arrays.stream(powers).forEach(meter -> meanings[meter] = unit);
                double noise = Nominal.size(IntStream.range(0, sheet.rows())
                        .boxed()
                        .flatMapToDouble(
                                row -> Arrays.stream(fits.of(row, meanings).misses()))
                        .map(Math::abs)
                        .filter(miss -> miss > NO_RESIDUAL));
                if (walksFreely
                        ? ratio < FARTHEST_WALK || noise < LOUDEST_WALKING
                        : noise > QUIETEST && noise < LOUDEST) {
                    return ratio;
                }
            }
        }
        return 1;
    }

    /** A kind counts only if the first row and the last say the same of it. */
    private Interpretation[] findKinds(Sizes sizes, RobustFit fits) {
        Interpretation[] first = new KindSearch(sheet, sizes, fits, 0).meanings();
        if (sheet.rows() > 1 && !Arrays.equals(first, stated)) {
            Interpretation[] last = new KindSearch(sheet, sizes, fits, sheet.rows() - 1).meanings();
            Arrays.setAll(first, meter -> first[meter].equals(last[meter]) ? first[meter] : stated[meter]);
        }
        return first;
    }

    /** Takes the signs out of {@code kinds} if a few reversed columns explain the rows better than reversed kinds do. */
    private Witnesses searchColumns(Sizes sizes, RobustFit fits, Interpretation[] kinds) {
        ColumnSearch search = new ColumnSearch(sheet, sizes, fits, kinds);
        Interpretation[] unsigned = new Interpretation[kinds.length];
        Arrays.setAll(unsigned, meter -> stated[meter].in(kinds[meter]));
        if (kinds.length <= Sheet.SMALL && !Arrays.equals(unsigned, kinds)) {
            ColumnSearch other = new ColumnSearch(sheet, sizes, fits, unsigned);
            if (other.changed().findAny().isPresent() && other.total() < search.total() + TIE) {
                System.arraycopy(unsigned, 0, kinds, 0, kinds.length);
                return other.witnesses();
            }
        }
        return search.witnesses();
    }

    private Collection<List<Integer>> groups(Interpretation[] kinds) {
        return IntStream.range(0, kinds.length)
                .filter(meter -> !kinds[meter].equals(stated[meter]))
                .boxed()
                .collect(Collectors.groupingBy(
                        meter -> List.<Object>of(
                                sheet.layout.quantity(meter),
                                sheet.layout.site(meter).onBranch(),
                                kinds[meter]),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
    }

    /** Returns whether a kind agrees with the rest under its new meaning, and few of its columns were right before. */
    private boolean isWhole(List<Integer> kind, Witnesses witnesses) {
        long agreeing =
                kind.stream().filter(meter -> roughlyAgrees(meter, witnesses)).count();
        long excepted = kind.stream()
                .filter(meter -> witnesses.meaning(meter).equals(stated[meter]))
                .count();
        return agreeing >= SHARE_AGREEING * kind.size() && excepted <= SHARE_EXCEPTED * kind.size();
    }

    /** Allows for noise and for a rough grid model, such as DC on real flows. */
    private boolean roughlyAgrees(int meter, Witnesses witnesses) {
        Meter device = sheet.meters.get(meter);
        Interpretation meaning = witnesses.meaning(meter);
        return witnesses.tested(meter).allMatch(row -> {
            double rough = Sheet.hasSize(device)
                    ? 0.1 * (Math.abs(sheet.value(row, meter, meaning)) + sheet.nominal.typical())
                    : 0.01;
            return Math.abs(witnesses.residual(row, meter)) < 4 * witnesses.sigma(row, meter) + rough;
        });
    }

    /** Returns whether a column's present meaning holds in every row, against the old one and against any other. */
    private boolean isProven(int meter, Interpretation old, Witnesses witnesses) {
        Interpretation meaning = witnesses.meaning(meter);
        if (meaning.equals(old)) {
            return false;
        }
        double[] gains = witnesses
                .tested(meter)
                .mapToDouble(row -> witnesses.square(row, meter, old) - witnesses.square(row, meter, meaning))
                .toArray();
        boolean fromTheStart =
                witnesses.tested(meter).findFirst().equals(sheet.rowsOf(meter).findFirst());
        double bar = witnesses.cost(meter, meaning) + TIE;
        return fromTheStart
                && Arrays.stream(gains).allMatch(gain -> gain > -TIE)
                && Arrays.stream(gains).sum() > Math.max(TOTAL_GAIN, MEAN_GAIN * gains.length)
                && witnesses.agrees(meter, meaning)
                && witnesses.costOfZero(meter, meaning) > bar + MEAN_GAIN
                && Interpretation.all(sheet.meters.get(meter), sheet.grid()).stream()
                        .allMatch(other -> other.equals(meaning) || witnesses.cost(meter, other) > bar);
    }

    /** Returns whether no error on another column explains more, and collects those whose misreading explains as much. */
    private boolean outdoesOthers(int meter, Interpretation old, Witnesses witnesses, List<Integer> rivals) {
        Interpretation meaning = witnesses.meaning(meter);
        double[] after = IntStream.range(0, stated.length)
                .mapToDouble(witnesses::squares)
                .toArray();
        witnesses.set(meter, old);
        double own = witnesses.squares(meter) - after[meter];
        double tie = TIE + 0.01 * own;
        boolean best = true;
        for (int other = 0; other < after.length; other++) {
            double explained = witnesses.squares(other) - after[other];
            // A column that shares much of this one's evidence must be left with next to none.
            boolean leftOver = Math.abs(explained) > own / 10 && after[other] > MEAN_GAIN * sheet.rows() + own / 50;
            best &= explained < own + tie && !leftOver;
            if (other != meter && explained > own - tie && hasAgreeingMeaning(other, witnesses)) {
                rivals.add(other);
            }
        }
        witnesses.set(meter, meaning);
        if (!best) {
            rivals.clear();
        }
        return best;
    }

    private boolean hasAgreeingMeaning(int meter, Witnesses witnesses) {
        return Interpretation.all(sheet.meters.get(meter), sheet.grid()).stream()
                .anyMatch(meaning -> witnesses.agrees(meter, meaning)
                        && witnesses.cost(meter, meaning) + TIE < witnesses.costOfZero(meter, meaning));
    }
}
