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

/**
 * Finds the columns whose first rows are in another unit, or have another sign, than the set-up states.
 *
 * <p>{@link GroupSearch} first finds mistakes that whole groups of columns share. {@link ColumnSearch} then finds
 * single columns. This class reports only what the rows clearly confirm, because a wrong hint would lead the user to
 * spoil a right meter file.
 *
 * <p>Both searches are greedy. If a large share of a few columns have unrelated mistakes, such as two of six, they may
 * find nothing or blame the other columns.
 */
public final class UnitSearch {
    /** The χ² that a column's new interpretation must save in the average row. It is (4σ)², beyond ordinary noise. */
    private static final double MIN_MEAN_GAIN = 16;

    /** The χ² that it must save in all rows together. This asks for about 7σ if there is only one row. */
    private static final double MIN_TOTAL_GAIN = 50;

    /** Two explanations whose χ² differ by less than this, which is (3σ)², cannot be told apart. */
    private static final double TIE_TOLERANCE = 9;

    /**
     * The most changed columns for which other explanations are looked for. More columns than this do not all fit by
     * chance, and each look costs a pass over all meters.
     */
    private static final int MAX_CROSS_CHECKED_COLUMNS = 40;

    /** The share of a changed group that must agree with the fit. The rest may have errors of their own. */
    private static final double MIN_AGREEING_SHARE = 0.8;

    /**
     * The largest share of a changed group that may turn out to be right as stated. With more, it is no shared mistake.
     */
    private static final double MAX_EXCEPTION_SHARE = 0.1;

    /**
     * The least third quartile of the residuals, in standard deviations, at which the noise is about as stated.
     * Gaussian noise gives 1.15, and a fit leaves somewhat less.
     */
    private static final double MIN_NOISE_QUARTILE = 0.3;

    /** The largest such quartile. A wrong unit multiplies the noise with the readings, and so exceeds it. */
    private static final double MAX_NOISE_QUARTILE = 3;

    /**
     * The largest such quartile if the state is a random walk. It is higher, since large readings are then expected.
     */
    private static final double MAX_RANDOM_WALK_NOISE_QUARTILE = 15;

    /** Readings of a random walk are accepted up to this many times the nominal ones, whatever their noise. */
    private static final double MAX_RANDOM_WALK_RATIO = 40;

    /** A residual below this many standard deviations is a critical meter's, and says nothing about the noise. */
    private static final double MIN_RESIDUAL = 1e-4;

    /** The error allowed to the grid model in a power or a current, as a share of the reading plus a typical flow. */
    private static final double MODEL_ERROR_SHARE = 0.1;

    /** The error allowed to the grid model in a voltage (per unit) or an angle (radians). */
    private static final double MODEL_ERROR_FLOOR = 0.01;

    /**
     * A column that is not as the set-up states.
     *
     * @param sigma its likely noise, per unit
     * @param alternatives other columns whose misreading would explain the rows equally well
     */
    public record Misreading(int meter, Interpretation interpretation, double sigma, List<Integer> alternatives) {}

    private final SampleRows sample;
    private final Interpretation[] stated;
    private final boolean isRandomWalk;

    public UnitSearch(Setup setup, List<double[]> rows) {
        sample = new SampleRows(setup, rows);
        stated = sample.stated();
        isRandomWalk = setup.processSigma().isPresent() || setup.model() == ModelKind.UNIT;
    }

    /** Returns the voltages that cannot be per unit, at buses for which the grid gives no base voltage. */
    public List<Integer> voltagesWithoutBase() {
        return sample.voltagesWithoutBase();
    }

    /** Returns the misread columns, in order. */
    public List<Misreading> find() {
        if (sample.rows() == 0) {
            return List.of();
        }
        RobustFit fits = new RobustFit(sample);
        PlausibilityCheck plausibility = new PlausibilityCheck(sample, sample.nominal.times(loadScale(fits)));
        Interpretation[] groups = searchGroups(plausibility, fits);
        LeaveOneOutCheck check = searchColumns(plausibility, fits, groups);
        check.allowForNoise();
        for (List<Integer> group : changedGroups(groups)) {
            if (!isGroupConfirmed(group, check)) {
                group.forEach(meter -> groups[meter] = stated[meter]);
            }
        }
        boolean few = IntStream.range(0, groups.length)
                        .filter(meter -> !check.interpretation(meter).equals(groups[meter]))
                        .count()
                <= MAX_CROSS_CHECKED_COLUMNS;
        List<Misreading> found = new ArrayList<>();
        for (int meter : sample.columns(any -> true)) {
            Interpretation interpretation = groups[meter];
            List<Integer> alternatives = new ArrayList<>();
            if (isColumnConfirmed(meter, interpretation, check)
                    && (!few || isBestExplanation(meter, interpretation, check, alternatives))) {
                interpretation = check.interpretation(meter);
            } else if (interpretation.equals(stated[meter]) && check.isCritical(meter) && !isRandomWalk) {
                interpretation = plausibility.criticalMeterUnit(meter).orElse(interpretation);
            } else if (interpretation.equals(stated[meter])
                    && sample.layout.quantity(meter).isAngle()) {
                // The other meters predict a small current's angle too roughly to confirm a unit. So it is enough that
                // the angle is too large for radians, and agrees with them only in degrees.
                interpretation = plausibility
                        .criticalMeterUnit(meter)
                        .filter(degrees -> check.agrees(meter, degrees) && !check.agrees(meter, stated[meter]))
                        .orElse(interpretation);
            }
            if (!interpretation.equals(stated[meter])) {
                found.add(new Misreading(meter, interpretation, sample.sigma(meter, interpretation), alternatives));
            }
        }
        return found;
    }

