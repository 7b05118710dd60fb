package org.gridvigil.fleet.internal.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;

/**
 * One row of an area's readings, or a part of it, or the mark of a recording's end.
 *
 * @param values numbers, nulls and words; nothing in a mark
 */
public record FrameRecord(
        String stream,
        long sequence,
        String time,
        boolean gap,
        Optional<FrameColumns> columns,
        Optional<JsonNode> values) {
    /** The most characters in a stream's name or a time. */
    public static final int LONGEST_TEXT = 200;

    /** Reads a frame, and says what is wrong with one that is malformed. */
    public static FrameRecord read(JsonNode json) {
        long sequence = JsonRecords.count(json, "sequence", Long.MAX_VALUE);
        boolean isEnd = flag(json, "end");
        if (isEnd ? json.has("values") : !json.path("values").isArray()) {
            throw JsonRecords.wrong("values", isEnd ? "left out where 'end' is true" : "an array");
        }
        return new FrameRecord(
                text(json, "stream"),
                sequence,
                text(json, "time"),
                flag(json, "gap"),
                json.hasNonNull("columns") ? Optional.of(FrameColumns.read(json)) : Optional.empty(),
                isEnd ? Optional.empty() : Optional.of(json.path("values")));
    }

    private static String text(JsonNode json, String field) {
        if (json.hasNonNull(field)
                && !(json.get(field).isTextual() && json.get(field).asText().length() <= LONGEST_TEXT)) {
            throw JsonRecords.wrong(field, "a string of up to " + LONGEST_TEXT + " characters");
        }
        return json.path(field).asText("");
    }

    static boolean flag(JsonNode json, String field) {
        if (json.hasNonNull(field) && !json.get(field).isBoolean()) {
            throw JsonRecords.wrong(field, "true or false");
        }
        return json.path(field).asBoolean();
    }

    /** Returns the records that carry this frame, in their order. */
    public List<byte[]> write() {
        ObjectNode json = JsonRecords.create().put("stream", stream).put("sequence", sequence);
        if (!time.isEmpty()) {
            json.put("time", time);
        }
        if (gap) {
            json.put("gap", true);
        }
        columns.ifPresent(stated -> stated.write(json));
        values.ifPresentOrElse(array -> json.set("values", array), () -> json.put("end", true));
        return JsonRecords.split(json);
    }
}
