package org.gridvigil.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.table.TableWriter;
import org.gridvigil.io.report.Report;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.Event;
import org.gridvigil.server.internal.store.EvidenceStore;
import org.gridvigil.server.internal.store.Incident;
import org.gridvigil.server.internal.watch.MonitorDefinition;

/** One incident's evidence, as traces, as CSV and as the report. */
final class EvidenceExport {
    private static final int MAX_TRACES = 12;
    private static final int TRACE_POINTS = 600;
    private static final int DIGITS = 12;

    private final ApiContext scene;
    private final Incident incident;
    private final Function<JsonNode, Optional<Meter>> meters;
    private final EvidenceStore evidence;
    private final List<EvidenceStore.Column> columns;
    private final Map<String, Integer> positions = new HashMap<>();
    private final long steps;

    EvidenceExport(ApiContext scene, Incident incident, Function<JsonNode, Optional<Meter>> meters) {
        scene.requireWatcher();
        this.scene = scene;
        this.incident = incident;
        this.meters = meters;
        evidence = scene.store().evidence();
        steps = evidence.count(incident);
        if (steps == 0) {
            throw new HttpResponseException(
                    410, "this incident's readings are beyond the retention, and have been dropped.");
        }
        columns = evidence.columns(incident);
        columns.forEach(column -> positions.put(column.id(), positions.size()));
    }

    ObjectNode traces() {
        ObjectNode json = EventJson.object();
        ArrayNode numbers = json.putArray("steps");
        ArrayNode traces = json.putArray("meters");
        incident.latest()
                .path("meters")
                .valueStream()
                .limit(MAX_TRACES)
                .forEach(meter -> traces.addObject()
                        .put("id", meter.path("id").asText())
                        .put("unit", meter.path("unit").asText()));
        evidence.read(incident, 1 + steps / TRACE_POINTS, reading -> {
            numbers.add(reading.step());
            for (JsonNode trace : traces) {
                int meter = requireNonNull(positions.get(trace.path("id").asText()));
                add(trace.withArrayProperty("read"), (float) reading.last(meter));
                add(trace.withArrayProperty("recovered"), reading.recovered().get(meter));
            }
        });
        return json;
    }

    private static void add(ArrayNode values, float value) {
        values.add(Float.isFinite(value) ? Float.valueOf(value) : null);
    }

    /** The numbers are those that the source sent, so {@code detect} reads the file with the service's own options. */
    void csv(Context request) {
        try (TableWriter table = new TableWriter("the download", download(request, "text/csv", "csv"))) {
            table.add("time")
                    .add("step")
                    .addAll(columns.stream().map(this::heading).toList())
                    .endRow();
            evidence.read(incident, 1, reading -> {
                for (int row = 0; row < reading.rows().size(); row++) {
                    table.add(reading.times().get(row)).add(reading.step());
                    for (int meter = 0; meter < columns.size(); meter++) {
                        table.add(
                                reading.rows().get(row).get(meter)
                                        / columns.get(meter).scale(),
                                DIGITS);
                    }
                    table.endRow();
                }
            });
        }
    }

    private String heading(EvidenceStore.Column column) {
        boolean plain = column.scale() != 1
                || column.id().endsWith("]")
                || column.id().endsWith(")")
                || List.of("pu", "rad").contains(column.unit());
        return plain ? column.id() : column.id() + " [" + column.unit() + "]";
    }

    void report(Context request) throws IOException {
        MonitorDefinition subject = scene.requireWatcher().subject();
        Report report = new Report(
                subject.setup(),
                "the evidence for incident " + incident.id(),
                subject.detector().name());
        if (scene.isSimulated()) {
            report.remark("This is a demonstration: the readings and the attacks are simulated.");
        }
        if (incident.watch() != scene.store().watch().orElseThrow().id()) {
            report.remark(
                    "The set-up has been changed since this incident. The grid and the settings are today's, and meters that are gone are left out.");
        }
        incident.acknowledgement()
                .ifPresent(given -> report.remark(
                        "Acknowledged at " + given.time().truncatedTo(ChronoUnit.SECONDS) + ". " + given.note()));
        Deque<Event> events = scene.store().eventsOf(incident.id()).stream()
                .map(stored -> EventJson.read(EventJson.parse(stored.json()), meters))
                .collect(Collectors.toCollection(ArrayDeque::new));
        Replay replay = new Replay(subject.setup(), columns);
        evidence.read(incident, 1, reading -> {
            while (!events.isEmpty() && events.getFirst().step() <= reading.step()) {
                report.event(events.remove());
            }
            report.step(replay.step(reading));
        });
        events.forEach(report::event);
        // The page carries a policy of its own, and is saved and not shown.
        try (Writer page = download(request, "text/html", "html")) {
            page.write(report.html());
        }
    }

    private Writer download(Context request, String type, String ending) {
        request.contentType(type + "; charset=utf-8")
                .header(
                        "Content-Disposition",
                        "attachment; filename=\"incident-" + incident.id() + "." + ending + "\"");
        return new OutputStreamWriter(request.outputStream(), UTF_8);
    }
}
