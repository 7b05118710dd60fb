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

/**
 * Sends stored events to one destination, in order, on a thread of its own. It tries each event until the destination
 * accepts it, and records its progress in the store, so that a restart loses no alert.
 */
public final class AlertDispatcher implements AutoCloseable {
    /** The wait after a failure starts at the first of these, and doubles up to the second. */
    private static final long MIN_BACKOFF_MILLIS = 250;

    private static final long MAX_BACKOFF_MILLIS = 30_000;

    private final IncidentStore store;
    private final Destination destination;
    private final String destinationKey;
    private final Consumer<String> warnings;
    private final Thread thread = new Thread(this::run, "gridvigil-alerts");
    private final AtomicLong lastDeliveredId;
    private volatile String lastError = "";

    public AlertDispatcher(IncidentStore store, Destination destination, Consumer<String> warnings) {
        this.store = store;
        this.destination = destination;
        this.warnings = warnings;
        destinationKey = Secrets.sha256(destination.address());
        lastDeliveredId = new AtomicLong(store.lastDeliveredId(destinationKey));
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
        return Math.max(0, store.lastEventId() - lastDeliveredId.get());
    }

    /** Returns why the last attempt failed, or an empty text if it succeeded. */
    public String lastError() {
        return lastError;
    }

    private void run() {
        try {
            for (long changeCount = -1; true; ) {
                changeCount = store.awaitChange(changeCount, Duration.ofMinutes(1));
                for (List<StoredEvent> next = store.eventsAfter(lastDeliveredId.get(), 1);
                        !next.isEmpty();
                        next = store.eventsAfter(lastDeliveredId.get(), 1)) {
                    deliver(next.get(0));
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (BadInputException e) {
            lastError = "the store has failed";
        }
    }

    private void deliver(StoredEvent event) throws InterruptedException {
        for (long backoff = MIN_BACKOFF_MILLIS;
                lastDeliveredId.get() < event.id();
                backoff = Math.min(MAX_BACKOFF_MILLIS, 2 * backoff)) {
            try {
                destination.send(event);
                store.markDelivered(destinationKey, event.id());
                lastDeliveredId.set(event.id());
                lastError = "";
            } catch (IOException | BadInputException e) {
                String reason = Objects.requireNonNullElse(e.getMessage(), "no answer");
                if (lastError.isEmpty()) {
                    warnings.accept("alerts to " + name() + " fail: " + reason
                            + ". They are kept, and sent again until they are taken.");
                }
                lastError = reason;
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
