package org.gridvigil.simulation;

/** A tampering and its timetable: from start to end, {@code on} steps at a time with {@code off} steps between. */
record Plan(Tampering tampering, long start, long end, long on, long off) {
    boolean isActive(long step) {
        return step >= start && step <= end && (step - start) % (on + off) < on;
    }
}
