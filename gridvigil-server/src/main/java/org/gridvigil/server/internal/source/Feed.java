package org.gridvigil.server.internal.source;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A source of rows for the monitor. One thread takes the rows, and any thread may ask for the health. */
public interface Feed extends AutoCloseable {
    /**
     * Where the rows come from. After a restart, a recording or a simulation can be read again, but live rows cannot.
     */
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

    /**
     * Moves on to the position that was saved before a restart. Returns false if the rows up to it are not the same as
     * before, and the feed is then at its start again.
     */
    boolean resume(FeedPosition position);

    List<SourceHealth> health();

    @Override
    default void close() {}
}
