package org.gridvigil.server.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.gridvigil.BadInputException;
import org.gridvigil.server.internal.alert.AlertDispatcher;
import org.gridvigil.server.internal.alert.Destination;
import org.gridvigil.server.internal.alert.Outbox;
import org.gridvigil.server.internal.http.Api;
import org.gridvigil.server.internal.http.ApiContext;
import org.gridvigil.server.internal.http.Endpoint;
import org.gridvigil.server.internal.http.Metrics;
import org.gridvigil.server.internal.http.WebServer;
import org.gridvigil.server.internal.source.Feed;
import org.gridvigil.server.internal.source.SourceHealth;
import org.gridvigil.server.internal.store.IncidentStore;
import org.gridvigil.server.internal.watch.AreaStatuses;
import org.gridvigil.server.internal.watch.MonitorLoop;
import org.gridvigil.wording.internal.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The running service: an incident store, the alerts that are sent from it, and the HTTP server with the console. The
 * incidents come from a {@link MonitorLoop} in this process, or from a fleet.
 */
public final class Service implements AutoCloseable {
    /** If the main loop shows no sign of life for this long, {@code /healthz} reports that the monitor is stuck. */
    private static final long MAX_LOOP_PAUSE_NANOS = 60_000_000_000L;

    private final Endpoint endpoint;
    private final Warnings warnings;
    private final IncidentStore store;
    private final List<Destination> destinations;
    private final List<AlertDispatcher> dispatchers = new CopyOnWriteArrayList<>();
    private final AreaStatuses areaStatuses = new AreaStatuses();
    private final Metrics metrics = new Metrics();
    private volatile long lastHeartbeatNanos = System.nanoTime();
    private boolean alertsNotices;
    private @Nullable WebServer server;

    /** Opens the store. Nothing listens until {@link #serve} or {@link #serveFleet}. */
    public Service(Path dataFolder, Endpoint endpoint, List<Destination> destinations, Warnings warnings) {
        this.endpoint = endpoint;
        this.warnings = warnings;
        store = new IncidentStore(dataFolder);
        this.destinations = List.copyOf(destinations);
        metrics.counter("incidents", "Incidents in the store", () ->
                (double) store.counts().incidents());
        metrics.gauge("incidents.open", "Incidents that are open", () ->
                (double) store.counts().open());
        metrics.gauge("incidents.unacknowledged", "Incidents that nobody has acknowledged", () ->
                (double) store.counts().unacknowledged());
        metrics.counter("notices", "Notices so far, with those beyond the retention", () ->
                (double) store.notices().total());
        addDispatchers(Outbox.EVENTS, "alerts.backlog", "Events that are still to be sent");
    }

    /** Lets the destinations get notices as well as events. Call it before serving. */
    public void alertNotices() {
        alertsNotices = true;
    }

    private void addDispatchers(Outbox outbox, String metric, String description) {
        for (int index = 0; index < destinations.size(); index++) {
            AlertDispatcher dispatcher = new AlertDispatcher(store, outbox, destinations.get(index), warnings);
            dispatchers.add(dispatcher);
            metrics.gauge(
                    metric,
                    description,
                    () -> (double) dispatcher.backlog(),
                    "destination",
                    dispatcher.name(),
                    "number",
                    Integer.toString(index + 1));
        }
    }

    public IncidentStore store() {
        return store;
    }

    /** Returns where the caller puts what a fleet's workers say of their areas. */
    public AreaStatuses areaStatuses() {
        return areaStatuses;
    }

    /** Starts listening, and returns the console's address. */
    public String serve(MonitorLoop loop, Feed feed) {
        metrics.counter("steps", "Intervals watched", () -> (double) loop.live().steps());
        return listen(new ApiContext(
                feed.kind().label(),
                store,
                Optional.of(loop),
                areaStatuses,
                feed::health,
                dispatchers,
                warnings::recent));
    }

    /** Starts listening for a fleet, whose events the caller adds to the store, and returns the console's address. */
    public String serveFleet(Supplier<List<SourceHealth>> sources) {
        if (store.lastRun().isPresent()) {
            throw new BadInputException(
                    "the data folder is that of 'gridvigil serve'. Give the fleet's console another "
                            + Setting.DATA_FOLDER + ".");
        }
        store.upgrade();
        return listen(
                new ApiContext("fleet", store, Optional.empty(), areaStatuses, sources, dispatchers, warnings::recent));
    }

    private String listen(ApiContext context) {
        if (alertsNotices) {
            addDispatchers(Outbox.NOTICES, "alerts.notice.backlog", "Notices that are still to be sent");
        }
        metrics.gauge(
                "watched.share",
                "The share of the meters that are watched; of a fleet, the lowest",
                () -> context.watchedShare().orElse(Double.NaN));
        metrics.gauge(
                "profile.check.failed",
                "1 if a profile in use failed the check on its own history",
                () -> context.profileCheckFailed() ? 1 : 0);
        SourceMetrics.register(metrics, context.sources());
        markAlive();
        server = Api.start(
                endpoint,
                context,
                () -> Optional.of("the monitor is stuck")
                        .filter(stuck -> System.nanoTime() - lastHeartbeatNanos > MAX_LOOP_PAUSE_NANOS),
                metrics,
                warnings);
        dispatchers.forEach(AlertDispatcher::start);
        return server.url();
    }

    /** Notes that the main loop is alive. The loop must call this on every pass, or {@code /healthz} will fail. */
    public void markAlive() {
        lastHeartbeatNanos = System.nanoTime();
    }

    /** Runs the monitor until {@code stopping} returns true. {@code onRow} receives each row after the monitor has. */
    public void run(MonitorLoop loop, BooleanSupplier stopping, Consumer<double[]> onRow) throws InterruptedException {
        LongConsumer latency = metrics.histogram(
                "row.latency", "From a row's last frame until it is judged and its events are stored");
        loop.run(
                () -> {
                    markAlive();
                    return stopping.getAsBoolean();
                },
                row -> {
                    latency.accept(System.nanoTime() - row.arrivalNanos());
                    onRow.accept(row.readings());
                });
    }

    @Override
    public void close() {
        try (store) {
            dispatchers.forEach(AlertDispatcher::close);
            Optional.ofNullable(server).ifPresent(WebServer::close);
        }
    }
}
