package org.gridvigil.io.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Profile;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.internal.config.InputFiles;
import org.gridvigil.io.internal.output.WorklistText;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.Recording;
import org.gridvigil.io.internal.table.Timestamp;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.wording.internal.Setting;

/** Gathers the first rows of a recording or a feed, and learns a profile from them. Not thread-safe. */
public final class StartLearning {
    /** A row that is this close to the end of a duration, in seconds, is at its end. Timestamps are rounded. */
    private static final double TIME_TOLERANCE = 1e-6;

    /** A row that has been read, and that the monitor must still be given. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    public record Row(String time, double[] readings, boolean afterGap, boolean isLearned) {
        /** Gives it to a monitor, which reports nothing of a row that was learned from. */
        public void giveTo(Monitor monitor) {
            if (afterGap) {
                monitor.gap();
            }
            if (isLearned) {
                monitor.acceptLearned(time, readings);
            } else {
                monitor.accept(time, readings);
            }
        }
    }

    private final LearningPeriod period;
    private final InputFiles inputs;
    private final DetectorFactory detector;
    private final History history;
    private final OptionalDouble secondsPerNumber;
    private final OptionalDouble rowsPerSecond;
    private final List<Row> rows = new ArrayList<>();
    private Optional<Timestamp> lastTime = Optional.empty();
    private double seconds;
    private boolean complete;

    /**
     * @param timeUnit the unit that the time column states, or empty
     * @param rowsPerSecond for rows whose times do not say how far apart they are
     */
    public StartLearning(
            LearningPeriod period,
            InputFiles inputs,
            DetectorFactory detector,
            Setup setup,
            List<Channel> channels,
            String timeUnit,
            OptionalDouble rowsPerSecond) {
        this.period = period;
        this.inputs = inputs;
        this.detector = detector;
        this.rowsPerSecond = rowsPerSecond;
        secondsPerNumber = LearningPeriod.secondsIn(timeUnit);
        history = new History(period.toString(), inputs, detector, setup, channels);
    }

    /** Refuses a profile, or a detector that cannot learn. Call it before any source is opened. */
    public static void requirePossible(MonitorConfig config) {
        if (config.profile().isPresent()) {
            throw new BadInputException(
                    Setting.LEARN + " and " + Setting.PROFILE + " both say how the meters behave. Give only one.");
        }
        String detector = config.detector().orElse(Detectors.DEFAULT);
        if (!Detectors.named(detector).name().equals(Detectors.DEFAULT)) {
            throw new BadInputException(detector + " assumes white Gaussian noise, and cannot learn from the data. Use "
                    + Setting.DETECTOR.with(Detectors.DEFAULT) + ", or leave out " + Setting.LEARN + ".");
        }
    }

    /** Returns whether the first row after the period has come. */
    public boolean isComplete() {
        return complete;
    }

    /** Takes a recording's rows up to the first that is watched. */
    public void readFrom(Recording recording) {
        boolean more = true;
        while (more && !complete) {
            more = recording.next(this::add);
        }
    }

    /** Takes the next row. */
    public void add(String time, double[] readings, boolean afterGap) {
        complete = complete
                || (period.isDuration()
                        ? secondsUpTo(time) >= period.amount() - TIME_TOLERANCE
                        : history.rowCount() >= period.amount());
        rows.add(new Row(time, readings.clone(), afterGap, !complete));
        if (!complete) {
            if (history.isFull() || rows.size() > 2 * history.maxRows()) {
                throw new BadInputException(period + " is more than the " + Text.count(history.maxRows(), "row")
                        + " of these meters that can be learned from at once. Give less.");
            }
            history.add(time, readings, afterGap);
        }
    }

    /** Adds up the steps from row to row, because only neighbouring times can be compared in every format. */
    private double secondsUpTo(String time) {
        Optional<Timestamp> stamp = Timestamp.read(time)
                .filter(read -> read.kind() != Timestamp.Kind.NUMBER || secondsPerNumber.isPresent());
        if (stamp.isPresent() && lastTime.isPresent()) {
            double unit = stamp.get().kind() == Timestamp.Kind.NUMBER ? secondsPerNumber.orElseThrow() : 1;
            seconds += Math.max(0, stamp.get().since(lastTime.get())) / 1e9 * unit;
        } else if (stamp.isEmpty() && lastTime.isEmpty()) {
            seconds = rows.size()
                    / rowsPerSecond.orElseThrow(() -> new BadInputException(period
                            + " is a duration, but no timestamps say how far apart the rows are. Add " + Setting.RATE
                            + ", in rows a second, or give a number of rows."));
        }
        lastTime = stamp.or(() -> lastTime);
        return seconds;
    }

    /** Returns all rows so far. The last of them is the first that is watched. */
    public List<Row> rows() {
        return rows;
    }

    /** Learns the profile, and tells {@code notes} what it found. A failed check is a warning. */
    public Profile learn(Consumer<String> notes) {
        if (!complete) {
            throw new BadInputException("the data end after " + Text.count(rows.size(), "row") + ", so " + period
                    + " leaves nothing to watch. Give less.");
        }
        notes.accept("Learning from the first " + Text.count(history.rowCount(), "row") + "...");
        Profile profile = history.learn();
        if (!profile.calibration().worklist().isEmpty()) {
            WorklistText.lines(profile.calibration().worklist()).forEach(notes);
        }
        if (profile.calibration().checkFailed()) {
            inputs.warnings()
                    .accept(period + ": what was learned failed its check, because the last "
                            + Text.count(profile.calibration().measured().steps(), "step")
                            + " of it raised an attack alarm. It may miss small attacks, or raise false alarms."
                            + " Learn from a part with no attack or fault.");
        }
        return profile;
    }

    /** Returns the set-up with a profile that was learned for it, now or at an earlier start. */
    public Setup setupWith(Profile profile) {
        Setup setup = history.setup();
        return profile.applyTo(
                setup,
                detector,
                setup.falseAlarmPeriod().orElseThrow(),
                inputs.basisOf(setup),
                message -> inputs.warnings().accept(period + ": " + message));
    }
}
