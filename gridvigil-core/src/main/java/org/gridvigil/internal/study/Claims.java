package org.gridvigil.internal.study;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Delays;
import org.gridvigil.evaluation.Evaluator;
import org.gridvigil.evaluation.Mean;
import org.gridvigil.evaluation.MeasuredPeriod;
import org.gridvigil.internal.paper.SlidingChiSquared;
import org.gridvigil.internal.study.Claim.Verdict;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.simulation.Attack;

/** The paper's claims, each judged from a study's figures. A difference counts from two standard errors. */
final class Claims {
    /** A difference of this many standard errors is significant at about the 5% level. */
    private static final double MIN_STANDARD_ERRORS = 2;

    /**
     * Values within this share of each other agree. The paper leaves parts of its set-up open, so none can match
     * exactly.
     */
    private static final double RELATIVE_TOLERANCE = 0.2;

    private static final String ALGORITHM_1 = CalibratedDetectors.ALGORITHM_1;
    private static final String ALGORITHM_2 = CalibratedDetectors.ALGORITHM_2;

    private final Map<String, Figure> figures;
    private final CalibratedDetectors detectors;
    private final double period;
    private final List<Claim> claims = new ArrayList<>();

    /** A measured value with a name for it. */
    private record NamedMean(String name, Mean mean) {
        @Override
        public String toString() {
            return name + " " + digits(mean.value(), 3) + " ± " + digits(mean.error(), 2);
        }
    }

    Claims(List<Figure> figures, CalibratedDetectors detectors) {
        this.figures = figures.stream().collect(Collectors.toMap(Figure::name, figure -> figure));
        this.detectors = detectors;
        period = detectors.period();
    }

    List<Claim> check() {
        checkCases();
        checkStealthyCases();
        checkRecovery();
        checkKnownDensities();
        return List.copyOf(claims);
    }

    private void checkCases() {
        checkFasterThanComparisons(
                DetectionExperiments.FDI, "On false data, both algorithms are much faster than the three benchmarks.");
        checkLower(
                DetectionExperiments.FDI,
                "On false data, Algorithm 1 is slightly faster than Algorithm 2.",
                period,
                ALGORITHM_1,
                ALGORITHM_2);
        checkLower(
                DetectionExperiments.FDI_SIZE,
                "On the smallest false data, Algorithm 2 is faster than Algorithm 1.",
                0,
                ALGORITHM_2,
                ALGORITHM_1);
        NamedMean one = measured(DetectionExperiments.FDI_SIZE, ALGORITHM_1, 0);
        NamedMean two = measured(DetectionExperiments.FDI_SIZE, ALGORITHM_2, 0);
        add(
                DetectionExperiments.FDI_SIZE,
                "At θ = 0.009 the delays are 48.02 for Algorithm 1 and 39.45 for Algorithm 2.",
                agrees(one.mean(), 48.02) && agrees(two.mean(), 39.45),
                one + " and " + two + ". Within 20% or sampling error would count as agreement.");
        checkFasterThanComparisons(
                DetectionExperiments.JAMMING, "On jamming, both algorithms are faster than the benchmarks.");
        checkLower(
                DetectionExperiments.JAMMING_SIZE,
                "On the weakest jamming, Algorithm 2 is faster than Algorithm 1.",
                0,
                ALGORITHM_2,
                ALGORITHM_1);
        compare(
                DetectionExperiments.HYBRID,
                "A hybrid attack is caught sooner than false data or jamming alone.",
                List.of(new NamedMean(
                        "hybrid",
                        measured(DetectionExperiments.HYBRID, ALGORITHM_2, period)
                                .mean())),
                List.of(
                        new NamedMean(
                                "false data",
                                measured(DetectionExperiments.FDI, ALGORITHM_2, period)
                                        .mean()),
                        new NamedMean(
                                "jamming",
                                measured(DetectionExperiments.JAMMING, ALGORITHM_2, period)
                                        .mean())));
        List<NamedMean> lineBreak =
                measuredAll(DetectionExperiments.LINE_BREAK, List.of(ALGORITHM_1, ALGORITHM_2), period);
        add(
                DetectionExperiments.LINE_BREAK,
                "Both algorithms detect a line break.",
                lineBreak.stream().allMatch(measured -> measured.mean().value() < Delays.MISSED_AFTER),
                list(lineBreak) + ".");
    }

