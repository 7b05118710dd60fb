package org.gridvigil.testkit;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits for another thread or process to reach a state, so that no test depends on how fast the machine is. */
public final class Await {
    /** This only keeps a failing test from hanging. A passing test never comes near it. */
    public static final Duration TIMEOUT = Duration.ofSeconds(90);

    private static final Duration POLL_INTERVAL = Duration.ofMillis(25);

    private Await() {}

    /** Returns when the condition holds, and fails the test if it does not hold within {@link #TIMEOUT}. */
    public static void until(String description, BooleanSupplier condition) {
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                throw new AssertionError("timed out while waiting for " + description);
            }
            LockSupport.parkNanos(POLL_INTERVAL.toNanos());
        }
    }
}
