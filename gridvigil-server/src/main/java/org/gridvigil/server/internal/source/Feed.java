package org.gridvigil.server.internal.source;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Rows as they fall due. One thread takes them; any may ask for the health. */
public interface Feed extends AutoCloseable {
    /** What the rows are, which says what a restart can go back to. */
    enum Kind {
        LIVE,
        RECORDING,
        SIMULATION;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    Kind kind();

    /** Returns the next row, or nothing if none is due within a few hundredths of a second. */
    Optional<Row> poll() throws InterruptedException;

    default boolean hasEnded() {
        return false;
    }

    /** Goes on after rows that were watched before, and returns whether they are the same ones as then. */
    boolean resume(FeedPosition watched);

    List<SourceHealth> health();

    @Override
    default void close() {}
}
