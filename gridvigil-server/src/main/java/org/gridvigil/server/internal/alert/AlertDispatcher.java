package org.gridvigil.server.internal.alert;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.server.internal.Secrets;
import org.gridvigil.server.internal.store.IncidentStore;
import org.gridvigil.server.internal.store.StoredEvent;

/** Takes events from the store to one destination, and notes there how far it has got. */
public final class AlertDispatcher implements AutoCloseable {
    private static final long FIRST_BACKOFF_MILLIS = 250;
    private static final long LONGEST_BACKOFF_MILLIS = 30_000;

    private final IncidentStore store;
    private final Destination destination;
    private final String key;
    private final Consumer<String> warnings;
    private final Thread thread = new Thread(this::run, "gridvigil-alerts");
    private final AtomicLong delivered;
    private volatile String trouble = "";

    public AlertDispatcher(IncidentStore store, Destination destination, Consumer<String> warnings) {
        this.store = store;
        this.destination = destination;
        this.warnings = warnings;
        key = Secrets.digest(destination.address());
        delivered = new AtomicLong(store.delivered(key));
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    public String name() {
        return destination.name();
    }

    /** Returns how many events are still to be sent. */
    public long backlog() {
        return Math.max(0, store.lastEvent() - delivered.get());
    }

    /** Returns why the last attempt failed, or nothing. */
    public String trouble() {
        return trouble;
    }

    private void run() {
        try {
            for (long seen = -1; true; ) {
                seen = store.awaitChange(seen, Duration.ofMinutes(1));
                for (List<StoredEvent> next = store.eventsAfter(delivered.get(), 1);
                        !next.isEmpty();
                        next = store.eventsAfter(delivered.get(), 1)) {
                    deliver(next.get(0));
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (BadInputException e) {
            trouble = "the store has failed";
        }
    }

    private void deliver(StoredEvent event) throws InterruptedException {
        for (long backoff = FIRST_BACKOFF_MILLIS;
                delivered.get() < event.id();
                backoff = Math.min(LONGEST_BACKOFF_MILLIS, 2 * backoff)) {
            try {
                destination.send(event);
                store.markDelivered(key, event.id());
                delivered.set(event.id());
                trouble = "";
            } catch (IOException | BadInputException e) {
                String reason = Objects.requireNonNullElse(e.getMessage(), "no answer");
                if (trouble.isEmpty()) {
                    warnings.accept("alerts to " + name() + " fail: " + reason
                            + ". They are kept, and sent again until they are taken.");
                }
                trouble = reason;
                Thread.sleep(backoff);
            }
        }
    }

    @Override
    public void close() {
        thread.interrupt();
        try {
            thread.join(1000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
