package org.gridvigil.io.internal.event;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridvigil.detect.Notice;
import org.gridvigil.io.internal.output.NoticeText;

/** Writes notices as JSON, and reads them back. */
public final class NoticeJson {
    private NoticeJson() {}

    /** Returns a notice without the fields that it has no value for. As in an event, an unknown time is null. */
    public static ObjectNode toJson(Notice notice, String time) {
        ObjectNode json = EventJson.object()
                .put("step", notice.step())
                .put("cause", notice.cause().label());
        putText(json, "at", notice.at());
        putNumber(json, "from", notice.from());
        putNumber(json, "to", notice.to());
        putText(json, "unit", notice.unit());
        json.put("time", time.isEmpty() ? null : time).put("since", notice.since());
        putText(json, "note", notice.note());
        return json;
    }

    /** Reads a notice. There is none if its cause is from a later release. */
    public static Optional<Notice> read(JsonNode json) {
        return Stream.of(Notice.Cause.values())
                .filter(cause -> cause.label().equals(json.path("cause").asText()))
                .findFirst()
                .map(cause -> new Notice(
                        json.path("step").asLong(),
                        json.path("since").asLong(),
                        cause,
                        json.path("at").asText(""),
                        json.path("from").asDouble(Double.NaN),
                        json.path("to").asDouble(Double.NaN),
                        json.path("unit").asText(""),
                        json.path("note").asText("")));
    }

    /** Returns a few words for a notice. One of an unknown cause is given by its cause and its place. */
    public static String headline(JsonNode json) {
        return read(json)
                .map(NoticeText::headline)
                .orElseGet(() ->
                        (json.path("cause").asText() + " " + json.path("at").asText("")).strip());
    }

    private static void putText(ObjectNode json, String field, String text) {
        if (!text.isEmpty()) {
            json.put(field, text);
        }
    }

    private static void putNumber(ObjectNode json, String field, double value) {
        if (Double.isFinite(value)) {
            EventJson.putNumber(json, field, value);
        }
    }
}