    private void checkStealthyCases() {
        NamedMean one = measured(DetectionExperiments.ON_OFF, ALGORITHM_1, 0);
        NamedMean two = measured(DetectionExperiments.ON_OFF, ALGORITHM_2, 0);
        add(
                DetectionExperiments.ON_OFF,
                "At short false-alarm periods, both algorithms miss the on-off attack about equally often.",
                Math.abs(one.mean().value() - two.mean().value()) <= 0.02
                        || Math.abs(one.mean().sigmasAbove(two.mean())) < MIN_STANDARD_ERRORS,
                one + " and " + two + ", at the shortest period drawn.");
        checkMuchLower(
                DetectionExperiments.ON_OFF,
                "At long periods, Algorithm 2 misses the on-off attack much less often than Algorithm 1.");
        checkMuchLower(
                DetectionExperiments.SMALL,
                "Algorithm 2 misses the small persistent attack much less often than Algorithm 1.");
        checkLower(
                DetectionExperiments.FIRST,
                "On the on-off attack, the Shewhart test is first more often than Algorithm 1.",
                0,
                ALGORITHM_1,
                CalibratedDetectors.SHEWHART);
        checkLower(
                DetectionExperiments.FIRST,
                "On the small persistent attack, the χ² test is first more often than Algorithm 1.",
                1,
                ALGORITHM_1,
                CalibratedDetectors.CHI_SQUARED);
        List<MeasuredPeriod> periods = List.of(
                periodAt(CalibratedDetectors.SHEWHART, 10),
                periodAt(CalibratedDetectors.CHI_SQUARED, SlidingChiSquared.defaultThreshold(5)));
        Verdict verdict = periods.stream().anyMatch(rate -> rate.high() < 3e3 || rate.low() > 1e5)
                ? Verdict.DID_NOT_HOLD
                : periods.stream().allMatch(rate -> rate.low() > 3e3 && rate.high() < 1e5)
                        ? Verdict.HELD
                        : Verdict.UNDECIDED;
        claims.add(new Claim(
                DetectionExperiments.FIRST,
                "With φ = 10 and a χ² threshold of 25.0133, each of the two tests has a false-alarm period of the order of 10⁴.",
                verdict,
                periods.stream()
                        .map(rate -> digits(rate.low(), 2) + " to " + digits(rate.high(), 2))
                        .collect(Collectors.joining(
                                " and ", "The 95% bounds are ", ". From 3000 to 100000 would count."))));
    }

    /** Judges a claim that Algorithm 2's value is at least a fifth below Algorithm 1's. */
    private void checkMuchLower(String figure, String statement) {
        NamedMean one = measured(figure, ALGORITHM_1, period);
        NamedMean two = measured(figure, ALGORITHM_2, period);
        Mean limit = new Mean(
                (1 - RELATIVE_TOLERANCE) * one.mean().value(),
                (1 - RELATIVE_TOLERANCE) * one.mean().error());
        claims.add(new Claim(
                figure,
                statement,
                verdict(limit.sigmasAbove(two.mean())),
                two + ", against " + one + ". A fifth less would count."));
    }

    private static Verdict verdict(double margin) {
        return margin >= MIN_STANDARD_ERRORS
                ? Verdict.HELD
                : margin <= -MIN_STANDARD_ERRORS ? Verdict.DID_NOT_HOLD : Verdict.UNDECIDED;
    }

    /** Measures a period with new runs, because the calibration's runs may have stopped below this threshold. */
    private MeasuredPeriod periodAt(String name, double threshold) {
        Setup setup = detectors.setup(name).toBuilder()
                .parameter(detectors.factory(name).threshold(), threshold)
                .build();
        return new Evaluator(detectors.workers(), detectors.seed())
                .period(
                        detectors.clean(),
                        detectors.factory(name),
                        setup,
                        Math.max(10, detectors.size().alarms() / 3));
    }

