package org.gridvigil.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.recording.Recording;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.monitor.Summary;

/** Feeds a recording to a monitor, and sees that its files are completed however the run ends, Ctrl-C included. */
final class Watching {
    private static final long PATIENCE_SECONDS = 10;

    private final Monitor monitor;
    private final Hints hints;
    private final Consumer<Optional<String>> completeFiles;
    private final Lock lock = new ReentrantLock(true);
    private boolean ended;

    /** {@code completeFiles} is called once, with the reason if the readings did not come to their own end. */
    Watching(Monitor monitor, Hints hints, Consumer<Optional<String>> completeFiles) {
        this.monitor = monitor;
        this.hints = hints;
        this.completeFiles = completeFiles;
    }

    /** {@code source} gives each row to its argument. */
    Summary watch(Consumer<Recording.Rows> source) {
        Thread hook = new Thread(this::interrupt);
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            source.accept((time, row, afterGap) -> {
                hints.add(row);
                unlessEnded(() -> {
                    if (afterGap) {
                        monitor.gap();
                    }
                    monitor.accept(time, row);
                });
            });
            hints.finish();
            List<Summary> summary = new ArrayList<>();
            unlessEnded(() -> end(() -> summary.add(monitor.finish()), Optional.empty()));
            return summary.isEmpty() ? new Summary(monitor.steps(), 0, 0) : summary.get(0);
        } catch (BadInputException e) {
            hints.finish();
            unlessEnded(() -> end(
                    monitor::announceOpen,
                    Optional.of("The run stopped early, after step " + monitor.steps() + ". " + e.getMessage())));
            throw e;
        }
    }

    /** A run that is stuck writing to a full pipe is not waited for. */
    private void interrupt() {
        try {
            if (lock.tryLock(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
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
            completeFiles.accept(reason);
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
