package org.gridvigil.io.internal.pmu;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.Map;

/**
 * The samples of one time.
 *
 * @param micros the reporting time, since 1970
 * @param samples by stream; a stream that had none is left out
 * @param completed the local time at which the last of them came
 */
public record Scan(long micros, Map<StreamQueue, Sample> samples, boolean afterGap, long completed) {
    /** A device's time within this many µs of the reporting time differs only by the rounding of its time base. */
    private static final long ROUNDING = 100;

    /** Returns the time in ISO form: the reporting time, unless every device states another. */
    public String time() {
        long nearest = samples.values().stream()
                .map(Sample::micros)
                .min(Comparator.comparingLong(stated -> Math.abs(stated - micros)))
                .orElse(micros);
        return Instant.EPOCH
                .plus(Math.abs(nearest - micros) <= ROUNDING ? micros : nearest, ChronoUnit.MICROS)
                .toString();
    }
}
