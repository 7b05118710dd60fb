package org.gridvigil.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.learning.BaselineLearner;
import org.gridvigil.monitor.Event;

/** Learns a baseline for {@code vigil} from an attack-free history, and checks it on a part that it held out. */
public final class HistoryCalibrator {
    /** The shortest history that is accepted. */
    public static final int MIN_ROWS = 100;

    /** Another name for {@link #MIN_ROWS}, kept for programs that use it. */
    public static final int FEWEST_ROWS = MIN_ROWS;

    /** The share of the rows that is learned from first. The rest is held out, to check the result on unseen data. */
    private static final double TRAINING_SHARE = 0.7;

    /** The most event windows, or meters, that a remark names. */
    private static final int MAX_NAMED = 5;

    /** Rows. Events that are closer are named as one window. */
    private static final int WINDOW_GAP = 10;

    /** This many periods without an alarm confirm a period with 95% confidence, since e⁻³ is 0.05. */
    private static final int PERIODS_TO_CONFIRM = 3;

    private final Setup setup;
    private final List<double[]> rows;
    private final BitSet gaps;
    private final List<String> remarks = new ArrayList<>();

    private HistoryCalibrator(Setup setup, BitSet gaps, List<double[]> rows) {
        this.gaps = (BitSet) gaps.clone();
        this.setup = setup;
        this.rows = rows;
    }

    /**
     * Calibrates on rows of readings, per unit and in the order of the set-up's meters. The measured period is that of
     * the held-out part. To leave a row out, make its readings NaN; its statuses and positions may stay.
     *
     * @throws BadInputException if the history is too short, or does not fit the grid at all
     */
    public static Calibration calibrate(Setup setup, List<double[]> rows) {
        return calibrate(setup, rows, new BitSet());
    }

    /** Does the same for a history with gaps in time; {@code gaps} holds the position of each row that follows one. */
    public static Calibration calibrate(Setup setup, List<double[]> rows, BitSet gaps) {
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
        int[] used = IntStream.range(0, rows.size())
                .filter(row -> HeldOutCheck.hasReadings(setup, rows.get(row)))
                .toArray();
        if (used.length < MIN_ROWS) {
            throw new BadInputException("the history is too short: it has " + used.length
                    + " rows, and noise cannot be learned from fewer than " + MIN_ROWS + ". Give a longer one.");
        }
        int split = used[(int) (TRAINING_SHARE * used.length)];
        BaselineLearner learner = new BaselineLearner(setup, rows, gaps);
        Baseline training = learner.learn(split).baseline();

        BaselineLearner.Learned whole = learner.learn(rows.size());
        describeEvents(whole.events(), whole.spikes());

        HeldOutCheck check = new HeldOutCheck(setup, rows, gaps, split, whole);
        Baseline baseline = whole.baseline();
        // Held values make a very sensitive detector alarm by themselves, so that would say nothing of a drift.
        List<Event> alarms =
                baseline.routine().deadbands().isEmpty() ? check.suspicions(training) : check.attacks(training);
        Map<String, Double> slacks = alarms.isEmpty() ? Map.of() : check.slacksFor(training, whole.drifts());
        if (!alarms.isEmpty()) {
            alarms = check.attacks(HeldOutCheck.widened(training, slacks));
        }
        if (!alarms.isEmpty()) {
            describeFailure(alarms.get(0));
        } else if (!slacks.isEmpty()) {
            baseline = HeldOutCheck.widened(baseline, slacks);
            remarks.add(String.format(
                    Locale.ROOT,
                    "In the held-out part, %,d of the meters drifted from the rest of the history. On those, steady"
                            + " shifts of up to %.1f standard deviations are taken as normal.",
                    slacks.size(),
                    Collections.max(slacks.values())));
        }
        describeLength(check.steps());
        return new Calibration(
                setup.parameters(),
                new MeasuredPeriod(alarms.size(), check.steps()),
                remarks,
                Optional.of(baseline),
                whole.worklist());
    }

    private void describeEvents(BitSet events, BitSet spikes) {
        if (!spikes.isEmpty()) {
            remarks.add(String.format(
                    Locale.ROOT,
                    "Spikes of one scan were found in %,d of the rows, the first in row %,d. They were kept out of the"
                            + " noise levels, and a lone spike like them will be no incident.",
                    spikes.cardinality(),
                    spikes.nextSetBit(0) + 1));
        }
        BitSet lasting = (BitSet) events.clone();
        lasting.andNot(spikes);
        List<int[]> windows = new ArrayList<>();
        lasting.stream().forEach(row -> {
            if (windows.isEmpty() || row > windows.get(windows.size() - 1)[1] + WINDOW_GAP) {
                windows.add(new int[] {row, row});
            }
            windows.get(windows.size() - 1)[1] = row;
        });
        if (!windows.isEmpty()) {
            remarks.add(String.format(
                    Locale.ROOT,
                    "A part of the grid did not fit as usual in %,d of the rows, and was left out there. The longest"
                            + " events: %s.",
                    lasting.cardinality(),
                    windows.stream()
                            .sorted(Comparator.comparingInt(window -> window[0] - window[1]))
                            .limit(MAX_NAMED)
                            .sorted(Comparator.comparingInt(window -> window[0]))
                            .map(window -> window[0] == window[1]
                                    ? "row " + (window[0] + 1)
                                    : "rows " + (window[0] + 1) + " to " + (window[1] + 1))
                            .collect(Collectors.joining(", "))));
        }
    }

    private void describeFailure(Event alarm) {
        String named = alarm.finding().meters().stream()
                .limit(MAX_NAMED)
                .map(accused -> accused.meter().id())
                .collect(Collectors.joining(", "));
        remarks.add("The check failed: the held-out part raised an attack alarm at row " + alarm.time()
                + (named.isEmpty() ? "" : ", on " + named) + ". The history may hold an attack, a fault or a change of"
                + " meters. Look there with 'gridvigil detect', and exclude those rows.");
    }

    private void describeLength(long heldOut) {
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
