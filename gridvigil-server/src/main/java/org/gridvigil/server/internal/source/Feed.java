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

    /** Returns the next row as soon as the source has it. A recording does not wait until it is due. */
    default Optional<Row> pollWithoutPacing() throws InterruptedException {
        return poll();
    }

    /** Returns the unit of times that are plain numbers, if the source states one, and otherwise an empty text. */
    default String timeUnit() {
        return "";
    }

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
