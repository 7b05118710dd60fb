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

/**
 * Publishes an area's events. Each monitor numbers its incidents from 1, so this class adds an offset that keeps the
 * numbers unique when a monitor is replaced.
 */
final class EventPublisher implements Sink {
    private final String area;
    private final Consumer<ObjectNode> events;
    private final Consumer<String> warnings;
    private final SortedMap<Integer, ObjectNode> openIncidents = new TreeMap<>();
    private int incidentOffset;
    private int incidentCount;

    EventPublisher(String area, JsonNode saved, Consumer<ObjectNode> events, Consumer<String> warnings) {
        this.area = area;
        this.events = events;
        this.warnings = warnings;
        incidentOffset = saved.path("earlier").asInt();
        incidentCount = saved.path("total").asInt();
        saved.path("open")
                .forEach(event -> openIncidents.put(event.path("incident").asInt(), (ObjectNode) event));
    }

    ObjectNode save() {
        ObjectNode json = JsonRecords.create().put("earlier", incidentOffset).put("total", incidentCount);
        json.putArray("open").addAll(openIncidents.values());
        return json;
    }

    @Override
    public void event(Event event) {
        Event numbered = EventJson.after(incidentOffset, event);
        ObjectNode json = JsonRecords.create().put("area", area).setAll(EventJson.toJson(numbered));
        incidentCount = Math.max(incidentCount, numbered.incident());
        if (event.type() == Event.Type.CLEAR) {
            openIncidents.remove(numbered.incident());
        } else {
            openIncidents.put(numbered.incident(), json);
        }
        events.accept(json);
    }

    @Override
    public void advice(String message) {
        warnings.accept(message);
    }

    /** Closes the open incidents when the monitor is replaced, because the new monitor does not know them. */
    void closeOpenIncidents(String reason) {
        warnings.accept(reason + ", so a new monitor starts. Incidents that were open are closed.");
        openIncidents.values().forEach(latest -> events.accept(EventJson.abandoned(latest)));
        openIncidents.clear();
        incidentOffset = incidentCount;
    }
}