    /**
     * Returns the true ratio of the readings to the grid file's load, or 1 if nothing shows that it is large. A linear
     * model holds at any size, and the paper's set-up runs at up to 57 times the load. Such readings have the stated
     * noise, while a wrong unit would multiply the noise too.
     */
    private double loadScale(RobustFit fits) {
        int[] powers = sample.columns(meter -> meter.quantity() == Quantity.ACTIVE_POWER);
        if (!sample.layout.kind().isLinear() || powers.length == 0) {
            return 1;
        }
        PlausibilityCheck plausibility = new PlausibilityCheck(sample, sample.nominal);
        for (Interpretation unit : plausibility.units(powers)) {
            double ratio = Stream.of(true, false)
                    .map(onBranch -> Arrays.stream(powers)
                            .filter(meter -> sample.layout.site(meter).onBranch() == onBranch)
                            .toArray())
                    .filter(part -> part.length > 0)
                    .mapToDouble(part -> plausibility.ratio(0, part, unit))
                    .min()
                    .orElseThrow();
            if (ratio > PlausibilityCheck.MAX_LOAD_RATIO && sample.sigma(powers[0], unit) < sample.nominal.typical()) {
                Interpretation[] interpretations = stated.clone();
                Arrays.stream(powers).forEach(meter -> interpretations[meter] = unit);
                double noise = NominalReadings.upperQuartile(IntStream.range(0, sample.rows())
                        .boxed()
                        .flatMapToDouble(row ->
                                Arrays.stream(fits.of(row, interpretations).weightedResiduals()))
                        .map(Math::abs)
                        .filter(residual -> residual > MIN_RESIDUAL));
                if (isRandomWalk
                        ? ratio < MAX_RANDOM_WALK_RATIO || noise < MAX_RANDOM_WALK_NOISE_QUARTILE
                        : noise > MIN_NOISE_QUARTILE && noise < MAX_NOISE_QUARTILE) {
                    return ratio;
                }
            }
        }
        return 1;
    }

    /** Returns each column's interpretation as part of a group. The first row and the last must agree on it. */
    private Interpretation[] searchGroups(PlausibilityCheck plausibility, RobustFit fits) {
        Interpretation[] first = new GroupSearch(sample, plausibility, fits, 0).interpretations();
        if (sample.rows() > 1 && !Arrays.equals(first, stated)) {
            Interpretation[] last = new GroupSearch(sample, plausibility, fits, sample.rows() - 1).interpretations();
            Arrays.setAll(first, meter -> first[meter].equals(last[meter]) ? first[meter] : stated[meter]);
        }
        return first;
    }

    /**
     * Runs the search for single columns. If a few reversed columns explain the rows as well as reversed groups do, the
     * reversals are removed from {@code groups}.
     */
    private LeaveOneOutCheck searchColumns(PlausibilityCheck plausibility, RobustFit fits, Interpretation[] groups) {
        ColumnSearch search = new ColumnSearch(sample, plausibility, fits, groups);
        Interpretation[] unsigned = new Interpretation[groups.length];
        Arrays.setAll(unsigned, meter -> stated[meter].withUnitOf(groups[meter]));
        if (groups.length <= SampleRows.MAX_SMALL_GRID_METERS && !Arrays.equals(unsigned, groups)) {
            ColumnSearch other = new ColumnSearch(sample, plausibility, fits, unsigned);
            if (other.changed().findAny().isPresent()
                    && other.penalisedCost() < search.penalisedCost() + TIE_TOLERANCE) {
                System.arraycopy(unsigned, 0, groups, 0, groups.length);
                return other.check();
            }
        }
        return search.check();
    }

