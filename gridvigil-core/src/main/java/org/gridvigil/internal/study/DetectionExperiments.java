package org.gridvigil.internal.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Delays;
import org.gridvigil.evaluation.Mean;
import org.gridvigil.evaluation.MeasuredPeriod;
import org.gridvigil.evaluation.Runs;
import org.gridvigil.internal.study.Figure.Axis;
import org.gridvigil.internal.study.Figure.Point;
import org.gridvigil.internal.study.Figure.Series;
import org.gridvigil.meter.Quantity;
import org.gridvigil.simulation.Attack;

/** The paper's nine figures on how soon attacks are caught. */
final class DetectionExperiments {
    static final String FDI = "fdi-delay";
    static final String FDI_SIZE = "fdi-magnitude";
    static final String JAMMING = "jamming-delay";
    static final String JAMMING_SIZE = "jamming-magnitude";
    static final String HYBRID = "hybrid-delay";
    static final String ON_OFF = "on-off-missed";
    static final String SMALL = "small-missed";
    static final String FIRST = "first-to-fire";
    static final String LINE_BREAK = "line-break-delay";

    /** The periods drawn, as shares of the study's. Below about 100 steps, most trials alarm before the attack. */
    private static final double[] PERIOD_SHARES = {0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2};

    /** The fewest trials without an early alarm from which a point is drawn. A mean of fewer is mostly noise. */
    private static final int MIN_TRIALS = 10;

    private static final Axis PERIOD = Axis.log("Mean false-alarm period (intervals)");
    private static final Axis DELAY = Axis.log("Mean detection delay (intervals)");
    private static final String CUT = " Delays are cut at " + CalibratedDetectors.HORIZON + ".";

    private final CalibratedDetectors detectors;

    DetectionExperiments(CalibratedDetectors detectors) {
        this.detectors = detectors;
    }

    List<Figure> run() {
        String broken = brokenLine();
        return List.of(
                delays(
                        FDI,
                        "False data",
                        "Each meter, with probability ½ in each interval, gets a bias from U[−0.02, 0.02].",
                        "fdi"),
                sizes(
                        FDI_SIZE,
                        "False data by size",
                        "Largest bias θ (per unit)",
                        "Biases are from U[−θ, θ].",
                        size -> "fdi:max=" + size,
                        0.009,
                        0.01,
                        0.012,
                        0.015,
                        0.02,
                        0.025,
                        0.03),
                delays(
                        JAMMING,
                        "Jamming",
                        "Each meter, with probability ½ in each interval, gets noise with a variance from U[2, 4]·10⁻⁴.",
                        "jamming"),
                sizes(
                        JAMMING_SIZE,
                        "Jamming by size",
                        "Least added variance ϑ (in 10⁻⁴)",
                        "Variances are from U[ϑ, 2ϑ].",
                        size -> "jamming:min=" + size + "e-4",
                        0.75,
                        1,
                        1.25,
                        1.5,
                        2,
                        2.5,
                        3),
                delays(
                        HYBRID,
                        "False data and jamming together",
                        "The two attacks above, on independent sets of meters.",
                        "hybrid"),
                misses(
                        ON_OFF,
                        "An on-off attack",
                        "A hybrid attack with U[−0.01, 0.01] and U[1, 2]·10⁻⁴, on for 1 interval and off for 3.",
                        "on-off"),
                misses(
                        SMALL,
                        "A small persistent attack",
                        "A hybrid attack with U[−0.005, 0.005] and U[0.5, 1]·10⁻⁴.",
                        "small"),
                firstToFire(),
                delays(LINE_BREAK, "A line break", broken + " reads noise alone.", "line-break:meters=" + broken));
    }

    /** Returns the meter for the line break: the paper's P:9-10, or the first flow meter if the grid lacks that. */
    private String brokenLine() {
        Setup setup = detectors.setup(CalibratedDetectors.ALGORITHM_1);
        List<String> flows = setup.meters().stream()
                .filter(meter -> meter.quantity() == Quantity.ACTIVE_POWER)
                .sorted(Comparator.comparing(meter -> !meter.site().onBranch()))
                .map(meter -> meter.site().name(setup.grid()))
                .toList();
        return flows.contains("P:9-10")
                ? "P:9-10"
                : flows.stream().findFirst().orElse(setup.meters().get(0).site().name(setup.grid()));
    }

    private Figure delays(String name, String title, String caption, String attack) {
        return new Figure(name, title, caption + CUT, PERIOD, DELAY, overPeriods(attack, Delays::delay));
    }

