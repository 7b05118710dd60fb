package org.gridvigil.internal.study;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gridvigil.evaluation.Delays;
import org.gridvigil.evaluation.Runs;
import org.gridvigil.evaluation.Scores;
import org.gridvigil.evaluation.Workers;
import org.gridvigil.internal.study.Figure.Axis;
import org.gridvigil.internal.study.Figure.Point;
import org.gridvigil.internal.study.Figure.Series;
import org.gridvigil.simulation.Attack;
import org.gridvigil.stealth.Gaussian;
import org.gridvigil.stealth.KnownDensityTests;
import org.gridvigil.stealth.StealthyDesigns;

/** Section IV-A on the paper's two-meter example: each stealthy design against a CUSUM and the countermeasures. */
final class StealthExperiment {
    static final String NAME = "stealth";
    static final String CUSUM = "CUSUM";
    static final String SHEWHART = "Shewhart";
    static final String CHI_SQUARED = "sliding χ²";
    static final String ALL = "all three";

    /** The mean of each meter under the expected attack, in standard deviations. */
    private static final double SHIFT = 2;

    /**
     * The covariance of the two meters in the equal-divergence attack. It is far from 0, so that the χ² test can see
     * it.
     */
    private static final double COVARIANCE = -0.9;

    private static final long CLEAN_SEED_STREAM = 13;
    private static final long ATTACKED_SEED_STREAM = 14;
    private static final Gaussian CLEAN = Gaussian.pair(0, 1, 0);
    private static final Gaussian ATTACKED = Gaussian.pair(SHIFT, 1, 0);

    private final CalibratedDetectors detectors;
    private final StealthyDesigns.OnOff onOff = StealthyDesigns.onOff(CLEAN, ATTACKED, ATTACKED.divergenceTo(CLEAN));

    StealthExperiment(CalibratedDetectors detectors) {
        this.detectors = detectors;
    }

    Figure run() {
        // Together, each countermeasure gets a third of the false alarms, and the CUSUM is calibrated to the rest.
        Runs shewhart = cleanRuns(KnownDensityTests::shewhart, 3 * detectors.period());
        Runs chiSquared = cleanRuns(KnownDensityTests::chiSquared, 3 * detectors.period());
        double phi = threshold(shewhart, 3 * detectors.period());
        double chi = threshold(chiSquared, 3 * detectors.period());
        ToDoubleFunction<KnownDensityTests> all = tests ->
                tests.shewhart() >= phi || tests.chiSquared() >= chi ? Double.POSITIVE_INFINITY : tests.cusum();
        List<Series> series = List.of(
                delays(CUSUM, KnownDensityTests::cusum, cleanRuns(KnownDensityTests::cusum, detectors.period())),
                delays(SHEWHART, KnownDensityTests::shewhart, shewhart),
                delays(CHI_SQUARED, KnownDensityTests::chiSquared, chiSquared),
                delays(ALL, all, cleanRuns(all, detectors.period())));
        String caption = String.format(
                Locale.ROOT,
                "Two meters are N(0, I) when clean, and the tests expect N(2, I) under attack. Proposition 2 with h′ = KL = 4 gives on for %d and off for %d,"
                        + " a duty of %.2f against the bound of %.2f. Proposition 3's density has mean 1 and covariance −0.9. Each test, and the three together, has a false-alarm period of %,.0f."
                        + " Delays are cut at %d.",
                onOff.on(),
                onOff.off(),
                onOff.duty(),
                StealthyDesigns.dutyBound(CLEAN, ATTACKED),
                detectors.period(),
                CalibratedDetectors.HORIZON);
        return new Figure(
                NAME,
                "Stealthy attacks on a CUSUM with known densities",
                caption,
                Axis.of("Attack", List.of("as expected", "on-off (Proposition 2)", "equal divergence (Proposition 3)")),
                Axis.log("Mean detection delay (samples)"),
                series);
    }

    private static Scores scores(ToDoubleFunction<KnownDensityTests> statistic, LongFunction<Gaussian> attackByAge) {
        return seed -> {
            SplittableRandom random = new SplittableRandom(seed);
            KnownDensityTests tests = new KnownDensityTests(CLEAN, ATTACKED);
            long[] step = {0};
            return () -> {
                long age = ++step[0] - Attack.DEFAULT_START;
                tests.add((age < 0 ? CLEAN : attackByAge.apply(age)).sample(random));
                return statistic.applyAsDouble(tests);
            };
        };
    }

    private Runs cleanRuns(ToDoubleFunction<KnownDensityTests> statistic, double period) {
        return Runs.toward(
                new Runs.Goal(period, 0, Scores.NEVER),
                scores(statistic, age -> CLEAN),
                2 * detectors.size().alarms(),
                detectors.workers(),
                "Known densities",
                Workers.derive(detectors.seed(), CLEAN_SEED_STREAM));
    }

    private static double threshold(Runs clean, double period) {
        return clean.thresholdFor(period).orElse(clean.cap());
    }

    private Series delays(String name, ToDoubleFunction<KnownDensityTests> statistic, Runs clean) {
        double threshold = threshold(clean, detectors.period());
        Gaussian halfway = StealthyDesigns.equallyDivergent(0, SHIFT, 1, COVARIANCE);
        List<LongFunction<Gaussian>> attacks =
                List.of(age -> ATTACKED, age -> onOff.isOn(age) ? ATTACKED : CLEAN, age -> halfway);
        return new Series(
                name,
                IntStream.range(0, attacks.size())
                        .mapToObj(index -> {
                            Runs trials = Runs.of(
                                    scores(statistic, attacks.get(index)),
                                    detectors.size().trials(),
                                    Delays.lastStep(Attack.DEFAULT_START, CalibratedDetectors.HORIZON),
                                    threshold,
                                    detectors.workers(),
                                    "Known densities",
                                    Workers.derive(detectors.seed(), ATTACKED_SEED_STREAM));
                            return Point.at(
                                    index,
                                    Delays.of(
                                                    trials.delaysAt(threshold, Attack.DEFAULT_START),
                                                    CalibratedDetectors.HORIZON)
                                            .delay());
                        })
                        .toList());
    }
}
