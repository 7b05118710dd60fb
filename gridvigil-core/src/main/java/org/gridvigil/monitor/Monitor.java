package org.gridvigil.monitor;

import java.util.List;
import java.util.stream.DoubleStream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.internal.stats.AlarmEpisode;

/**
 * Watches a stream of readings with one detector, and tells a sink about each incident from alarm to clear. Its memory
 * does not grow with the stream. Not thread-safe.
 */
public final class Monitor {
    private final Detector detector;
    private final Sink sink;
    private final Interval interval;
    private final Incidents incidents;
    private final RepeatedRows repeatedRows;
    private final Checkpoint checkpoint;
    /** Joins the alarms of a detector that does not say for itself when an incident is over. */
    private final AlarmEpisode episode = new AlarmEpisode();

    private boolean reporting = true;
    private long steps;
    private String time = "";

    /**
     * Starts watching.
     *
     * @throws BadInputException if the detector cannot work on this set-up
     */
    public Monitor(Setup setup, DetectorFactory factory, Sink sink) {
        this.sink = sink;
        detector = Detectors.create(factory, setup);
        interval = new Interval(setup);
        incidents = new Incidents(setup.meters());
        repeatedRows = new RepeatedRows(setup.meters().size());
        checkpoint = new Checkpoint(setup, factory.name(), detector::archive, this::archive);
    }

    /**
     * Returns a monitor that goes on where {@link #save} left off, with the events that the saved one would have given.
     *
     * @throws CheckpointException if the bytes are damaged, come from a later release, or were saved with another
     *     set-up or detector
     */
    public static Monitor restore(Setup setup, DetectorFactory factory, Sink sink, byte[] saved) {
        Monitor monitor = new Monitor(setup, factory, sink);
        monitor.checkpoint.restore(saved);
        return monitor;
    }

    /**
     * Takes one row. A row that repeats both the time and all readings of the one before is left out. After ten such
     * repeats, each further one counts as a row with no readings.
     *
     * @param rowTime any text that says when, or empty
     * @param readings per unit and in radians, in the order of the set-up's meters; NaN or infinite where missing
     */
    public void accept(String rowTime, double[] readings) {
        RepeatedRows.Verdict verdict = repeatedRows.add(rowTime, readings);
        if (verdict == RepeatedRows.Verdict.FIRST_REPEAT) {
            sink.advice("after step " + steps + ", a row repeats the time and all values of the row before it. Here and"
                    + " later, such a row counts once.");
        }
        if (verdict == RepeatedRows.Verdict.NEW) {
            add(rowTime, readings);
        } else if (verdict == RepeatedRows.Verdict.STUCK) {
            add(
                    rowTime,
                    DoubleStream.generate(() -> Double.NaN)
                            .limit(readings.length)
                            .toArray());
        }
    }

    /**
     * Takes a row that the set-up's baseline was learned from. It counts as any other, and the detector follows it, but
     * the sink is told of no incident and no notice. A finding that lasts beyond such rows is then announced.
     */
    public void acceptLearned(String rowTime, double[] readings) {
        reporting = false;
        try {
            accept(rowTime, readings);
        } finally {
            reporting = true;
        }
    }

    private void add(String rowTime, double[] readings) {
        interval.add(readings);
        time = rowTime;
        if (interval.isFull()) {
            step();
        }
    }

    /**
     * Notes that time is missing before the next row. Detectors then allow any change of the state.
     * Open incidents stay open, and steps are counted as if there were no gap.
     */
    public void gap() {
        interval.gap();
    }

    /** Ends the stream. Rows that do not fill an interval are judged as a shorter one. */
    public Summary finish() {
        if (interval.rows() > 0) {
            step();
        }
        announceOpen();
        Summary summary = incidents.summary(steps);
        sink.end(summary);
        return summary;
    }

    /** Gives an update for each open incident whose sizes have changed since its last event. */
    public void announceOpen() {
        incidents.announceLatest(steps, time, sink);
    }

    /** Returns how many intervals have been judged. */
    public long steps() {
        return steps;
    }

    /** Returns the monitor's whole state. */
    public byte[] save() {
        return checkpoint.save();
    }

    private void step() {
        steps++;
        boolean fired = detector.update(interval);
        if (reporting) {
            report(fired);
        }
        detector.advice().ifPresent(sink::advice);
        sink.step(new Step(steps, time, interval, detector));
        interval.clear();
    }

    private void report(boolean fired) {
        incidents.follow(
                detector instanceof Diagnoser diagnoser ? diagnoser.findings() : findingsOfAlarms(fired),
                steps,
                time,
                sink);
        if (detector instanceof Diagnoser diagnoser) {
            diagnoser.notices().forEach(notice -> sink.notice(notice, time));
        }
    }

    private List<Finding> findingsOfAlarms(boolean fired) {
        if (fired) {
            List<String> tests = detector.statistics().stream()
                    .filter(Statistic::fired)
                    .map(Statistic::test)
                    .toList();
            episode.alarm(steps, steps, tests);
        } else {
            episode.quiet(steps, AlarmEpisode.USUAL_QUIET);
        }
        return episode.isOpen()
                ? List.of(Finding.builder(0, Finding.Kind.ATTACK, episode.since())
                        .tests(episode.tests())
                        .build())
                : List.of();
    }

    private void archive(Archive archive) {
        archive.section("monitor", 1, version -> {
            steps = archive.keep(steps);
            time = archive.keep(time);
            episode.archive(archive);
            archive.section("interval", 1, ofInterval -> interval.archive(archive));
            incidents.archive(archive);
            repeatedRows.archive(archive);
        });
    }
}
