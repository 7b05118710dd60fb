package org.gridvigil.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.learning.BaselineLearner;
import org.gridvigil.internal.learning.NoiseStatistics;
import org.gridvigil.meter.Quantity;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Monitor;

/** Learns a baseline for {@code vigil} from an attack-free history, and checks it on a part that it held out. */
public final class HistoryCalibrator {
    /** The shortest history that is accepted. */
    public static final int MIN_ROWS = 100;

    /** Another name for {@link #MIN_ROWS}, kept for programs that use it. */
    public static final int FEWEST_ROWS = MIN_ROWS;

    /** The share of the rows that is learned from first. The rest is held out, to check the result on unseen data. */
    private static final double TRAINING_SHARE = 0.7;

    /**
     * The rounds of learning on the training rows. Noise and corrections depend on each other, so one is not enough.
     */
    private static final int FIRST_ROUNDS = 5;

    /** The rounds on all the rows. Fewer are needed, because they start from the first result. */
    private static final int FURTHER_ROUNDS = 3;

    /**
     * The steady shifts, in standard deviations, that may be taken as normal. The smallest that passes the check is
     * used.
     */
    private static final double[] SLACKS = {0.25, 0.5, 1, 2};

    /**
     * The check's false-alarm period, as a multiple of the held-out part's length. Chance then fails 1 check in 100.
     */
    private static final double CHECK_PERIOD_FACTOR = 100;

    /**
     * Rows with outliers are left out of the check, up to this share. More suggest a fault, which the check should see.
     */
    private static final double MAX_OUTLIER_SHARE = 0.05;

    /** This many periods without an alarm confirm a period with 95% confidence, since e⁻³ is 0.05. */
    private static final int PERIODS_TO_CONFIRM = 3;

    private final Setup setup;
    private final List<double[]> rows;
    private final BitSet gaps;
    private final int split;
    private final List<String> remarks = new ArrayList<>();

    private HistoryCalibrator(Setup setup, BitSet gaps, List<double[]> rows) {
        this.gaps = (BitSet) gaps.clone();
        this.setup = setup;
        this.rows = rows;
        split = (int) (TRAINING_SHARE * rows.size());
    }

    /**
     * Calibrates on rows of readings, per unit and in the order of the set-up's meters. The measured period is that of
     * the held-out part.
     *
     * @throws BadInputException if the history is too short, or does not fit the grid at all
     */
    public static Calibration calibrate(Setup setup, List<double[]> rows) {
        return calibrate(setup, rows, new BitSet());
    }

    /** Does the same for a history with gaps in time; {@code gaps} holds the position of each row that follows one. */
    public static Calibration calibrate(Setup setup, List<double[]> rows, BitSet gaps) {
        if (rows.size() < MIN_ROWS) {
            throw new BadInputException("the history is too short: it has " + rows.size()
                    + " rows, and noise cannot be learned from fewer than " + MIN_ROWS + ". Give a longer one.");
        }
        return new HistoryCalibrator(
                        setup,
                        gaps,
                        rows.stream()
                                .map(row -> Arrays.stream(row)
                                        .map(Interval::bounded)
                                        .toArray())
                                .toList())
                .run();
    }

    private Calibration run() {
        BaselineLearner learner = new BaselineLearner(setup, gaps);
        learner.learn(rows.subList(0, split), FIRST_ROUNDS);
        NoiseStatistics training = learner.noiseStatistics(rows.subList(0, split));
        learner.learn(rows, FURTHER_ROUNDS);
        NoiseStatistics whole = learner.noiseStatistics(rows);
        BitSet outliers = whole.outlierRows();
        if (!outliers.isEmpty()) {
            remarks.add(String.format(
                    Locale.ROOT,
                    "Outliers were found in %,d of the rows, the first in row %,d. They were kept out of the noise levels, and a lone spike will not alarm on such meters.",
                    outliers.cardinality(),
                    outliers.nextSetBit(0) + 1));
        }
        if (outliers.cardinality() > MAX_OUTLIER_SHARE * rows.size()) {
            outliers.clear();
        }

        long heldOut = ((long) rows.size() - split) / setup.samples();
        int level = 0;
        List<Event> alarms = check(training.baseline(SLACKS[0]), outliers, heldOut);
        while (!alarms.isEmpty() && level + 1 < SLACKS.length) {
            alarms = check(training.baseline(SLACKS[++level]), outliers, heldOut);
        }
        explain(alarms, level, heldOut);
        return new Calibration(
                setup.parameters(),
                new MeasuredPeriod(alarms.size(), heldOut),
                remarks,
                Optional.of(whole.baseline(SLACKS[level])));
    }

    /** Returns the alarms of the held-out part that accuse a meter or a branch. */
    private List<Event> check(Baseline baseline, BitSet skipped, long steps) {
        List<Event> alarms = new ArrayList<>();
        Setup checked = setup.toBuilder()
                .baseline(baseline)
                .parameter("h", Math.log(CHECK_PERIOD_FACTOR * Math.max(1, steps)))
                .build();
        Monitor monitor = new Monitor(checked, Detectors.named(Detectors.DEFAULT), event -> {
            Finding.Kind kind = event.finding().kind();
            if (event.type() == Event.Type.ALARM && (kind == Finding.Kind.ATTACK || kind == Finding.Kind.TOPOLOGY)) {
                alarms.add(event);
            }
        });
        double[] blank = new double[setup.meters().size()];
        Arrays.fill(blank, Double.NaN);
        double[] statuses = lastStatuses();
        for (int row = split; row < rows.size(); row++) {
            double[] readings = (skipped.get(row) ? blank : rows.get(row)).clone();
            for (int meter = 0; meter < readings.length && row == split; meter++) {
                readings[meter] = Double.isNaN(readings[meter]) ? statuses[meter] : readings[meter];
            }
            if (gaps.get(row)) {
                monitor.gap();
            }
            monitor.accept(Integer.toString(row + 1), readings);
        }
        return alarms;
    }

    /** A status may be sent only when it changes, so the held-out part starts from the last one before it. */
    private double[] lastStatuses() {
        return IntStream.range(0, setup.meters().size())
                .mapToDouble(meter -> setup.meters().get(meter).quantity() != Quantity.STATUS
                        ? Double.NaN
                        : rows.subList(0, split + 1).stream()
                                .mapToDouble(row -> row[meter])
                                .filter(Double::isFinite)
                                .reduce(Double.NaN, (earlier, later) -> later))
                .toArray();
    }

    private void explain(List<Event> alarms, int level, long heldOut) {
        if (!alarms.isEmpty()) {
            remarks.add("The check failed: the held-out part raised an alarm at row "
                    + alarms.get(0).time() + ", even with wide tolerances. The history may hold an attack, a fault or a"
                    + " change of meters. Look there with 'gridvigil detect', and calibrate on a part without it.");
        } else if (level > 0) {
            remarks.add("The held-out part drifted from the rest, so steady shifts of up to " + SLACKS[level]
                    + " standard deviations are taken as normal.");
        }
        double period = setup.falseAlarmPeriod().orElse(0);
        if (heldOut < PERIODS_TO_CONFIRM * period) {
            remarks.add(String.format(
                    Locale.ROOT,
                    "The history is too short to confirm a false-alarm period of %,.0f intervals; that would take about %,.0f. Beyond its length, the period"
                            + " holds only if the meters go on behaving as they did in it.",
                    period,
                    PERIODS_TO_CONFIRM * period / (1 - TRAINING_SHARE)));
        }
    }
}
