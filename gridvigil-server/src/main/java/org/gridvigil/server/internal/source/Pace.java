package org.gridvigil.server.internal.source;

import java.util.concurrent.TimeUnit;

/** Lets rows through at a steady rate. After a hold-up of over a second it does not try to catch up. */
final class Pace {
    private static final long SECOND = 1_000_000_000L;
    private static final long LONGEST_NAP = SECOND / 20;

    private final long period;
    private long due = System.nanoTime();

    Pace(double rowsASecond) {
        period = Math.round(Math.min(1e6, 1 / rowsASecond) * SECOND);
    }

    /** Waits a little, and returns whether a row is due. */
    boolean admits() throws InterruptedException {
        TimeUnit.NANOSECONDS.sleep(Math.min(LONGEST_NAP, due - System.nanoTime()));
        long overdue = System.nanoTime() - due;
        if (overdue >= 0) {
            due += period + (overdue > SECOND ? overdue : 0);
        }
        return overdue >= 0;
    }
}
