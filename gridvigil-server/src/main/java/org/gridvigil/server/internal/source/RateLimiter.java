package org.gridvigil.server.internal.source;

import java.util.concurrent.TimeUnit;

/** Lets rows through at a steady rate. After a delay of more than a second, it does not try to catch up. */
final class RateLimiter {
    private static final long SECOND_NANOS = 1_000_000_000L;

    /** The caller gets control back this often, so that a slow feed can still be stopped at once. */
    private static final long MAX_SLEEP_NANOS = SECOND_NANOS / 20;

    private final long periodNanos;
    private long dueNanos = System.nanoTime();

    RateLimiter(double rowsPerSecond) {
        periodNanos = Math.round(Math.min(1e6, 1 / rowsPerSecond) * SECOND_NANOS);
    }

    /** Waits until the next row is due, and returns true. Returns false if a short wait was not enough. */
    boolean tryAcquire() throws InterruptedException {
        TimeUnit.NANOSECONDS.sleep(Math.min(MAX_SLEEP_NANOS, dueNanos - System.nanoTime()));
        long overdue = System.nanoTime() - dueNanos;
        if (overdue >= 0) {
            dueNanos += periodNanos + (overdue > SECOND_NANOS ? overdue : 0);
        }
        return overdue >= 0;
    }
}
