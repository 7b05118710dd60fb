package org.gridvigil.fleet.internal.worker;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.gridvigil.detect.Notice;
import org.gridvigil.fleet.internal.format.JsonRecords;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Step;

/**
 * Publishes an area's events. Each monitor numbers its incidents from 1, so this class adds an offset that keeps the
 * numbers unique when a monitor is replaced.
 */
final class EventPublisher implements Sink {
    private final String area;
    private final Consumer<ObjectNode> events;
    private final RoutinePublisher routine;
    private final Consumer<String> warnings;
    private final SortedMap<Integer, ObjectNode> openIncidents = new TreeMap<>();
    private int incidentOffset;
    private int incidentCount;

    /**
     * What is saved of an area's incidents.
     *
     * @param offset how many incidents the earlier monitors had
     * @param count the highest incident number so far
     * @param open the latest event of each open incident
     */
    record Incidents(int offset, int count, List<ObjectNode> open) {
        /** Returns the state after so many incidents, none of which is open. */
        static Incidents after(int count) {
            return new Incidents(count, count, List.of());
        }

        static Incidents read(JsonNode json) {
            List<ObjectNode> open = JsonRecords.objects(json, "open");
            open.forEach(event -> JsonRecords.require(event, "incident", JsonNode::isInt));
            return new Incidents(
                    JsonRecords.require(json, "earlier", JsonNode::isInt).asInt(),
                    JsonRecords.require(json, "total", JsonNode::isInt).asInt(),
                    open);
        }
    }

    EventPublisher(
            String area,
            Incidents saved,
            Consumer<ObjectNode> events,
            RoutinePublisher routine,
            Consumer<String> warnings) {
        this.routine = routine;
        this.area = area;
        this.events = events;
        this.warnings = warnings;
        incidentOffset = saved.offset;
        incidentCount = saved.count;
        saved.open.forEach(event -> openIncidents.put(event.path("incident").asInt(), event));
    }

    ObjectNode save() {
        ObjectNode json = JsonRecords.create().put("earlier", incidentOffset).put("total", incidentCount);
        json.putArray("open").addAll(openIncidents.values());
        return json;
    }

    @Override
    public void event(Event event) {
        Event numbered = EventJson.withIncidentOffset(incidentOffset, event);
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
    public void notice(Notice notice, String time) {
        routine.notice(notice, time);
    }

    @Override
    public void step(Step step) {
        routine.step(step).ifPresent(warnings);
    }

    @Override
    public void advice(String message) {
        warnings.accept(message);
    }

    /** Closes the open incidents when the monitor is replaced, because the new monitor does not know them. */
    void closeOpenIncidents(String reason) {
        closeOpenIncidents(reason, EventJson::clearOnReplacement);
    }

    /** Closes the open incidents when the operator gives up an unreadable state. */
    void closeOpenIncidentsAtReset() {
        String note = "Closed because the area's saved state was reset, and not because the readings became sound.";
        closeOpenIncidents(
                "its state was reset",
                latest -> EventJson.clearOnReplacement(latest).put("note", note));
    }

    private void closeOpenIncidents(String reason, UnaryOperator<ObjectNode> toClear) {
        warnings.accept(reason + ", so a new monitor starts. Incidents that were open are closed.");
        openIncidents.values().forEach(latest -> events.accept(toClear.apply(latest)));
        openIncidents.clear();
        incidentOffset = incidentCount;
    }
}
