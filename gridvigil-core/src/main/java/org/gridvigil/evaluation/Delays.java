package org.gridvigil.evaluation;

import java.util.Arrays;

/**
 * How soon a detector caught an attack. An alarm at the attack's first step has delay 0.
 *
 * @param missed the share not caught within {@value #MISSED_AFTER} steps
 * @param trials those that count: all but the {@code early} ones, which alarmed before the attack
 * @param cut the trials whose delay was cut at the horizon
 */
public record Delays(Mean delay, Mean missed, int trials, int early, int cut) {
    /** An attack that is not caught within this many intervals counts as missed. */
    public static final int MISSED_AFTER = 50;

    /**
     * Summarises trials. Each delay is the alarm's step minus the attack's first step, so it is negative for an early
     * alarm. A trial with no alarm may have any delay beyond the end of the run.
     */
    public static Delays of(long[] delays, int horizon) {
        long[] kept = Arrays.stream(delays).filter(delay -> delay >= 0).toArray();
        return new Delays(
                Mean.of(Arrays.stream(kept)
                        .mapToDouble(delay -> (double) Math.min(delay, horizon))
                        .toArray()),
                Mean.of(Arrays.stream(kept)
                        .mapToDouble(delay -> delay > MISSED_AFTER ? 1 : 0)
                        .toArray()),
                kept.length,
                delays.length - kept.length,
                (int) Arrays.stream(kept).filter(delay -> delay > horizon).count());
    }

    /** Returns the last step that a trial needs. */
    public static long lastStep(long start, int horizon) {
        return start + Math.max(horizon, MISSED_AFTER);
    }
}
