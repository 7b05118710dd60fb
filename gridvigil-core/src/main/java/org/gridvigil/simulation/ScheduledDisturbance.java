package org.gridvigil.simulation;

/** A disturbance and when it is active: from start to end, for {@code on} steps at a time, with {@code off} between. */
record ScheduledDisturbance(Disturbance disturbance, long start, long end, long on, long off) {
    boolean isActive(long step) {
        return step >= start && step <= end && (step - start) % (on + off) < on;
    }
}
