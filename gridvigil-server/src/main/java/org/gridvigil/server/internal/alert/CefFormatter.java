package org.gridvigil.server.internal.alert;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.server.internal.store.StoredEvent;
import org.gridvigil.server.internal.store.StoredNotice;

/** Formats an event or a notice as an RFC 5424 syslog message whose body is in the Common Event Format (CEF). */
record CefFormatter(boolean simulated) {
    private static final int FACILITY_LOCAL0 = 16;
    private static final int MAX_VALUE_LENGTH = 500;

    /** Notices are the least severe in CEF, and informational in syslog. */
    private static final int NOTICE_SEVERITY = 0;

    String format(StoredEvent stored) {
        ObjectNode event = EventJson.parse(stored.json());
        String type = event.path("event").asText();
        String kind = event.path("kind").asText();
        // CEF's severity runs from 0 to 10, where 10 is the most severe.
        int severity = type.equals("clear") ? 1 : kind.equals("attack") ? 9 : kind.equals("data-loss") ? 5 : 6;
        ObjectNode wording = EventJson.describe(event);
        List<String> meters = event.path("meters").findValuesAsText("id");
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("rt", Long.toString(stored.recorded().toEpochMilli()));
        fields.put("externalId", Long.toString(stored.id()));
        fields.put("act", type);
        fields.put("cat", kind);
        putCustomField(fields, "cn1", "incident", event.path("incident").asText());
        putCustomField(fields, "cn2", "step", event.path("step").asText());
        putCustomField(fields, "cn3", "since", event.path("since").asText());
        putCustomField(fields, "cs1", "meters", Text.few(meters));
        putCustomField(fields, "cs2", "branches", Text.few(EventJson.texts(event.path("branches"))));
        putCustomField(fields, "cs3", "time", event.path("time").asText(""));
        putCustomField(fields, "cs4", "area", event.path("area").asText(""));
        putCustomField(fields, "cs5", "devices", Text.few(event.path("devices").findValuesAsText("id")));
        putCustomField(fields, "cs6", "buses", Text.few(EventJson.texts(event.path("buses"))));
        fields.put("reason", event.path("cause").asText(""));
        fields.put(
                "msg",
                Text.few(IntStream.range(0, meters.size())
                        .mapToObj(index -> meters.get(index) + " "
                                + wording.path("effects").path(index).asText())
                        .toList()));
        return message(
                stored.recorded(), kind + ":" + type, wording.path("headline").asText(), severity, fields);
    }

    String format(StoredNotice stored) {
        ObjectNode notice = stored.described();
        String cause = notice.path("cause").asText();
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("rt", Long.toString(stored.recorded().toEpochMilli()));
        fields.put("externalId", "notice-" + stored.id());
        fields.put("act", "notice");
        fields.put("reason", cause);
        putCustomField(fields, "cn2", "step", notice.path("step").asText());
        putCustomField(fields, "cn3", "since", notice.path("since").asText());
        putCustomField(fields, "cs1", "at", notice.path("at").asText(""));
        putCustomField(fields, "cs3", "time", notice.path("time").asText(""));
        putCustomField(fields, "cs4", "area", notice.path("area").asText(""));
        fields.put("msg", notice.path("note").asText(""));
        return message(
                stored.recorded(), "notice:" + cause, notice.path("headline").asText(), NOTICE_SEVERITY, fields);
    }

    private String message(
            Instant recorded, String eventClass, String headline, int severity, Map<String, String> fields) {
        // priority = 8 × facility + syslog severity, where 2 is critical, 4 a warning, 5 significant and 6
        // informational.
        int priority = 8 * FACILITY_LOCAL0
                + switch (severity) {
                    case 9 -> 2;
                    case 1 -> 5;
                    case NOTICE_SEVERITY -> 6;
                    default -> 4;
                };
        String header = Stream.of(
                        "GridVigil",
                        "GridVigil",
                        Objects.requireNonNullElse(
                                CefFormatter.class.getPackage().getImplementationVersion(), "0"),
                        eventClass,
                        (simulated ? "SIMULATED: " : "") + headline,
                        Integer.toString(severity))
                .map(text -> escape(text, "|"))
                .collect(Collectors.joining("|", "CEF:0|", "|"));
        return "<" + priority + ">1 " + recorded + " - gridvigil - - - " + header
                + fields.entrySet().stream()
                        .filter(field -> !field.getValue().isEmpty())
                        .map(field -> field.getKey() + "=" + escape(field.getValue(), "="))
                        .collect(Collectors.joining(" "));
    }

    private static void putCustomField(Map<String, String> fields, String key, String label, String value) {
        fields.put(key + "Label", value.isEmpty() ? "" : label);
        fields.put(key, value);
    }

    /**
     * Shortens a text and escapes its delimiter. In the header that is a bar, and in the extension it is an equals
     * sign.
     */
    private static String escape(String text, String delimiter) {
        String shortened = text.length() > MAX_VALUE_LENGTH ? text.substring(0, MAX_VALUE_LENGTH) + "..." : text;
        return Text.printable(shortened).replace("\\", "\\\\").replace(delimiter, "\\" + delimiter);
    }
}