    /** Returns the changed columns, grouped by quantity, by bus or branch, and by interpretation. */
    private Collection<List<Integer>> changedGroups(Interpretation[] groups) {
        return IntStream.range(0, groups.length)
                .filter(meter -> !groups[meter].equals(stated[meter]))
                .boxed()
                .collect(Collectors.groupingBy(
                        meter -> List.<Object>of(
                                sample.layout.quantity(meter),
                                sample.layout.site(meter).onBranch(),
                                groups[meter]),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
    }

    /** Returns whether most of a changed group agrees with the fit, and few of its columns were right as stated. */
    private boolean isGroupConfirmed(List<Integer> group, LeaveOneOutCheck check) {
        long agreeing =
                group.stream().filter(meter -> roughlyAgrees(meter, check)).count();
        long exceptions = group.stream()
                .filter(meter -> check.interpretation(meter).equals(stated[meter]))
                .count();
        return agreeing >= MIN_AGREEING_SHARE * group.size() && exceptions <= MAX_EXCEPTION_SHARE * group.size();
    }

    /** Returns whether a meter's residuals are within 4σ plus the error of a rough model, such as DC on real flows. */
    private boolean roughlyAgrees(int meter, LeaveOneOutCheck check) {
        Meter meterSpec = sample.meters.get(meter);
        Interpretation interpretation = check.interpretation(meter);
        return check.testedRows(meter).allMatch(row -> {
            double modelError = SampleRows.scalesWithLoad(meterSpec)
                    ? MODEL_ERROR_SHARE
                            * (Math.abs(sample.value(row, meter, interpretation)) + sample.nominal.typical())
                    : MODEL_ERROR_FLOOR;
            return Math.abs(check.residual(row, meter)) < 4 * check.sigma(row, meter) + modelError;
        });
    }

    /**
     * Returns whether a column's new interpretation is clearly right. It must hold from the column's first reading on,
     * and agree with the other meters. It must also fit clearly better than the old interpretation, than every other
     * one, and than a true value of zero.
     */
    private boolean isColumnConfirmed(int meter, Interpretation old, LeaveOneOutCheck check) {
        Interpretation interpretation = check.interpretation(meter);
        if (interpretation.equals(old)) {
            return false;
        }
        double[] gains = check.testedRows(meter)
                .mapToDouble(row ->
                        check.squaredResidual(row, meter, old) - check.squaredResidual(row, meter, interpretation))
                .toArray();
        boolean fromTheStart =
                check.testedRows(meter).findFirst().equals(sample.rowsOf(meter).findFirst());
        double minOtherCost = check.cost(meter, interpretation) + TIE_TOLERANCE;
        return fromTheStart
                && Arrays.stream(gains).allMatch(gain -> gain > -TIE_TOLERANCE)
                && Arrays.stream(gains).sum() > Math.max(MIN_TOTAL_GAIN, MIN_MEAN_GAIN * gains.length)
                && check.agrees(meter, interpretation)
                && check.costOfZero(meter, interpretation) > minOtherCost + MIN_MEAN_GAIN
                && Interpretation.all(sample.meters.get(meter), sample.grid()).stream()
                        .allMatch(other -> other.equals(interpretation) || check.cost(meter, other) > minOtherCost);
    }

    /**
     * Returns whether no error on another column explains the residuals better. The columns whose misreading explains
     * them equally well are added to {@code alternatives}.
     */
    private boolean isBestExplanation(
            int meter, Interpretation old, LeaveOneOutCheck check, List<Integer> alternatives) {
        Interpretation interpretation = check.interpretation(meter);
        double[] after = IntStream.range(0, stated.length)
                .mapToDouble(check::sumOfSquares)
                .toArray();
        check.set(meter, old);
        double own = check.sumOfSquares(meter) - after[meter];
        double tie = TIE_TOLERANCE + 0.01 * own;
        boolean best = true;
        for (int other = 0; other < after.length; other++) {
            double explained = check.sumOfSquares(other) - after[other];
            // If the change moves another column's residual much, it must also remove nearly all of that residual.
            boolean leftOver =
                    Math.abs(explained) > own / 10 && after[other] > MIN_MEAN_GAIN * sample.rows() + own / 50;
            best &= explained < own + tie && !leftOver;
            if (other != meter && explained > own - tie && hasAgreeingInterpretation(other, check)) {
                alternatives.add(other);
            }
        }
        check.set(meter, interpretation);
        if (!best) {
            alternatives.clear();
        }
        return best;
    }

    private boolean hasAgreeingInterpretation(int meter, LeaveOneOutCheck check) {
        return Interpretation.all(sample.meters.get(meter), sample.grid()).stream()
                .anyMatch(interpretation -> check.agrees(meter, interpretation)
                        && check.cost(meter, interpretation) + TIE_TOLERANCE < check.costOfZero(meter, interpretation));
    }
}