    private void checkRecovery() {
        ToDoubleFunction<String> attacked = name -> IntStream.range(0, RecoveryExperiment.ATTACKED_STEPS)
                .mapToDouble(age -> measured(RecoveryExperiment.NAME, name, Attack.DEFAULT_START + age)
                        .mean()
                        .value())
                .average()
                .orElseThrow();
        double recovered = attacked.applyAsDouble(RecoveryExperiment.RECOVERED);
        double unrecovered = attacked.applyAsDouble(RecoveryExperiment.UNRECOVERED);
        add(
                RecoveryExperiment.NAME,
                "The recovered state's error is much smaller than the unrecovered one's.",
                unrecovered > 2 * recovered,
                "Over the 50 attacked intervals, " + digits(recovered, 2) + " against " + digits(unrecovered, 2) + ": "
                        + digits(unrecovered / recovered, 2) + " times lower. vigil has "
                        + digits(attacked.applyAsDouble(Detectors.DEFAULT), 2) + ".");
    }

    private void checkKnownDensities() {
        String name = StealthExperiment.NAME;
        List<NamedMean> expected = List.of(new NamedMean(
                "as expected", measured(name, StealthExperiment.CUSUM, 0).mean()));
        compare(
                name,
                "An on-off attack designed by Proposition 2 delays a CUSUM.",
                expected,
                List.of(new NamedMean(
                        "on-off", measured(name, StealthExperiment.CUSUM, 1).mean())));
        compare(
                name,
                "The equal-divergence density of Proposition 3 delays a CUSUM.",
                expected,
                List.of(new NamedMean(
                        "equal divergence",
                        measured(name, StealthExperiment.CUSUM, 2).mean())));
        checkLower(
                name,
                "A Shewhart test counters the on-off design.",
                1,
                StealthExperiment.SHEWHART,
                StealthExperiment.CUSUM);
        checkLower(
                name,
                "A sliding χ² test counters the equal-divergence design.",
                2,
                StealthExperiment.CHI_SQUARED,
                StealthExperiment.CUSUM);
    }

    private void checkFasterThanComparisons(String figure, String statement) {
        compare(
                figure,
                statement,
                measuredAll(figure, List.of(ALGORITHM_1, ALGORITHM_2), period),
                measuredAll(figure, CalibratedDetectors.COMPARISON_DETECTORS, period));
    }

    private void checkLower(String figure, String statement, double x, String lower, String higher) {
        compare(figure, statement, List.of(measured(figure, lower, x)), List.of(measured(figure, higher, x)));
    }

    /** Judges a claim that each of some values is below each of some others. */
    private void compare(String figure, String statement, List<NamedMean> lower, List<NamedMean> higher) {
        double margin = lower.stream()
                .flatMapToDouble(
                        low -> higher.stream().mapToDouble(high -> high.mean().sigmasAbove(low.mean())))
                .min()
                .orElseThrow();
        claims.add(new Claim(figure, statement, verdict(margin), list(lower) + ", against " + list(higher) + "."));
    }

    private void add(String figure, String statement, boolean held, String evidence) {
        claims.add(new Claim(figure, statement, held ? Verdict.HELD : Verdict.DID_NOT_HOLD, evidence));
    }

    private static boolean agrees(Mean measured, double printed) {
        return Math.abs(measured.value() - printed)
                <= Math.max(RELATIVE_TOLERANCE * printed, MIN_STANDARD_ERRORS * measured.error());
    }

    private NamedMean measured(String figure, String series, double x) {
        return new NamedMean(series, Objects.requireNonNull(figures.get(figure)).at(series, x));
    }

    private List<NamedMean> measuredAll(String figure, List<String> series, double x) {
        return series.stream().map(name -> measured(figure, name, x)).toList();
    }

    private static String list(List<NamedMean> measuredAll) {
        return measuredAll.stream().map(NamedMean::toString).collect(Collectors.joining(", "));
    }

    private static String digits(double value, int digits) {
        return Double.isFinite(value) ? new BigDecimal(value, new MathContext(digits)).toPlainString() : "unmeasured";
    }
}
