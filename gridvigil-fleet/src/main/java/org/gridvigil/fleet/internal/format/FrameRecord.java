package org.gridvigil.fleet.internal.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;

/**
 * A record of the frame topic: one row of an area's readings, a part of such a row, or the end marker of a recording.
 *
 * @param values numbers, nulls and words. An end marker has none
 */
public record FrameRecord(
        String stream,
        long sequence,
        String time,
        boolean gap,
        Optional<FrameColumns> columns,
        Optional<JsonNode> values) {
    /** The most characters in a stream's name or a time. */
    public static final int MAX_TEXT_LENGTH = 200;

    /** Reads a frame, and refuses a malformed one with a message that names the field. */
    public static FrameRecord read(JsonNode json) {
        long sequence = JsonRecords.positiveInteger(json, "sequence", Long.MAX_VALUE);
        boolean isEnd = flag(json, "end");
        if (isEnd ? json.has("values") : !json.path("values").isArray()) {
            throw JsonRecords.invalidField("values", isEnd ? "left out where 'end' is true" : "an array");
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
                && !(json.get(field).isTextual() && json.get(field).asText().length() <= MAX_TEXT_LENGTH)) {
            throw JsonRecords.invalidField(field, "a string of up to " + MAX_TEXT_LENGTH + " characters");
        }
        return json.path(field).asText("");
    }

    static boolean flag(JsonNode json, String field) {
        if (json.hasNonNull(field) && !json.get(field).isBoolean()) {
            throw JsonRecords.invalidField(field, "true or false");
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
        columns.ifPresent(present -> present.write(json));
        values.ifPresentOrElse(array -> json.set("values", array), () -> json.put("end", true));
        return JsonRecords.split(json);
    }
}
