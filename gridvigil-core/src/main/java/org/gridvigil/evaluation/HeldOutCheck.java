package org.gridvigil.evaluation;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.learning.BaselineLearner;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Monitor;

/** Watches the last part of a history with a baseline that was learned without it. */
final class HeldOutCheck {
    /**
     * The check's false-alarm period, as a multiple of the held-out part's length. Chance then fails 1 check in 100.
     */
    private static final double PERIOD_FACTOR = 100;

    /** The largest steady shift that may be taken as normal, in standard deviations. */
    private static final double MAX_SLACK = 2;

    /** A meter that drifted gets this many times its drift as slack, because the next drift may be larger. */
    private static final double DRIFT_MARGIN = 1.5;

    /** Rows. An event that is no longer is left out of the check. An attack that lasts is not, so the check sees it. */
    private static final int MAX_PASSING_ROWS = 3;

    /** The largest share of the rows that is left out in that way. More suggest a fault, which the check should see. */
    private static final double MAX_PASSING_SHARE = 0.05;

    private final Setup setup;
    private final List<double[]> rows;
    private final BitSet gaps;
    private final int first;
    private final Baseline.Routine routine;
    private final BitSet skipped = new BitSet();
    private final long steps;

    /** What is routine is taken from the whole history. A control may well move for the first time in its last part. */
    HeldOutCheck(Setup setup, List<double[]> rows, BitSet gaps, int first, BaselineLearner.Learned whole) {
        this.setup = setup;
        this.rows = rows;
        this.gaps = gaps;
        this.first = first;
        routine = whole.baseline().routine();
        BitSet events = whole.events();
        for (int start = events.nextSetBit(0); start >= 0; start = events.nextSetBit(events.nextClearBit(start))) {
            skipped.set(start, events.nextClearBit(start), events.nextClearBit(start) - start <= MAX_PASSING_ROWS);
        }
        if (skipped.cardinality() > MAX_PASSING_SHARE * rows.size()) {
            skipped.clear();
        }
        if (events.get(first - 1)) {
            // A detector that starts inside an event would take the event for the grid's usual state.
            skipped.set(first, events.nextClearBit(first));
        }
        BitSet empty = new BitSet();
        IntStream.range(first, rows.size()).forEach(row -> empty.set(row, !hasReadings(setup, rows.get(row))));
        skipped.or(empty);
        steps = ((long) rows.size() - first - empty.cardinality()) / setup.samples();
    }

    static boolean hasReadings(Setup setup, double[] row) {
        return IntStream.range(0, row.length)
                .anyMatch(meter -> !Double.isNaN(row[meter]) && Layout.isModelled(setup, meter));
    }

    long steps() {
        return steps;
    }

    /** Returns the attacks that a detector finds if it is as sensitive as so few rows allow. */
    List<Event> suspicions(Baseline learned) {
        return attacks(learned, setup.toBuilder().parameter("h", Math.log(PERIOD_FACTOR * Math.max(1, steps))));
    }

    /** Returns the attacks that the detector finds as it will be run, unless that is even more sensitive. */
    List<Event> attacks(Baseline learned) {
        return setup.falseAlarmPeriod().orElse(0) > PERIOD_FACTOR * steps
                        && !setup.parameters().containsKey("h")
                ? attacks(learned, setup.toBuilder())
                : suspicions(learned);
    }

    /** Returns the first event of each incident that ends as an attack. Switching and lost data are no failure. */
    private List<Event> attacks(Baseline learned, Setup.Builder builder) {
        Setup checked = builder.baseline(new Baseline(learned.meters(), learned.branches(), learned.rows(), routine))
                .build();
        Map<Long, Event> attacks = new LinkedHashMap<>();
        Monitor monitor = new Monitor(checked, Detectors.named(Detectors.DEFAULT), event -> {
            if (event.finding().kind() == Finding.Kind.ATTACK) {
                attacks.putIfAbsent((long) event.incident(), event);
            } else {
                attacks.remove((long) event.incident());
            }
        });
        // A status or a position may be sent only when it changes, so each row gets the last one that was sent.
        int[] settings = IntStream.range(0, setup.meters().size())
                .filter(meter -> setup.meters().get(meter).quantity().isSetting())
                .toArray();
        double[] last = rows.get(0).clone();
        for (int row = 0; row < rows.size(); row++) {
            double[] readings = rows.get(row).clone();
            for (int meter : settings) {
                last[meter] = Double.isNaN(readings[meter]) ? last[meter] : readings[meter];
                readings[meter] = last[meter];
            }
            if (row >= first && !skipped.get(row)) {
                if (gaps.get(row) || skipped.get(row - 1)) {
                    monitor.gap();
                }
                monitor.accept(Integer.toString(row + 1), readings);
            }
        }
        return new ArrayList<>(attacks.values());
    }

    /** Returns a wider slack, by id, for each meter that drifted beyond its own in the held-out part. */
    Map<String, Double> slacksFor(Baseline learned, double[] drifts) {
        Map<String, Double> slacks = new HashMap<>();
        for (int index = 0; index < drifts.length; index++) {
            Meter meter = setup.meters().get(index);
            if (Math.min(MAX_SLACK, drifts[index])
                    > learned.of(meter).residual().slack()) {
                slacks.put(meter.id(), Math.min(MAX_SLACK, DRIFT_MARGIN * drifts[index]));
            }
        }
        return slacks;
    }

    /** Returns a baseline in which some meters have at least these slacks. */
    static Baseline widened(Baseline baseline, Map<String, Double> slacks) {
        Map<String, Baseline.Habit> habits = new HashMap<>(baseline.meters());
        slacks.forEach((id, slack) -> habits.computeIfPresent(id, (key, habit) -> {
            Baseline.Residual own = habit.residual();
            return new Baseline.Habit(
                    habit.offset(),
                    habit.gain(),
                    habit.sigma(),
                    habit.movement(),
                    new Baseline.Residual(
                            own.correlation(),
                            own.innovation(),
                            own.memory(),
                            Math.max(slack, own.slack()),
                            own.spike()));
        }));
        return new Baseline(habits, baseline.branches(), baseline.rows(), baseline.routine());
    }
}
