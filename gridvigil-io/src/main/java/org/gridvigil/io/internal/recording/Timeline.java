package org.gridvigil.io.internal.recording;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Evenly spaced timestamps for simulated rows. */
public record Timeline(Instant start, double rowSeconds) {
    /** The times of the synthetic load: one row every five minutes, starting at midnight. */
    public static final Timeline SYNTHETIC = new Timeline(Instant.parse("2025-07-01T00:00:00Z"), 300);

    /** Returns the time of a row, counted from 1, to the microsecond. */
    public String time(long row) {
        return start.plus(Math.round((row - 1) * rowSeconds * 1e6), ChronoUnit.MICROS)
                .toString();
    }
}
