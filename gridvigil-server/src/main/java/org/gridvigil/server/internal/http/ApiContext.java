package org.gridvigil.server.internal.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpResponseException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.output.WatchedShare;
import org.gridvigil.server.internal.alert.AlertDispatcher;
import org.gridvigil.server.internal.source.Feed;
import org.gridvigil.server.internal.source.SourceHealth;
import org.gridvigil.server.internal.store.IncidentStore;
import org.gridvigil.server.internal.watch.AreaStatuses;
import org.gridvigil.server.internal.watch.LiveStatus;
import org.gridvigil.server.internal.watch.MonitorLoop;

/**
 * The parts of the service from which the routes read.
 *
 * @param mode {@code live}, {@code recording}, {@code simulation} or {@code fleet}
 * @param loop absent for a fleet, whose monitors run in other processes
 * @param areaStatuses what a fleet's workers say of their areas; empty outside a fleet
 */
public record ApiContext(
        String mode,
        IncidentStore store,
        Optional<MonitorLoop> loop,
        AreaStatuses areaStatuses,
        Supplier<List<SourceHealth>> sources,
        List<AlertDispatcher> dispatchers,
        Supplier<List<String>> warnings) {
    boolean isSimulated() {
        return mode.equals(Feed.Kind.SIMULATION.label());
    }

    MonitorLoop requireLoop() {
        return loop.orElseThrow(() -> new HttpResponseException(404, "a fleet's console has the incidents only."));
    }

    /** Returns the share of the meters that are watched now. Of a fleet, it is that of the least watched area. */
    public OptionalDouble watchedShare() {
        return loop.map(running -> running.live().watchedShare()).orElseGet(areaStatuses::lowestShare);
    }

    public boolean profileCheckFailed() {
        return loop.map(running -> running.definition().profileCheckFailed())
                .orElseGet(() ->
                        areaStatuses.recent().values().stream().anyMatch(AreaStatuses.Status::profileCheckFailed));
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
        json.put("notices", store.notices().total());
        live.ifPresent(status -> status.putWatchedShare(json));
        putWatch(json, watchedShare(), profileCheckFailed());
        loop.map(MonitorLoop::definition).ifPresent(definition -> {
            Setup setup = definition.setup();
            json.put("detector", definition.detector().name())
                    .put("model", setup.model().label())
                    .put("grid", setup.grid().name())
                    .put("buses", setup.grid().buses().size())
                    .put("meters", setup.meters().size());
        });
        if (loop.isEmpty()) {
            putAreas(json.putArray("areas"));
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
                .put("sends", dispatcher.sendsNotices() ? "notices" : "events")
                .put("backlog", dispatcher.backlog())
                .put("trouble", dispatcher.lastError()));
        warnings.get().forEach(json.putArray("warnings")::add);
        return json;
    }

    private void putAreas(ArrayNode areas) {
        SortedMap<String, AreaStatuses.Status> statuses = areaStatuses.recent();
        SortedMap<String, IncidentStore.Counts> counts = store.countsByArea();
        statuses.keySet().forEach(area -> counts.putIfAbsent(area, new IncidentStore.Counts(0, 0, 0)));
        counts.forEach((area, ofArea) -> {
            ObjectNode entry = areas.addObject().put("area", area);
            putCounts(entry, ofArea);
            Optional.ofNullable(statuses.get(area))
                    .ifPresent(status -> putWatch(entry, status.watchedShare(), status.profileCheckFailed()));
        });
    }

    private static void putWatch(ObjectNode json, OptionalDouble share, boolean profileCheckFailed) {
        share.ifPresent(known -> {
            EventJson.putNumber(json, "watchedShare", known);
            json.put("watchedShareLow", known < WatchedShare.LOW);
        });
        json.put("profileCheckFailed", profileCheckFailed);
    }

    private static void putCounts(ObjectNode json, IncidentStore.Counts counts) {
        json.put("incidents", counts.incidents())
                .put("open", counts.open())
                .put("unacknowledged", counts.unacknowledged());
    }
}
