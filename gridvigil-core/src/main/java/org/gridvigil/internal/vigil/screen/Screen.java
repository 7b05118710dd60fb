package org.gridvigil.internal.vigil.screen;

import static org.gridvigil.internal.vigil.screen.ScreenTuning.MAX_POSSIBLE_READING;
import static org.gridvigil.internal.vigil.screen.ScreenTuning.MIN_ZERO_READINGS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.model.Equations;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.StatusChange;
import org.gridvigil.internal.model.StatusReader;
import org.gridvigil.meter.Meter;

/** The screen stage. It judges each meter by its own readings alone, so it also protects a meter that no other checks. */
public final class Screen {
    private final FrameReader reader;
    private final StatusReader statuses;
    private final RecentRows recentRows;
    private final FrozenMeterDetector frozenMeters;
    private final HeldValues heldValues;
    private final SilenceDetector silence;
    private final EquationScreen equations;
    private final int[] modelled;
    private final int[] leftOut;
    private boolean allZero;
    private final boolean[] hasPhysicalLimit;
    private final List<StatusChange> statusChanges = new ArrayList<>();
    private final List<Rejection> rejections = new ArrayList<>();
    private final ScreenedFrame frame;

    /**
     * Starts with no readings.
     *
     * @param period the least mean number of steps between false alarms of all tests together
     * @param frozenShare the share of those false alarms that the test for frozen meters may raise
     * @param silenceShare the share that the test for silent meters may raise
     */
    public Screen(CorrectedSetup corrected, double period, double frozenShare, double silenceShare) {
        Setup setup = corrected.setup();
        List<Meter> meters = setup.meters();
        statuses = new StatusReader(meters.stream().map(Meter::site).toList());
        frozenMeters = new FrozenMeterDetector(setup, period, frozenShare);
        heldValues = new HeldValues(setup, frozenMeters);
        modelled = IntStream.range(0, Equations.metersAmong(meters))
                .filter(meter -> Layout.isModelled(setup, meter))
                .toArray();
        Set<String> broken =
                setup.baseline().map(baseline -> baseline.routine().leftOut()).orElse(Set.of());
        leftOut = Arrays.stream(modelled)
                .filter(meter -> broken.contains(meters.get(meter).id()))
                .toArray();
        silence = new SilenceDetector(setup, period, silenceShare);
        equations = new EquationScreen(setup);
        Consumer<StatusChange> collect = statusChanges::add;
        reader = new FrameReader(
                setup,
                row -> {
                    blankUnusableReadings(row);
                    statuses.read(row, collect);
                },
                row -> {
                    frozenMeters.add(row);
                    corrected.apply(row);
                    equations.apply(row);
                    heldValues.add(row);
                });
        recentRows = new RecentRows(meters.size(), reader.rowsPerFrame());
        frame = new ScreenedFrame(
                reader.frame(), recentRows, statusChanges, rejections, frozenMeters.frozen(), heldValues);
        hasPhysicalLimit = new boolean[meters.size()];
        for (int meter = 0; meter < hasPhysicalLimit.length; meter++) {
            hasPhysicalLimit[meter] = Layout.isModelled(setup, meter)
                    && !meters.get(meter).quantity().isAngle();
        }
    }

    /** Returns the part that decides which zero injections hold. */
    public EquationScreen equations() {
        return equations;
    }

    /** Returns how many rows a full frame has. */
    public int rowsPerFrame() {
        return reader.rowsPerFrame();
    }

    /** Returns the meters that are silent. Call it once for each interval, before its frames. */
    public Silence silence(Interval interval, long step) {
        equations.beginInterval();
        return silence.update(interval, step);
    }

    /**
     * Returns the frame that starts at a row of an interval.
     *
     * @param number the frame's number, counted from 1
     * @param step the interval's number
     */
    public ScreenedFrame frame(Interval interval, int firstRow, long number, long step) {
        statusChanges.clear();
        Frame readings = reader.read(interval, firstRow, recentRows.add(number, reader.rowsFrom(interval, firstRow)));
        rejectImpossibleAndFrozen(readings.means(), number);
        frame.begin(number, firstRow == 0 ? step : 0, reader.followsGap(interval, firstRow), allZero);
        return frame;
    }

    /** A row of zeros would fit a grid with no load, and its statuses would open every branch. It is no measurement. */
    private void blankUnusableReadings(double[] row) {
        int zeros = 0;
        allZero = true;
        for (int index = 0; index < modelled.length && allZero; index++) {
            zeros += row[modelled[index]] == 0 ? 1 : 0;
            allZero = !(Math.abs(row[modelled[index]]) > 0);
        }
        allZero &= zeros >= MIN_ZERO_READINGS;
        if (allZero) {
            Arrays.fill(row, Double.NaN);
        }
        for (int meter : leftOut) {
            row[meter] = Double.NaN;
        }
    }

    private void rejectImpossibleAndFrozen(double[] readings, long number) {
        rejections.clear();
        for (int meter = 0; meter < readings.length; meter++) {
            if (Math.abs(readings[meter]) > MAX_POSSIBLE_READING && hasPhysicalLimit[meter]) {
                rejections.add(new Rejection(meter, Rejection.Reason.IMPOSSIBLE, number));
            }
        }
        BitSet frozen = frozenMeters.frozen();
        for (int meter = frozen.nextSetBit(0); meter >= 0; meter = frozen.nextSetBit(meter + 1)) {
            if (!Double.isNaN(readings[meter])) {
                long since = number - (frozenMeters.repeatedRows(meter) - 1) / reader.rowsPerFrame();
                rejections.add(new Rejection(meter, Rejection.Reason.FROZEN, since));
            }
        }
    }

    /** Saves or restores the stage. */
    public void archive(Archive archive) {
        archive.section("screen", 1, version -> {
            recentRows.archive(archive);
            statuses.archive(archive);
            frozenMeters.archive(archive);
            silence.archive(archive);
            equations.archive(archive);
            heldValues.archive(archive);
        });
    }
}
