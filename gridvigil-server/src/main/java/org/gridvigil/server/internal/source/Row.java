package org.gridvigil.server.internal.source;

/**
 * One row of readings.
 *
 * @param readings per unit and in radians. Nothing changes the array later
 * @param afterGap whether time is missing before this row
 * @param arrivalNanos when the last of its readings arrived, by {@link System#nanoTime}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Row(String time, double[] readings, boolean afterGap, long arrivalNanos) {}