    private Figure misses(String name, String title, String caption, String attack) {
        return new Figure(
                name,
                title,
                caption,
                PERIOD,
                Axis.linear("Share not caught within " + Delays.MISSED_AFTER + " intervals"),
                overPeriods(attack, Delays::missed));
    }

    private List<Series> overPeriods(String attack, Function<Delays, Mean> measure) {
        List<Series> all = new ArrayList<>();
        for (String name : detectors.plotted()) {
            Runs clean = detectors.cleanRuns(name);
            double[] thresholds = Arrays.stream(PERIOD_SHARES)
                    .filter(share -> share <= detectors.size().reach())
                    .flatMap(share -> share == 1
                            ? DoubleStream.of(detectors.threshold(name))
                            : clean.thresholdFor(share * detectors.period()).stream())
                    .distinct()
                    .toArray();
            Runs trials = detectors.trials(
                    name, attack, Arrays.stream(thresholds).max().orElseThrow());
            List<Point> points = new ArrayList<>();
            for (double threshold : thresholds) {
                MeasuredPeriod period = clean.periodAt(threshold);
                Delays delays =
                        Delays.of(trials.delaysAt(threshold, Attack.DEFAULT_START), CalibratedDetectors.HORIZON);
                if (period.alarms() > 0 && (delays.trials() >= MIN_TRIALS || threshold == detectors.threshold(name))) {
                    points.add(new Point(period.mean(), period.low(), period.high(), measure.apply(delays)));
                }
            }
            all.add(new Series(name, points));
        }
        return all;
    }

    private Figure sizes(
            String name, String title, String axis, String caption, DoubleFunction<String> attack, double... sizes) {
        List<Series> series = detectors.mainDetectors().stream()
                .map(detector -> new Series(
                        detector,
                        Arrays.stream(sizes)
                                .mapToObj(size -> Point.at(
                                        size,
                                        Delays.of(delaysOf(detector, attack.apply(size)), CalibratedDetectors.HORIZON)
                                                .delay()))
                                .toList()))
                .toList();
        return new Figure(name, title, caption + atPeriod() + CUT, Axis.linear(axis), DELAY, series);
    }

    private long[] delaysOf(String detector, String attack) {
        double threshold = detectors.threshold(detector);
        return detectors.trials(detector, attack, threshold).delaysAt(threshold, Attack.DEFAULT_START);
    }

    private String atPeriod() {
        return String.format(
                Locale.ROOT, " Each detector is set to a false-alarm period of %,.0f.", detectors.period());
    }

    /**
     * Compares which of the paper's three tests alarms first. Each other detector is compared with the first of them.
     */
    private Figure firstToFire() {
        List<String> tests =
                List.of(CalibratedDetectors.ALGORITHM_1, CalibratedDetectors.SHEWHART, CalibratedDetectors.CHI_SQUARED);
        List<String> attacks = List.of("on-off", "small");
        Map<String, List<Point>> shares = new LinkedHashMap<>();
        for (String attack : attacks) {
            Map<String, long[]> delays = new LinkedHashMap<>();
            Stream.concat(tests.stream(), detectors.mainDetectors().stream().skip(2))
                    .distinct()
                    .forEach(name -> delays.put(name, delaysOf(name, attack)));
            long[] best = new long[detectors.size().trials()];
            Arrays.setAll(
                    best,
                    trial -> delays.values().stream()
                            .limit(tests.size())
                            .mapToLong(own -> own[trial])
                            .min()
                            .orElseThrow());
            delays.forEach((name, own) -> shares.computeIfAbsent(name, key -> new ArrayList<>())
                    .add(Point.at(
                            attacks.indexOf(attack),
                            Mean.of(IntStream.range(0, own.length)
                                    .filter(trial -> best[trial] >= 0 && own[trial] >= 0)
                                    .mapToDouble(trial ->
                                            own[trial] <= Math.min(best[trial], CalibratedDetectors.HORIZON) ? 1 : 0)
                                    .toArray()))));
        }
        return new Figure(
                FIRST,
                "Which test fires first",
                "The share of trials in which each of the paper's three tests is first among them; a tie counts for all."
                        + " Any other detector's bar is the share in which it is no later than the first of those three."
                        + atPeriod(),
                Axis.of("Attack", List.of("on-off", "small persistent")),
                Axis.linear("Share of trials"),
                shares.entrySet().stream()
                        .map(entry -> new Series(entry.getKey(), entry.getValue()))
                        .toList());
    }
}
