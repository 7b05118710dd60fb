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
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.picture.GridPicture;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Site;
import org.gridvigil.server.internal.store.Incident;
import org.gridvigil.server.internal.store.IncidentStore;
import org.jspecify.annotations.Nullable;

/** The incidents, as programs and the console ask for them. */
final class IncidentRoutes {
    private static final int PAGE = 200;
    private static final int MAX_BUSES = 3000;
    private static final int LONGEST_NOTE = 2000;

    private final ApiContext scene;
    private final IncidentStore store;
    private final Map<String, Meter> meters;
    private Map<Integer, List<Site>> drawnMarks = Map.of();
    private @Nullable ObjectNode picture;

    IncidentRoutes(ApiContext scene) {
        this.scene = scene;
        store = scene.store();
        meters = scene.watcher().stream()
                .flatMap(watcher -> watcher.subject().setup().meters().stream())
                .collect(Collectors.toMap(Meter::id, meter -> meter));
    }

    void all(Context request) throws IOException {
        long last = Api.number(request.queryParam("after"), "after", 0);
        OutputStream out = request.contentType("application/json").outputStream();
        String separator = "";
        out.write('[');
        for (List<Incident> page = store.incidentsAfter(last, PAGE);
                !page.isEmpty();
                page = store.incidentsAfter(last, PAGE)) {
            for (Incident incident : page) {
                out.write((separator + latest(incident)).getBytes(UTF_8));
                separator = ",";
                last = incident.id();
            }
        }
        out.write(']');
    }

    private static ObjectNode latest(Incident incident) {
        ObjectNode json = incident.latest().deepCopy();
        if (json.has("area")) {
            json.put("id", incident.id());
        }
        incident.acknowledgement()
                .ifPresent(given -> json.putObject("acknowledgement")
                        .put("time", given.time().toString())
                        .put("note", given.note()));
        return json;
    }

    private static ObjectNode explained(Incident incident) {
        return latest(incident)
                .put("id", incident.id())
                .put("open", incident.isOpen())
                .put("alarmStep", incident.alarmStep())
                .put("alarmTime", incident.alarmTime())
                .put("sinceTime", incident.sinceTime())
                .setAll(EventJson.words(incident.latest()));
    }

    void summaries(Context request) {
        ArrayNode list = JsonNodeFactory.instance.arrayNode();
        for (Incident incident : store.pressing(Objects.requireNonNullElse(request.queryParam("area"), ""), PAGE)) {
            ObjectNode json = explained(incident)
                    .put(
                            "where",
                            Text.few(Stream.concat(
                                            incident.latest().path("meters").findValuesAsText("id").stream(),
                                            EventJson.texts(incident.latest().path("branches")).stream())
                                    .toList()));
            list.add((incident.isOpen() ? marked(json, incident) : json)
                    .remove(List.of("meters", "effects", "remarks", "unobserved")));
        }
        WebServer.json(request, list);
    }

    void one(Context request) {
        Incident incident = find(request);
        ObjectNode json = marked(explained(incident), incident)
                .put("evidenceSteps", store.evidence().count(incident));
        json.path("meters")
                .forEach(meter -> meter(meter)
                        .ifPresent(known ->
                                ((ObjectNode) meter).put("meter", known.site().name(grid()))));
        ArrayNode events = json.putArray("events");
        store.eventsOf(incident.id()).forEach(event -> events.addRawValue(new RawValue(event.json())));
        WebServer.json(request, json);
    }

    private ObjectNode marked(ObjectNode json, Incident incident) {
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
        return scene.watcher().isEmpty()
                ? List.of()
                : GridPicture.sites(
                        grid(), EventJson.read(incident.latest(), this::meter).finding());
    }

    private Optional<Meter> meter(JsonNode accused) {
        return Optional.ofNullable(meters.get(accused.path("id").asText()))
                .filter(meter ->
                        meter.unit().symbol().equals(accused.path("unit").asText()));
    }

    private Grid grid() {
        return scene.requireWatcher().subject().setup().grid();
    }

    /** A grid that is too large to draw is cut to the surroundings of one incident. */
    void grid(Context request) {
        Map<Integer, List<Site>> marks = grid().buses().size() <= MAX_BUSES
                ? Map.of()
                : Map.of(
                        0,
                        store.incident(Api.number(request.queryParam("around"), "around", 0))
                                .map(this::sites)
                                .orElse(List.of()));
        WebServer.json(request, picture(marks));
    }

    private synchronized ObjectNode picture(Map<Integer, List<Site>> marks) {
        if (picture == null || !marks.equals(drawnMarks)) {
            picture = new GridPicture(grid(), marks.isEmpty() ? MAX_BUSES : MAX_BUSES / 3, marks).toJson();
            drawnMarks = marks;
        }
        return picture;
    }

    /** A form on another site cannot send JSON, which is a second guard beside the check of Origin. */
    void acknowledge(Context request) throws IOException {
        Incident incident = find(request);
        if (!String.valueOf(request.contentType()).toLowerCase(Locale.ROOT).startsWith("application/json")) {
            throw new HttpResponseException(415, "send {\"note\": \"...\"} with Content-Type: application/json.");
        }
        JsonNode note;
        try {
            note = EventJson.parse(WebServer.body(request)).path("note");
        } catch (BadInputException e) {
            throw new HttpResponseException(400, "the body is not a JSON object. Send {\"note\": \"...\"}.");
        }
        if (!(note.isTextual() || note.isMissingNode()) || note.asText().length() > LONGEST_NOTE) {
            throw new HttpResponseException(400, "the note must be text of up to " + LONGEST_NOTE + " characters.");
        }
        if (!store.acknowledge(incident.id(), note.asText())) {
            throw new HttpResponseException(409, "this incident has already been acknowledged.");
        }
        one(request);
    }

    EvidenceExport exhibit(Context request) {
        return new EvidenceExport(scene, find(request), this::meter);
    }

    private Incident find(Context request) {
        return store.incident(Api.number(request.pathParam("id"), "an incident's id", 0))
                .orElseThrow(() -> new HttpResponseException(404, "there is no such incident."));
    }
}
