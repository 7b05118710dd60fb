package org.gridvigil.io.internal.recording;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Reads the start of a recording, and leaves the rest unread. */
public final class FirstRows {
    private FirstRows() {}

    private static final class Enough extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    /** Gives rows as {@link Recording#forEach} does, until there are enough. */
    public static void read(Recording recording, Consumer<double[]> rows, BooleanSupplier enough) {
        try {
            recording.forEach((time, row, afterGap) -> {
                rows.accept(row);
                if (enough.getAsBoolean()) {
                    throw new Enough();
                }
            });
        } catch (Enough expected) {
            // A recording has no other way to stop.
        }
    }
}
