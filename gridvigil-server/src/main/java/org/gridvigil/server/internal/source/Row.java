package org.gridvigil.server.internal.source;

/**
 * One row of readings.
 *
 * @param readings per unit and in radians, in an array that no one else writes to
 * @param arrived when it was all here, by {@link System#nanoTime}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Row(String time, double[] readings, boolean afterGap, long arrived) {}
