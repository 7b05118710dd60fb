package org.gridvigil.server.internal.alert;

import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.server.internal.Secrets;
import org.gridvigil.server.internal.store.IncidentStore;

/**
 * Sends stored events or notices to one destination, in order, on a thread of its own. It tries each until the
 * destination accepts it, and records its progress in the store, so that a restart loses no alert. Notices have
 * dispatchers of their own, so that no alarm waits behind them.
 */
public final class AlertDispatcher implements AutoCloseable {
    /** The wait after a failure starts at the first of these, and doubles up to the second. */
    private static final long MIN_BACKOFF_MILLIS = 250;

    private static final long MAX_BACKOFF_MILLIS = 30_000;

    private final IncidentStore store;
    private final Destination destination;
    private final Outbox outbox;
    private final String destinationKey;
    private final Consumer<String> warnings;
    private final Thread thread = new Thread(this::run, "gridvigil-alerts");
    private final AtomicLong lastDeliveredId;
    private volatile String lastError = "";

    public AlertDispatcher(IncidentStore store, Outbox outbox, Destination destination, Consumer<String> warnings) {
        this.outbox = outbox;
        this.store = store;
        this.destination = destination;
        this.warnings = warnings;
        destinationKey = outbox.keyPrefix() + Secrets.sha256(destination.address());
        lastDeliveredId = new AtomicLong(store.lastDeliveredId(destinationKey, outbox.lastId(store)));
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    public String name() {
        return destination.name();
    }

    public boolean sendsNotices() {
        return outbox == Outbox.NOTICES;
    }

    /** Returns how many events or notices are still to be sent. */
    public long backlog() {
        return outbox.countAfter(store, lastDeliveredId.get());
    }

    /** Returns why the last attempt failed, or an empty text if it succeeded. */
    public String lastError() {
        return lastError;
    }

    private void run() {
        try {
            for (long changeCount = -1; true; ) {
                changeCount = store.awaitChange(changeCount, Duration.ofMinutes(1));
                for (Optional<Outbox.Letter> next = outbox.firstAfter(store, lastDeliveredId.get());
                        next.isPresent();
                        next = outbox.firstAfter(store, lastDeliveredId.get())) {
                    deliver(next.get());
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (BadInputException e) {
            lastError = "the store has failed";
        }
    }

    private void deliver(Outbox.Letter letter) throws InterruptedException {
        for (long backoff = MIN_BACKOFF_MILLIS;
                lastDeliveredId.get() < letter.id();
                backoff = Math.min(MAX_BACKOFF_MILLIS, 2 * backoff)) {
            try {
                letter.sender().sendTo(destination);
                store.markDelivered(destinationKey, letter.id());
                lastDeliveredId.set(letter.id());
                lastError = "";
            } catch (IOException | BadInputException e) {
                String reason = Objects.requireNonNullElse(e.getMessage(), "no answer");
                if (lastError.isEmpty()) {
                    warnings.accept((sendsNotices() ? "notices to " : "alerts to ") + name() + " fail: " + reason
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
