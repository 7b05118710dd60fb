package org.gridvigil.io.internal.recording;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gridvigil.io.internal.table.Timestamp;

/** Reads timestamps. Detection needs them only to know how far apart the rows are. */
public final class Times {
    private Times() {}

    /** Returns whether the step to the third time is a gap or goes backwards, compared with the step before it. */
    public static boolean isGapBeforeThird(String first, String second, String third) {
        GapDetector gaps = new GapDetector(List.of());
        gaps.advanceTo(Timestamp.read(first));
        gaps.advanceTo(Timestamp.read(second));
        return gaps.advanceTo(Timestamp.read(third)) != GapDetector.Step.USUAL;
    }

    /**
     * Reads a date and time, taken as UTC if it has no zone, or seconds to nanoseconds since 1970. A date whose day and
     * month could be either way round gives nothing.
     */
    public static Optional<Instant> parse(String text) {
        return Timestamp.read(text).flatMap(Timestamp::instant);
    }

    /**
     * Returns the seconds from one row to the next, unless the times are plain numbers. It is the lower median of the
     * steps, which ignores outages and extra scans. If several rows have the same time, the step to the next time is
     * divided among them.
     */
    static OptionalDouble secondsBetweenRows(List<Timestamp> times) {
        List<Double> steps = new ArrayList<>();
        int runStart = 0;
        for (int row = 1; row < times.size() && times.get(row).kind() != Timestamp.Kind.NUMBER; row++) {
            long step = times.get(row).since(times.get(runStart));
            if (step != 0) {
                steps.add(Math.abs(step / 1e9) / (row - runStart));
                runStart = row;
            }
        }
        return steps.stream()
                .mapToDouble(Double::doubleValue)
                .sorted()
                .skip((steps.size() - 1) / 2)
                .findFirst();
    }
}
