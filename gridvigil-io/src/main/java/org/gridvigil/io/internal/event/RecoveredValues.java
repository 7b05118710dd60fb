package org.gridvigil.io.internal.event;

import java.util.List;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Interval;
import org.gridvigil.meter.Meter;
import org.jspecify.annotations.Nullable;

/** What a meter should have read, for showing beside what it did read. */
public final class RecoveredValues {
    private RecoveredValues() {}

    /**
     * Returns the estimated value for the interval's last row, per unit, or NaN if there is none. An angle is shifted
     * by whole turns to lie within half a turn of its reading.
     */
    public static double of(@Nullable Estimate estimate, Interval interval, List<Meter> meters, int meter) {
        double reading = interval.reading(interval.rows() - 1, meter);
        double expected = estimate == null ? Double.NaN : estimate.reading(meter);
        return meters.get(meter).quantity().isAngle() && !Double.isNaN(reading)
                ? reading - Math.IEEEremainder(reading - expected, 2 * Math.PI)
                : expected;
    }
}
