package org.gridvigil.io.internal.recording;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gridvigil.io.internal.table.Stamp;

/** Reads the time column, for the one thing that detection needs of it: how far apart the rows are. */
public final class Times {
    private Times() {}

    /** Returns whether rows are missing before the last of three times, or it goes back. */
    public static boolean endInGap(String first, String second, String third) {
        Gaps gaps = new Gaps(List.of());
        gaps.to(Stamp.read(first));
        gaps.to(Stamp.read(second));
        return gaps.to(Stamp.read(third)) != Gaps.Step.USUAL;
    }

    /**
     * Reads a date and time, taken as UTC if it has no zone, or seconds to nanoseconds since 1970. A date whose day and
     * month could be either way round gives nothing.
     */
    public static Optional<Instant> parse(String text) {
        return Stamp.read(text).flatMap(Stamp::instant);
    }

    /**
     * Returns the seconds from one row to the next, unless the times are plain numbers. The lower median counts, since a
     * long step is an outage and a short one an extra scan. Rows with one time share the step to the next.
     */
    static OptionalDouble spacing(List<Stamp> times) {
        List<Double> steps = new ArrayList<>();
        int runStart = 0;
        for (int row = 1; row < times.size() && times.get(row).kind() != Stamp.Kind.NUMBER; row++) {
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
