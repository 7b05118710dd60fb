package org.gridvigil.server.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.gridvigil.BadInputException;
import org.gridvigil.server.internal.alert.AlertDispatcher;
import org.gridvigil.server.internal.alert.Destination;
import org.gridvigil.server.internal.http.Api;
import org.gridvigil.server.internal.http.ApiContext;
import org.gridvigil.server.internal.http.Endpoint;
import org.gridvigil.server.internal.http.Metrics;
import org.gridvigil.server.internal.http.WebServer;
import org.gridvigil.server.internal.source.Feed;
import org.gridvigil.server.internal.source.SourceHealth;
import org.gridvigil.server.internal.store.IncidentStore;
import org.gridvigil.server.internal.watch.MonitorLoop;
import org.gridvigil.wording.internal.Setting;
import org.jspecify.annotations.Nullable;

/** A store, its alerts and the console, around a monitor or a fleet's events. */
public final class Service implements AutoCloseable {
    private static final long STUCK_NANOS = 60_000_000_000L;

    private final Endpoint endpoint;
    private final Warnings warnings;
    private final IncidentStore store;
    private final List<AlertDispatcher> couriers;
    private final Metrics metrics = new Metrics();
    private volatile long lastTurn = System.nanoTime();
    private @Nullable WebServer server;

    /** Opens the store. Nothing listens until {@link #serve} or {@link #serveFleet}. */
    public Service(Path data, Endpoint endpoint, List<Destination> alerts, Warnings warnings) {
        this.endpoint = endpoint;
        this.warnings = warnings;
        store = new IncidentStore(data);
        couriers = alerts.stream()
                .map(destination -> new AlertDispatcher(store, destination, warnings))
                .toList();
        metrics.counter("incidents", "Incidents in the store", () ->
                (double) store.tally().incidents());
        metrics.gauge("incidents.open", "Incidents that are open", () ->
                (double) store.tally().open());
        metrics.gauge("incidents.unacknowledged", "Incidents that nobody has acknowledged", () ->
                (double) store.tally().unacknowledged());
        for (int index = 0; index < couriers.size(); index++) {
            AlertDispatcher courier = couriers.get(index);
            metrics.gauge(
                    "alerts.backlog",
                    "Events that are still to be sent",
                    () -> (double) courier.backlog(),
                    "destination",
                    courier.name(),
                    "number",
                    Integer.toString(index + 1));
        }
    }

    public IncidentStore store() {
        return store;
    }

    /** Starts listening, and returns the console's address. */
    public String serve(MonitorLoop watcher, Feed feed) {
        metrics.counter(
                "steps", "Intervals watched", () -> (double) watcher.live().steps());
        return listen(new ApiContext(
                feed.kind().label(), store, Optional.of(watcher), feed::health, couriers, warnings::recent));
    }

    /** Starts listening for a fleet, whose events the caller adds to the store, and returns the console's address. */
    public String serveFleet(Supplier<List<SourceHealth>> sources) {
        if (store.watch().isPresent()) {
            throw new BadInputException(
                    "the data folder is that of 'gridvigil serve'. Give the fleet's console another "
                            + Setting.DATA_FOLDER + ".");
        }
        return listen(new ApiContext("fleet", store, Optional.empty(), sources, couriers, warnings::recent));
    }

    private String listen(ApiContext scene) {
        SourceMetrics.register(metrics, scene.sources());
        turn();
        server = Api.start(
                endpoint,
                scene,
                () -> Optional.of("the monitor is stuck").filter(stuck -> System.nanoTime() - lastTurn > STUCK_NANOS),
                metrics,
                warnings);
        couriers.forEach(AlertDispatcher::start);
        return server.url();
    }

    /** Notes that the main loop is alive. */
    public void turn() {
        lastTurn = System.nanoTime();
    }

    /** Watches until {@code stopping} says so. {@code rows} is also given each row. */
    public void run(MonitorLoop watcher, BooleanSupplier stopping, Consumer<double[]> rows)
            throws InterruptedException {
        LongConsumer latency = metrics.histogram(
                "row.latency", "From a row's last frame until it is judged and its events are stored");
        watcher.run(
                () -> {
                    turn();
                    return stopping.getAsBoolean();
                },
                row -> {
                    latency.accept(System.nanoTime() - row.arrived());
                    rows.accept(row.readings());
                });
    }

    @Override
    public void close() {
        try (store) {
            couriers.forEach(AlertDispatcher::close);
            Optional.ofNullable(server).ifPresent(WebServer::close);
        }
    }
}
