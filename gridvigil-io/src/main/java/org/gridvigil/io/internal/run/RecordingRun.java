package org.gridvigil.io.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.recording.OpenRecording;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.monitor.Summary;

/**
 * Feeds a recording to a monitor. Whether the run reaches the last row, meets a bad row or is interrupted, the latest
 * events are given and the caller gets one chance to complete its output files.
 */
public final class RecordingRun {
    /** How long an interruption waits for the current row. A run that is blocked on a full pipe never finishes it. */
    private static final long MAX_INTERRUPT_WAIT_SECONDS = 10;

    private final OpenRecording recording;
    private final Monitor monitor;
    private final UnitWarnings unitWarnings;
    private final Consumer<Optional<String>> onEnd;

    /** Guards the monitor. It is fair, so that an interruption gets its turn between two rows. */
    private final Lock lock = new ReentrantLock(true);

    private boolean ended;

    /** {@code onEnd} is called once, after the last event. If the run ended early, it is given the reason. */
    public RecordingRun(
            OpenRecording recording, Monitor monitor, UnitWarnings unitWarnings, Consumer<Optional<String>> onEnd) {
        this.recording = recording;
        this.monitor = monitor;
        this.unitWarnings = unitWarnings;
        this.onEnd = onEnd;
    }

    /** Watches all rows, and returns the totals. */
    public Summary watch() {
        return watch(List.of());
    }

    /** Does the same for a recording whose first rows have already been read, to learn from them. */
    public Summary watch(List<StartLearning.Row> first) {
        try {
            first.forEach(row -> unlessEnded(() -> row.giveTo(monitor)));
            recording.readAll((time, row, afterGap) -> {
                unitWarnings.add(row);
                unlessEnded(() -> {
                    if (afterGap) {
                        monitor.gap();
                    }
                    monitor.accept(time, row);
                });
            });
            unitWarnings.finish();
            List<Summary> summary = new ArrayList<>();
            unlessEnded(() -> end(() -> summary.add(monitor.finish()), Optional.empty()));
            return summary.isEmpty() ? new Summary(monitor.steps(), 0, 0) : summary.get(0);
        } catch (BadInputException e) {
            unitWarnings.finish();
            unlessEnded(() -> end(
                    monitor::announceOpen,
                    Optional.of("The run stopped early, after step " + monitor.steps() + ". " + e.getMessage())));
            throw e;
        }
    }

    /** Ends the run from another thread, such as a shutdown hook. The remaining rows are ignored. */
    public void interrupt() {
        try {
            if (lock.tryLock(MAX_INTERRUPT_WAIT_SECONDS, TimeUnit.SECONDS)) {
                try {
                    unlessEnded(() -> end(
                            monitor::finish,
                            Optional.of("The run was interrupted after step " + monitor.steps() + ".")));
                } finally {
                    lock.unlock();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void end(Runnable lastEvents, Optional<String> reason) {
        ended = true;
        try {
            lastEvents.run();
        } finally {
            onEnd.accept(reason);
        }
    }

    private void unlessEnded(Runnable action) {
        lock.lock();
        try {
            if (!ended) {
                action.run();
            }
        } finally {
            lock.unlock();
        }
    }
}
