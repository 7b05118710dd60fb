package org.gridvigil.monitor;

import java.util.List;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.internal.model.Fingerprint;
import org.gridvigil.internal.stats.AlarmEpisode;

/**
 * Watches a stream of readings with one detector, and tells a sink about each incident from alarm to clear. Its memory
 * does not grow with the stream. Not thread-safe.
 */
public final class Monitor {
    private final Setup setup;
    private final String detectorName;
    private final Detector detector;
    private final Sink sink;
    private final Interval interval;
    private final Incidents incidents;
    /** Joins the alarms of a detector that does not say for itself when a trouble is over. */
    private final AlarmEpisode episode = new AlarmEpisode();

    private long steps;
    private String time = "";
    private String fingerprint = "";
    private int savedBytes;

    /**
     * Starts watching.
     *
     * @throws BadInputException if the detector cannot work on this set-up
     */
    public Monitor(Setup setup, DetectorFactory factory, Sink sink) {
        this.setup = setup;
        this.sink = sink;
        detectorName = factory.name();
        detector = Detectors.create(factory, setup);
        interval = new Interval(setup);
        incidents = new Incidents(setup.meters());
    }

    /**
     * Returns a monitor that goes on where {@link #save} left off, with the events that the saved one would have given.
     *
     * @throws CheckpointException if the bytes are damaged, come from a later release, or were saved with another set-up or detector
     */
    public static Monitor restore(Setup setup, DetectorFactory factory, Sink sink, byte[] saved) {
        Monitor monitor = new Monitor(setup, factory, sink);
        Checkpoint.read(saved, monitor.fingerprint(), monitor::archive);
        return monitor;
    }

    /**
     * Takes one row.
     *
     * @param rowTime any text that says when, or empty
     * @param readings per unit and in radians, in the order of the set-up's meters; NaN or infinite where missing
     */
    public void accept(String rowTime, double[] readings) {
        interval.add(readings);
        time = rowTime;
        if (interval.isFull()) {
            step();
        }
    }

    /**
     * Notes that time is missing before the next row. No detector then holds the state's move against the readings.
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
        byte[] saved = Checkpoint.write(fingerprint(), savedBytes, this::archive);
        savedBytes = saved.length;
        return saved;
    }

    private void step() {
        steps++;
        boolean fired = detector.update(interval);
        incidents.follow(
                detector instanceof Diagnoser diagnoser ? diagnoser.findings() : hold(fired), steps, time, sink);
        detector.advice().ifPresent(sink::advice);
        sink.step(new Step(steps, time, interval, detector));
        interval.clear();
    }

    private List<Finding> hold(boolean fired) {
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
                ? List.of(new Finding(
                        0, Finding.Kind.ATTACK, episode.since(), episode.tests(), List.of(), List.of(), List.of(), ""))
                : List.of();
    }

    private String fingerprint() {
        fingerprint = fingerprint.isEmpty() ? digestOfSetup() : fingerprint;
        return fingerprint;
    }

    private String digestOfSetup() {
        Fingerprint print = new Fingerprint()
                .add(Fingerprint.of(setup.grid()))
                .add(Fingerprint.of(setup.meters()))
                .add(setup.model().label())
                .add(detectorName)
                .add(setup.samples(), setup.processSigma().orElse(-1));
        print.add(setup.transition().isPresent() ? 1 : 0)
                .add(setup.baseline().map(Baseline::toString).orElse(""));
        setup.parameters().forEach((name, value) -> print.add(name).add(value));
        return print.digest();
    }

    private void archive(Archive archive) {
        detector.archive(archive);
        steps = archive.keep(steps);
        time = archive.keep(time);
        interval.archive(archive);
        episode.archive(archive);
        incidents.archive(archive);
    }
}
