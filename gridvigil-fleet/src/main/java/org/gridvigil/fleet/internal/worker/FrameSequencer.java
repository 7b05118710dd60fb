package org.gridvigil.fleet.internal.worker;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.fleet.internal.format.FrameRecord;
import org.gridvigil.fleet.internal.format.JsonRecords;
import org.gridvigil.io.internal.recording.Times;
import org.gridvigil.wording.internal.Operation;
import org.jspecify.annotations.Nullable;

/** Drops an area's duplicate frames, joins the parts of split frames, and detects gaps in the sequence numbers. */
final class FrameSequencer {
    /**
     * A live sender gets a new stream name at each start. Above this limit, the least recently used stream is
     * forgotten.
     */
    private static final int MAX_STREAMS = 1000;

    private final Map<String, StreamPosition> positions = new LinkedHashMap<>();
    private final SortedMap<Integer, ObjectNode> parts = new TreeMap<>();
    private String lastStream = "";
    private String lastTime = "";
    private String timeBeforeLast = "";
    private @Nullable PendingColumns pendingColumns;

    /**
     * How far a stream has been processed.
     *
     * @param sequence the number of its last frame
     * @param columnsDigest the digest of its columns
     * @param valuesHash the hash of its last frame's values, or 0 if that is unknown
     */
    private record StreamPosition(long sequence, String columnsDigest, long valuesHash) {}

    /** The columns of a frame that was refused. The later frames of its stream do not repeat them. */
    private record PendingColumns(String stream, FrameColumns columns) {}

    FrameSequencer() {}

    /** Continues from what {@link #save} returned. Throws {@link BadInputException} if a field is missing or wrong. */
    FrameSequencer(JsonNode saved) {
        JsonRecords.require(saved, "streams", JsonNode::isObject)
                .forEachEntry((stream, position) -> positions.put(
                        stream,
                        new StreamPosition(
                                JsonRecords.require(position, "sequence", JsonNode::isIntegralNumber)
                                        .asLong(),
                                text(position, "columns"),
                                position.path("values").asLong())));
        for (ObjectNode part : JsonRecords.objects(saved, "parts")) {
            parts.put(JsonRecords.part(part), part);
        }
        lastStream = text(saved, "lastStream");
        lastTime = text(saved, "lastTime");
        timeBeforeLast = text(saved, "timeBefore");
        if (saved.has("offer")) {
            pendingColumns = new PendingColumns(
                    saved.get("offer").path("stream").asText(), FrameColumns.read(saved.get("offer")));
        }
    }

    private static String text(JsonNode saved, String field) {
        return JsonRecords.require(saved, field, JsonNode::isTextual).asText();
    }

    ObjectNode save() {
        ObjectNode json = JsonRecords.create()
                .put("lastStream", lastStream)
                .put("lastTime", lastTime)
                .put("timeBefore", timeBeforeLast);
        ObjectNode streams = json.putObject("streams");
        positions.forEach((stream, position) -> streams.putObject(stream)
                .put("sequence", position.sequence)
                .put("columns", position.columnsDigest)
                .put("values", position.valuesHash));
        if (pendingColumns != null) {
            pendingColumns.columns.write(json.putObject("offer").put("stream", pendingColumns.stream));
        }
        json.putArray("parts").addAll(parts.values());
        return json;
    }

    private StreamPosition position(FrameRecord frame) {
        return positions.getOrDefault(frame.stream(), new StreamPosition(0, "", 0));
    }

    boolean isDuplicate(FrameRecord frame) {
        return frame.sequence() <= position(frame).sequence;
    }

    /** Refuses a frame that has the number of its stream's last frame but other values. The frame must not be split. */
    void requireSameValues(FrameRecord duplicate) {
        StreamPosition position = position(duplicate);
        if (duplicate.sequence() == position.sequence
                && position.valuesHash != 0
                && position.valuesHash != hash(duplicate)) {
            throw new BadInputException("its stream has already had frame " + position.sequence
                    + ", with other values, so the frames up to this one were dropped as repeats. Give another recording a new 'stream', as with "
                    + Operation.SEND_NEW_STREAM + ".");
        }
    }

    private static long hash(FrameRecord frame) {
        long hash = 1;
        for (JsonNode value : frame.values().orElseThrow()) {
            hash = 31 * hash + Double.hashCode(value.asDouble());
        }
        return hash;
    }

    /** Keeps a frame's columns, if it has any, until a frame of its stream has been processed. */
    void rememberColumns(FrameRecord frame) {
        frame.columns().ifPresent(columns -> pendingColumns = new PendingColumns(frame.stream(), columns));
    }

    /** Returns a frame's own columns, or else those of an earlier refused frame, if their number fits its values. */
    Optional<FrameColumns> columnsOf(FrameRecord frame) {
        return frame.columns()
                .or(() -> Optional.ofNullable(pendingColumns)
                        .filter(earlier -> earlier.stream.equals(frame.stream()))
                        .map(PendingColumns::columns)
                        .filter(columns -> columns.header().size()
                                == frame.values().orElseThrow().size()));
    }

    /** Returns whether this record has the stream and the sequence number of the last processed frame. */
    boolean isLatest(FrameRecord frame) {
        return frame.stream().equals(lastStream) && frame.sequence() == position(frame).sequence;
    }

    /** Returns whether the last processed frame of this frame's stream had the columns with this digest. */
    boolean hasColumns(FrameRecord frame, String columnsDigest) {
        return position(frame).columnsDigest.equals(columnsDigest);
    }

    /**
     * Returns the whole frame once all its parts have arrived. If another frame arrives first, the waiting parts go to
     * {@code droppedParts}.
     */
    Optional<FrameRecord> assemble(FrameRecord frame, ObjectNode json, Consumer<ObjectNode> droppedParts) {
        int count = JsonRecords.parts(json);
        int part = JsonRecords.part(json);
        if (parts.values().stream()
                .limit(1)
                .anyMatch(waiting -> JsonRecords.parts(waiting) != count || !isPartOf(frame, waiting))) {
            parts.values().forEach(droppedParts);
            parts.clear();
        }
        if (count == 1) {
            return Optional.of(frame);
        }
        parts.put(part, json);
        if (parts.size() < count) {
            return Optional.empty();
        }
        ObjectNode whole = JsonRecords.join(parts.values());
        parts.clear();
        return Optional.of(FrameRecord.read(whole));
    }

    private static boolean isPartOf(FrameRecord frame, JsonNode part) {
        return part.path("sequence").asLong() == frame.sequence()
                && part.path("stream").asText("").equals(frame.stream());
    }

    /** Records that a frame is processed, and returns whether there is a gap before it. */
    boolean advance(FrameRecord frame, String columnsDigest) {
        boolean gap = frame.gap()
                || (!positions.isEmpty()
                        && (frame.stream().equals(lastStream)
                                ? frame.sequence() != position(frame).sequence + 1
                                : Times.isGapBeforeThird(timeBeforeLast, lastTime, frame.time())));
        positions.remove(frame.stream());
        positions.put(frame.stream(), new StreamPosition(frame.sequence(), columnsDigest, hash(frame)));
        if (pendingColumns != null && pendingColumns.stream.equals(frame.stream())) {
            pendingColumns = null;
        }
        if (positions.size() > MAX_STREAMS) {
            positions.remove(positions.keySet().iterator().next());
        }
        lastStream = frame.stream();
        timeBeforeLast = lastTime;
        lastTime = frame.time();
        return gap;
    }
}
