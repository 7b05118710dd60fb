package org.gridvigil.server.internal.alert;

import com.fasterxml.jackson.databind.node.ObjectNode;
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

/** Words an event in the Common Event Format, behind a syslog header. */
record Cef(boolean simulated) {
    private static final int LOCAL0 = 16;
    private static final int LONGEST_VALUE = 500;

    String message(StoredEvent stored) {
        ObjectNode event = EventJson.parse(stored.json());
        String type = event.path("event").asText();
        String kind = event.path("kind").asText();
        int severity = type.equals("clear") ? 1 : kind.equals("attack") ? 9 : kind.equals("data-loss") ? 5 : 6;
        int priority = 8 * LOCAL0 + (severity == 9 ? 2 : severity == 1 ? 5 : 4);
        ObjectNode words = EventJson.words(event);
        List<String> meters = event.path("meters").findValuesAsText("id");
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("rt", Long.toString(stored.recorded().toEpochMilli()));
        fields.put("externalId", Long.toString(stored.id()));
        fields.put("act", type);
        fields.put("cat", kind);
        custom(fields, "cn1", "incident", event.path("incident").asText());
        custom(fields, "cn2", "step", event.path("step").asText());
        custom(fields, "cn3", "since", event.path("since").asText());
        custom(fields, "cs1", "meters", Text.few(meters));
        custom(fields, "cs2", "branches", Text.few(EventJson.texts(event.path("branches"))));
        custom(fields, "cs3", "time", event.path("time").asText(""));
        custom(fields, "cs4", "area", event.path("area").asText(""));
        fields.put(
                "msg",
                Text.few(IntStream.range(0, meters.size())
                        .mapToObj(index -> meters.get(index) + " "
                                + words.path("effects").path(index).asText())
                        .toList()));
        String header = Stream.of(
                        "GridVigil",
                        "GridVigil",
                        Objects.requireNonNullElse(Cef.class.getPackage().getImplementationVersion(), "0"),
                        kind + ":" + type,
                        (simulated ? "SIMULATED: " : "")
                                + words.path("headline").asText(),
                        Integer.toString(severity))
                .map(text -> escape(text, "|"))
                .collect(Collectors.joining("|", "CEF:0|", "|"));
        return "<" + priority + ">1 " + stored.recorded() + " - gridvigil - - - " + header
                + fields.entrySet().stream()
                        .filter(field -> !field.getValue().isEmpty())
                        .map(field -> field.getKey() + "=" + escape(field.getValue(), "="))
                        .collect(Collectors.joining(" "));
    }

    private static void custom(Map<String, String> fields, String key, String label, String value) {
        fields.put(key + "Label", value.isEmpty() ? "" : label);
        fields.put(key, value);
    }

    /** The header's fields end at a bar, and an extension's value at the next key's equals sign. */
    private static String escape(String text, String delimiter) {
        String shortened = text.length() > LONGEST_VALUE ? text.substring(0, LONGEST_VALUE) + "..." : text;
        return Text.printable(shortened).replace("\\", "\\\\").replace(delimiter, "\\" + delimiter);
    }
}
