package org.gridvigil.server.internal;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/** Passes warnings on to the log, and keeps the latest for the console. Thread-safe. */
public final class Warnings implements Consumer<String> {
    private static final int MAX_KEPT = 10;

    private final Consumer<String> log;
    private final Deque<String> recent = new ArrayDeque<>();

    public Warnings(Consumer<String> log) {
        this.log = log;
    }

    @Override
    public void accept(String warning) {
        log.accept(warning);
        synchronized (recent) {
            recent.addFirst(Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + warning);
            if (recent.size() > MAX_KEPT) {
                recent.removeLast();
            }
        }
    }

    /** Returns the latest warnings with their times, newest first. */
    List<String> recent() {
        synchronized (recent) {
            return List.copyOf(recent);
        }
    }
}
