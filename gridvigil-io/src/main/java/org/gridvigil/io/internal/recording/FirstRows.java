package org.gridvigil.io.internal.recording;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Reads the start of a recording, and leaves the rest unread. */
public final class FirstRows {
    private FirstRows() {}

    private static final class StopReading extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    /** Passes on rows until {@code enough} returns true or the recording ends. */
    public static void read(Recording recording, Consumer<double[]> rows, BooleanSupplier enough) {
        try {
            recording.forEach((time, row, afterGap) -> {
                rows.accept(row);
                if (enough.getAsBoolean()) {
                    throw new StopReading();
                }
            });
        } catch (StopReading expected) {
            // The exception only serves to leave forEach early.
        }
    }
}
