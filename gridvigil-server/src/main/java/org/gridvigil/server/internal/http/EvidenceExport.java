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
import org.gridvigil.io.internal.event.NoticeJson;
import org.gridvigil.io.internal.table.TableWriter;
import org.gridvigil.io.report.Report;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.Event;
import org.gridvigil.server.internal.store.EvidenceStore;
import org.gridvigil.server.internal.store.Incident;
import org.gridvigil.server.internal.watch.MonitorDefinition;

/** Exports the stored readings of one incident: as traces for the console's charts, as CSV, or as an HTML report. */
final class EvidenceExport {
    private static final int MAX_TRACES = 12;
    private static final int MAX_TRACE_POINTS = 600;
    private static final int CSV_DIGITS = 12;

    private final ApiContext context;
    private final Incident incident;
    private final Function<JsonNode, Optional<Meter>> findMeter;
    private final EvidenceStore evidence;
    private final List<EvidenceStore.Column> columns;
    private final Map<String, Integer> columnOfMeter = new HashMap<>();
    private final long stepCount;

    EvidenceExport(ApiContext context, Incident incident, Function<JsonNode, Optional<Meter>> findMeter) {
        context.requireLoop();
        this.context = context;
        this.incident = incident;
        this.findMeter = findMeter;
        evidence = context.store().evidence();
        stepCount = evidence.count(incident);
        if (stepCount == 0) {
            throw new HttpResponseException(
                    410, "this incident's readings are beyond the retention, and have been dropped.");
        }
        columns = evidence.columns(incident);
        columns.forEach(column -> columnOfMeter.put(column.id(), columnOfMeter.size()));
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
        evidence.read(incident, 1 + stepCount / MAX_TRACE_POINTS, stored -> {
            numbers.add(stored.step());
            for (JsonNode trace : traces) {
                int meter = requireNonNull(columnOfMeter.get(trace.path("id").asText()));
                addOrNull(trace.withArrayProperty("read"), (float) stored.lastReading(meter));
                addOrNull(
                        trace.withArrayProperty("recovered"), stored.recovered().get(meter));
            }
        });
        return json;
    }

    private static void addOrNull(ArrayNode values, float value) {
        values.add(Float.isFinite(value) ? Float.valueOf(value) : null);
    }

    /**
     * Sends the numbers as the source sent them, so that {@code detect} reads the file with the service's own options.
     */
    void sendCsv(Context request) {
        try (TableWriter table = new TableWriter("the download", download(request, "text/csv", "csv"))) {
            table.add("time")
                    .add("step")
                    .addAll(columns.stream().map(this::heading).toList())
                    .endRow();
            evidence.read(incident, 1, stored -> {
                for (int row = 0; row < stored.rows().size(); row++) {
                    table.add(stored.times().get(row)).add(stored.step());
                    for (int meter = 0; meter < columns.size(); meter++) {
                        table.add(
                                (stored.rows().get(row).get(meter)
                                                - columns.get(meter).offset())
                                        / columns.get(meter).scale(),
                                CSV_DIGITS);
                    }
                    table.endRow();
                }
            });
        }
    }

    private String heading(EvidenceStore.Column column) {
        boolean withoutUnit = column.scale() != 1
                || column.offset() != 0
                || column.id().endsWith("]")
                || column.id().endsWith(")")
                || List.of("pu", "rad").contains(column.unit());
        return withoutUnit ? column.id() : column.id() + " [" + column.unit() + "]";
    }

    void sendReport(Context request) throws IOException {
        MonitorDefinition definition = context.requireLoop().definition();
        Report report = new Report(
                definition.setup(),
                "the evidence for incident " + incident.id(),
                definition.detector().name());
        if (context.isSimulated()) {
            report.remark("This is a demonstration: the readings and the attacks are simulated.");
        }
        if (incident.runId() != context.store().lastRun().orElseThrow().id()) {
            report.remark(
                    "The set-up has been changed since this incident. The grid and the settings are today's, and meters that are gone are left out.");
        } else if (definition.profileCheckFailed()) {
            report.remark(
                    "The profile failed its check on its own history, so small attacks may be missed, and false alarms raised.");
        }
        incident.acknowledgement()
                .ifPresent(acknowledgement -> report.remark("Acknowledged at "
                        + acknowledgement.time().truncatedTo(ChronoUnit.SECONDS) + ". " + acknowledgement.note()));
        Deque<Event> events = context.store().eventsOf(incident.id()).stream()
                .map(stored -> EventJson.read(EventJson.parse(stored.json()), findMeter))
                .collect(Collectors.toCollection(ArrayDeque::new));
        EvidenceReplay replay = new EvidenceReplay(definition.setup(), columns);
        evidence.read(incident, 1, stored -> {
            while (!events.isEmpty() && events.getFirst().step() <= stored.step()) {
                report.event(events.remove());
            }
            report.step(replay.step(stored));
        });
        events.forEach(report::event);
        context.store().notices().forEachAround(incident, stored -> {
            ObjectNode json = EventJson.parse(stored.json());
            NoticeJson.read(json)
                    .ifPresent(notice -> report.notice(notice, json.path("time").asText("")));
        });
        // The report has its own content security policy. It is sent as a download, since the console's policy would
        // block its scripts.
        try (Writer page = download(request, "text/html", "html")) {
            page.write(report.html());
        }
    }

    private Writer download(Context request, String type, String extension) {
        request.contentType(type + "; charset=utf-8")
                .header(
                        "Content-Disposition",
                        "attachment; filename=\"incident-" + incident.id() + "." + extension + "\"");
        return new OutputStreamWriter(request.outputStream(), UTF_8);
    }
}
