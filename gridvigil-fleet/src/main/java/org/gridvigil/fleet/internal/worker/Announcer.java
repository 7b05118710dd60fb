package org.gridvigil.fleet.internal.worker;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.gridvigil.fleet.internal.format.JsonRecords;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Sink;

/** Gives out an area's events. Their numbers go on when one monitor follows another. */
final class Announcer implements Sink {
    private final String area;
    private final Consumer<ObjectNode> events;
    private final Consumer<String> warnings;
    private final SortedMap<Integer, ObjectNode> open = new TreeMap<>();
    private int earlier;
    private int total;

    Announcer(String area, JsonNode saved, Consumer<ObjectNode> events, Consumer<String> warnings) {
        this.area = area;
        this.events = events;
        this.warnings = warnings;
        earlier = saved.path("earlier").asInt();
        total = saved.path("total").asInt();
        saved.path("open").forEach(event -> open.put(event.path("incident").asInt(), (ObjectNode) event));
    }

    ObjectNode save() {
        ObjectNode json = JsonRecords.create().put("earlier", earlier).put("total", total);
        json.putArray("open").addAll(open.values());
        return json;
    }

    @Override
    public void event(Event event) {
        Event numbered = EventJson.after(earlier, event);
        ObjectNode json = JsonRecords.create().put("area", area).setAll(EventJson.toJson(numbered));
        total = Math.max(total, numbered.incident());
        if (event.type() == Event.Type.CLEAR) {
            open.remove(numbered.incident());
        } else {
            open.put(numbered.incident(), json);
        }
        events.accept(json);
    }

    @Override
    public void advice(String message) {
        warnings.accept(message);
    }

    /** Closes the open incidents, since a new monitor will not know them. */
    void startAfresh(String reason) {
        warnings.accept(reason + ", so a new monitor starts. Incidents that were open are closed.");
        open.values().forEach(latest -> events.accept(EventJson.abandoned(latest)));
        open.clear();
        earlier = total;
    }
}
