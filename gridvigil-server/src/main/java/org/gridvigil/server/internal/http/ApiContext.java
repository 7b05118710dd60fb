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
 * All that the API can show.
 *
 * @param mode {@code live}, {@code recording}, {@code simulation} or {@code fleet}
 * @param watcher absent for a fleet, whose monitors run elsewhere
 */
public record ApiContext(
        String mode,
        IncidentStore store,
        Optional<MonitorLoop> watcher,
        Supplier<List<SourceHealth>> sources,
        List<AlertDispatcher> couriers,
        Supplier<List<String>> warnings) {
    boolean isSimulated() {
        return mode.equals(Feed.Kind.SIMULATION.label());
    }

    MonitorLoop requireWatcher() {
        return watcher.orElseThrow(() -> new HttpResponseException(404, "a fleet's console has the incidents only."));
    }

    ObjectNode status() {
        Optional<LiveStatus> live = watcher.map(MonitorLoop::live);
        ObjectNode json = EventJson.object()
                .put("steps", live.map(LiveStatus::steps).orElse(0L))
                .put(
                        "time",
                        live.map(LiveStatus::time)
                                .filter(time -> !time.isEmpty())
                                .orElse(null))
                .put(
                        "state",
                        watcher.map(one -> one.hasEnded() ? "ended" : one.live().hasStepped() ? "watching" : "waiting")
                                .orElse("watching"))
                .put("mode", mode)
                .put("simulated", isSimulated());
        put(json, store.tally());
        watcher.map(MonitorLoop::subject).ifPresent(subject -> {
            Setup setup = subject.setup();
            json.put("detector", subject.detector().name())
                    .put("model", setup.model().label())
                    .put("grid", setup.grid().name())
                    .put("buses", setup.grid().buses().size())
                    .put("meters", setup.meters().size());
        });
        if (watcher.isEmpty()) {
            ArrayNode areas = json.putArray("areas");
            store.tallies().forEach((area, tally) -> put(areas.addObject().put("area", area), tally));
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
        couriers.forEach(courier -> alerts.addObject()
                .put("name", courier.name())
                .put("backlog", courier.backlog())
                .put("trouble", courier.trouble()));
        warnings.get().forEach(json.putArray("warnings")::add);
        return json;
    }

    private static void put(ObjectNode json, IncidentStore.Tally tally) {
        json.put("incidents", tally.incidents())
                .put("open", tally.open())
                .put("unacknowledged", tally.unacknowledged());
    }
}
