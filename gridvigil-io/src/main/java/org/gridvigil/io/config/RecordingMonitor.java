package org.gridvigil.io.config;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.config.InputFiles;
import org.gridvigil.io.internal.config.SetupResolver;
import org.gridvigil.io.internal.config.ThresholdSearch;
import org.gridvigil.io.internal.output.AdviceWarnings;
import org.gridvigil.io.internal.recording.OpenRecording;
import org.gridvigil.io.internal.run.RecordingRun;
import org.gridvigil.io.internal.run.UnitWarnings;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Summary;

/** An open recording together with the set-up that a {@link MonitorConfig} gives it. Not thread-safe. */
public final class RecordingMonitor implements AutoCloseable {
    private final InputFiles inputs;
    private final OpenRecording recording;
    private final DetectorFactory detector;
    private final Setup setup;
    private boolean used;

    private RecordingMonitor(InputFiles inputs, OpenRecording recording, DetectorFactory detector, Setup setup) {
        this.inputs = inputs;
        this.recording = recording;
        this.detector = detector;
        this.setup = setup;
    }

    static RecordingMonitor open(
            MonitorConfig config, Function<InputFiles, OpenRecording> opener, Consumer<String> warnings) {
        InputFiles inputs = new InputFiles(config, oneAtATime(warnings));
        SetupResolver resolver = new SetupResolver(inputs);
        DetectorFactory detector = resolver.detector();
        OpenRecording recording = opener.apply(inputs);
        try {
            Setup setup = resolver.resolve(recording.channels(), recording::rowSeconds, ThresholdSearch.onAllCores());
            return new RecordingMonitor(inputs, recording, detector, setup);
        } catch (RuntimeException e) {
            recording.close();
            throw e;
        }
    }

    /** Parsing and the check of units each warn from their own thread, and the caller should not need a lock. */
    private static Consumer<String> oneAtATime(Consumer<String> warnings) {
        Object lock = new Object();
        return warning -> {
            synchronized (lock) {
                warnings.accept(warning);
            }
        };
    }

    /** Returns the set-up, with the meters that have a column and with all defaults and the profile applied. */
    public Setup setup() {
        return setup;
    }

    /** Returns the detector that will watch the recording. */
    public DetectorFactory detector() {
        return detector;
    }

    /**
     * Watches the recording to its end, and returns the totals. The sink is called on this thread. Gaps in the
     * timestamps are passed on to the detector. Columns that seem to have a wrong unit or sign are reported as warnings,
     * and so is the detector's {@linkplain Sink#advice advice}.
     *
     * @throws BadInputException if the detector does not suit the set-up, or at the first row that cannot be read, after
     *     the events of all earlier rows have been given
     * @throws IllegalStateException if this monitor has already watched its recording, or is closed
     */
    public Summary watch(Sink sink) {
        if (used) {
            throw new IllegalStateException(
                    "a recording can be watched only once, and only while it is open. Open it again.");
        }
        used = true;
        Monitor monitor = new Monitor(setup, detector, Sink.all(List.of(sink, new AdviceWarnings(inputs.warnings()))));
        return new RecordingRun(
                        recording, monitor, new UnitWarnings(setup, recording.channels(), inputs), earlyEnd -> {})
                .watch();
    }

    /** Closes the recording. */
    @Override
    public void close() {
        used = true;
        recording.close();
    }
}
