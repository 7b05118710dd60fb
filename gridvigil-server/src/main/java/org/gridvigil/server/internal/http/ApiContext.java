package org.gridvigil.server.internal.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpResponseException;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.server.internal.alert.AlertDispatcher;
import org.gridvigil.server.internal.source.Feed;
import org.gridvigil.server.internal.source.SourceHealth;
import org.gridvigil.server.internal.store.IncidentStore;
import org.gridvigil.server.internal.watch.LiveStatus;
import org.gridvigil.server.internal.watch.MonitorLoop;

/**
 * The parts of the service from which the routes read.
 *
 * @param mode {@code live}, {@code recording}, {@code simulation} or {@code fleet}
 * @param loop absent for a fleet, whose monitors run in other processes
 */
public record ApiContext(
        String mode,
        IncidentStore store,
        Optional<MonitorLoop> loop,
        Supplier<List<SourceHealth>> sources,
        List<AlertDispatcher> dispatchers,
        Supplier<List<String>> warnings) {
    boolean isSimulated() {
        return mode.equals(Feed.Kind.SIMULATION.label());
    }

    MonitorLoop requireLoop() {
        return loop.orElseThrow(() -> new HttpResponseException(404, "a fleet's console has the incidents only."));
    }

    ObjectNode status() {
        Optional<LiveStatus> live = loop.map(MonitorLoop::live);
        ObjectNode json = EventJson.object()
                .put("steps", live.map(LiveStatus::steps).orElse(0L))
                .put(
                        "time",
                        live.map(LiveStatus::time)
                                .filter(time -> !time.isEmpty())
                                .orElse(null))
                .put(
                        "state",
                        loop.map(running -> running.hasEnded()
                                        ? "ended"
                                        : running.live().hasStepped() ? "watching" : "waiting")
                                .orElse("watching"))
                .put("mode", mode)
                .put("simulated", isSimulated());
        putCounts(json, store.counts());
        loop.map(MonitorLoop::definition).ifPresent(definition -> {
            Setup setup = definition.setup();
            json.put("detector", definition.detector().name())
                    .put("model", setup.model().label())
                    .put("grid", setup.grid().name())
                    .put("buses", setup.grid().buses().size())
                    .put("meters", setup.meters().size());
        });
        if (loop.isEmpty()) {
            ArrayNode areas = json.putArray("areas");
            store.countsByArea()
                    .forEach((area, counts) -> putCounts(areas.addObject().put("area", area), counts));
        }
        ArrayNode list = json.putArray("sources");
        for (SourceHealth source : sources.get()) {
            ObjectNode entry = list.addObject()
                    .put("name", source.name())
                    .put("state", source.state().label())
                    .put("detail", source.detail());
            source.stations().forEach(entry.putArray("stations")::add);
            new TreeMap<>(source.counts()).forEach((count, value) -> entry.put(count.label(), value));
        }
        ArrayNode alerts = json.putArray("alerts");
        dispatchers.forEach(dispatcher -> alerts.addObject()
                .put("name", dispatcher.name())
                .put("backlog", dispatcher.backlog())
                .put("trouble", dispatcher.lastError()));
        warnings.get().forEach(json.putArray("warnings")::add);
        return json;
    }

    private static void putCounts(ObjectNode json, IncidentStore.Counts counts) {
        json.put("incidents", counts.incidents())
                .put("open", counts.open())
                .put("unacknowledged", counts.unacknowledged());
    }
}
