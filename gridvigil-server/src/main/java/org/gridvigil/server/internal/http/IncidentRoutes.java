package org.gridvigil.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.picture.GridPicture;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Site;
import org.gridvigil.server.internal.store.Incident;
import org.gridvigil.server.internal.store.IncidentStore;
import org.jspecify.annotations.Nullable;

/** The routes that list, describe and acknowledge incidents, and the one that draws their places on the grid. */
final class IncidentRoutes {
    private static final int INCIDENTS_PER_QUERY = 200;
    private static final int MAX_DRAWN_BUSES = 3000;
    private static final int MAX_NOTE_LENGTH = 2000;

    private final ApiContext context;
    private final IncidentStore store;
    private final Map<String, Meter> metersById;
    private Map<Integer, List<Site>> cachedMarks = Map.of();
    private @Nullable ObjectNode cachedPicture;

    IncidentRoutes(ApiContext context) {
        this.context = context;
        store = context.store();
        metersById = context.loop().stream()
                .flatMap(loop -> loop.definition().setup().meters().stream())
                .collect(Collectors.toMap(Meter::id, meter -> meter));
    }

    void list(Context request) throws IOException {
        long lastId = Api.wholeNumber(request.queryParam("after"), "after", 0);
        OutputStream out = request.contentType("application/json").outputStream();
        String separator = "";
        out.write('[');
        for (List<Incident> page = store.incidentsAfter(lastId, INCIDENTS_PER_QUERY);
                !page.isEmpty();
                page = store.incidentsAfter(lastId, INCIDENTS_PER_QUERY)) {
            for (Incident incident : page) {
                out.write((separator + latestEvent(incident)).getBytes(UTF_8));
                separator = ",";
                lastId = incident.id();
            }
        }
        out.write(']');
    }

    private static ObjectNode latestEvent(Incident incident) {
        ObjectNode json = incident.latest().deepCopy();
        if (json.has("area")) {
            json.put("id", incident.id());
        }
        incident.acknowledgement()
                .ifPresent(acknowledgement -> json.putObject("acknowledgement")
                        .put("time", acknowledgement.time().toString())
                        .put("note", acknowledgement.note()));
        return json;
    }

    private static ObjectNode describe(Incident incident) {
        return latestEvent(incident)
                .put("id", incident.id())
                .put("open", incident.isOpen())
                .put("alarmStep", incident.alarmStep())
                .put("alarmTime", incident.alarmTime())
                .put("sinceTime", incident.sinceTime())
                .setAll(EventJson.describe(incident.latest()));
    }

    void summaries(Context request) {
        ArrayNode list = JsonNodeFactory.instance.arrayNode();
        for (Incident incident :
                store.openThenNewest(Objects.requireNonNullElse(request.queryParam("area"), ""), INCIDENTS_PER_QUERY)) {
            ObjectNode json = describe(incident).put("where", EventJson.where(incident.latest()));
            list.add((incident.isOpen() ? withMarks(json, incident) : json)
                    .remove(List.of("meters", "effects", "remarks", "unobserved")));
        }
        WebServer.sendJson(request, list);
    }

    void details(Context request) {
        Incident incident = findIncident(request);
        ObjectNode json = withMarks(describe(incident), incident)
                .put("evidenceSteps", store.evidence().count(incident));
        json.path("meters")
                .forEach(meter -> findMeter(meter)
                        .ifPresent(known ->
                                ((ObjectNode) meter).put("meter", known.site().name(grid()))));
        ArrayNode events = json.putArray("events");
        store.eventsOf(incident.id()).forEach(event -> events.addRawValue(new RawValue(event.json())));
        WebServer.sendJson(request, json);
    }

    /** Adds the buses and the branches that the console highlights for an incident. */
    private ObjectNode withMarks(ObjectNode json, Incident incident) {
        List<Site> sites = sites(incident);
        ObjectNode marks = json.putObject("marks");
        sites.stream()
                .filter(site -> !site.onBranch())
                .map(Site::bus)
                .distinct()
                .forEach(marks.putArray("buses")::add);
        sites.stream().filter(Site::onBranch).map(Site::branch).distinct().forEach(marks.putArray("branches")::add);
        return json;
    }

    private List<Site> sites(Incident incident) {
        return context.loop().isEmpty()
                ? List.of()
                : GridPicture.sites(
                        grid(),
                        EventJson.read(incident.latest(), this::findMeter).finding());
    }

    /** Finds an accused meter in the current set-up. It may be gone, if the set-up was changed after the incident. */
    private Optional<Meter> findMeter(JsonNode accused) {
        return Optional.ofNullable(metersById.get(accused.path("id").asText()))
                .filter(meter ->
                        meter.unit().symbol().equals(accused.path("unit").asText()));
    }

    private Grid grid() {
        return context.requireLoop().definition().setup().grid();
    }

    /** Sends the picture of the grid. If the grid is too large to draw, only the part around one incident is sent. */
    void grid(Context request) {
        Map<Integer, List<Site>> marks = grid().buses().size() <= MAX_DRAWN_BUSES
                ? Map.of()
                : Map.of(
                        0,
                        store.incident(Api.wholeNumber(request.queryParam("around"), "around", 0))
                                .map(this::sites)
                                .orElse(List.of()));
        WebServer.sendJson(request, picture(marks));
    }

    private synchronized ObjectNode picture(Map<Integer, List<Site>> marks) {
        if (cachedPicture == null || !marks.equals(cachedMarks)) {
            cachedPicture =
                    new GridPicture(grid(), marks.isEmpty() ? MAX_DRAWN_BUSES : MAX_DRAWN_BUSES / 3, marks).toJson();
            cachedMarks = marks;
        }
        return cachedPicture;
    }

    /**
     * Stores an operator's note. Only JSON is accepted, because a form on another web site cannot send that. This is a
     * second guard against forged requests, beside the check of the Origin header.
     */
    void acknowledge(Context request) throws IOException {
        Incident incident = findIncident(request);
        if (!String.valueOf(request.contentType()).toLowerCase(Locale.ROOT).startsWith("application/json")) {
            throw new HttpResponseException(415, "send {\"note\": \"...\"} with Content-Type: application/json.");
        }
        JsonNode note;
        try {
            note = EventJson.parse(WebServer.readBody(request)).path("note");
        } catch (BadInputException e) {
            throw new HttpResponseException(400, "the body is not a JSON object. Send {\"note\": \"...\"}.");
        }
        if (!(note.isTextual() || note.isMissingNode()) || note.asText().length() > MAX_NOTE_LENGTH) {
            throw new HttpResponseException(400, "the note must be text of up to " + MAX_NOTE_LENGTH + " characters.");
        }
        if (!store.acknowledge(incident.id(), note.asText())) {
            throw new HttpResponseException(409, "this incident has already been acknowledged.");
        }
        details(request);
    }

    EvidenceExport evidence(Context request) {
        return new EvidenceExport(context, findIncident(request), this::findMeter);
    }

    private Incident findIncident(Context request) {
        return store.incident(Api.wholeNumber(request.pathParam("id"), "an incident's id", 0))
                .orElseThrow(() -> new HttpResponseException(404, "there is no such incident."));
    }
}
