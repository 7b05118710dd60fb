package org.gridvigil.fleet.internal.worker;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.fleet.internal.format.JsonRecords;

/** The layout of one area's saved state: its four parts, their format version, and the backups of earlier states. */
final class AreaStore {
    /**
     * The version of the JSON parts. Version 2 has the same fields as version 1, but its checkpoint may have format 2.
     * A worker that knows only version 1 would take such a checkpoint for a changed set-up and overwrite it. The higher
     * version makes that worker stop instead.
     */
    static final int VERSION = 2;

    /**
     * How many states of earlier set-ups are kept. One is too few, because correcting a mistake in the options changes
     * the set-up a second time. Every backup takes memory on a worker and on its standby.
     */
    static final int MAX_BACKUPS = 3;

    private final ChunkedStore chunks;

    /** A part of the state. Its key is stored in Kafka, and must never change. */
    enum Part {
        SEQUENCER("intake"),
        INCIDENTS("incidents"),
        COLUMNS("columns"),
        CHECKPOINT("monitor");

        private final String key;

        Part(String key) {
            this.key = key;
        }

        String key() {
            return key;
        }
    }

    AreaStore(ChunkedStore chunks) {
        this.chunks = chunks;
    }

    /**
     * Reads a JSON part, if it is there.
     *
     * @param parser throws {@link BadInputException} if a field is missing or wrong
     * @throws UnreadableStateException if the part is damaged or has a later version
     */
    <T> Optional<T> read(Part part, Function<JsonNode, T> parser) {
        if (!chunks.contains(part.key)) {
            return Optional.empty();
        }
        try {
            ObjectNode json = JsonRecords.parse(chunks.get(part.key));
            if (JsonRecords.version(json) > VERSION) {
                throw UnreadableStateException.newer(part);
            }
            return Optional.of(parser.apply(json));
        } catch (BadInputException e) {
            throw UnreadableStateException.damaged(part, String.valueOf(e.getMessage()));
        }
    }

    /** Reads a JSON part, or returns nothing if it is missing or unreadable. */
    <T> Optional<T> salvage(Part part, Function<JsonNode, T> parser) {
        try {
            return read(part, parser);
        } catch (UnreadableStateException e) {
            return Optional.empty();
        }
    }

    /** Refuses a state that lacks a part. The columns and the checkpoint exist only once a monitor has started. */
    void requireAllParts() {
        List<Part> present = Stream.of(Part.values())
                .filter(part -> chunks.contains(part.key))
                .toList();
        boolean hasMonitor = present.contains(Part.COLUMNS) || present.contains(Part.CHECKPOINT);
        for (Part part : hasMonitor ? List.of(Part.values()) : List.of(Part.SEQUENCER, Part.INCIDENTS)) {
            if (!present.isEmpty() && !present.contains(part)) {
                throw UnreadableStateException.damaged(part, "it is missing");
            }
        }
    }

    byte[] checkpoint() {
        return chunks.get(Part.CHECKPOINT.key);
    }

    void write(Part part, ObjectNode json) {
        chunks.put(part.key, JsonRecords.write(json.put("version", VERSION)));
    }

    void writeCheckpoint(byte[] checkpoint) {
        chunks.put(Part.CHECKPOINT.key, checkpoint);
    }

    /**
     * Copies the state to the backup {@code replaced-1}, after moving each earlier backup one number up. Returns the
     * prefix of the copy's keys.
     */
    String backUp() {
        for (Part part : Part.values()) {
            for (int number = MAX_BACKUPS; number > 1; number--) {
                chunks.copy(backupName(number - 1) + "/" + part.key, backupName(number) + "/" + part.key);
            }
            chunks.copy(part.key, backupName(1) + "/" + part.key);
        }
        return chunks.prefix(backupName(1));
    }

    private static String backupName(int number) {
        return "replaced-" + number;
    }

    /** Returns a short hash of the area's name and of all stored bytes of its state. */
    String hash() {
        return chunks.hash(Stream.of(Part.values()).map(Part::key).toList());
    }

    /** Moves an unreadable state to keys of its own, which are never deleted. Returns their prefix. */
    String quarantine() {
        String name = "unreadable-" + hash();
        for (Part part : Part.values()) {
            chunks.copy(part.key, name + "/" + part.key);
            chunks.delete(part.key);
        }
        return chunks.prefix(name);
    }
}
