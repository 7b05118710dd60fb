package org.gridvigil.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.gridvigil.server.internal.store.StoredEvent;

/**
 * Sends events to clients as server-sent events. Each client reads from the store at its own pace, so a slow client
 * misses no event and delays neither the monitor nor other clients.
 */
final class EventStream {
    /** Each stream occupies a thread. This leaves about half of the server's threads for other requests. */
    private static final int MAX_CLIENTS = 50;

    private static final int EVENTS_PER_QUERY = 50;

    /** The status is sent this often, so that the console notices a lost connection. */
    private static final Duration HEARTBEAT = Duration.ofSeconds(1);

    private final ApiContext context;
    private final Semaphore clientSlots = new Semaphore(MAX_CLIENTS);

    EventStream(ApiContext context) {
        this.context = context;
    }

    void stream(Context request) throws IOException, InterruptedException {
        long lastId = Api.wholeNumber(
                request.header("Last-Event-ID"),
                "Last-Event-ID",
                Api.wholeNumber(
                        request.queryParam("after"), "after", context.store().lastEventId()));
        if (!clientSlots.tryAcquire()) {
            throw new HttpResponseException(503, "there are already " + MAX_CLIENTS + " event streams. Close one.");
        }
        try {
            request.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
            send(
                    request.res().getOutputStream(),
                    Math.min(lastId, context.store().lastEventId()));
        } finally {
            clientSlots.release();
        }
    }

    /** Sends events and the status until a write fails, which is how a client's departure is noticed. */
    private void send(OutputStream out, long afterId) throws IOException, InterruptedException {
        long lastId = afterId;
        long changeCount = -1;
        long statusDue = System.nanoTime();
        while (true) {
            changeCount = context.store().awaitChange(changeCount, Duration.ofNanos(statusDue - System.nanoTime()));
            for (List<StoredEvent> page = context.store().eventsAfter(lastId, EVENTS_PER_QUERY);
                    !page.isEmpty();
                    page = context.store().eventsAfter(lastId, EVENTS_PER_QUERY)) {
                for (StoredEvent event : page) {
                    out.write(("id: " + event.id() + "\ndata: " + event.json() + "\n\n").getBytes(UTF_8));
                    lastId = event.id();
                }
                out.flush();
            }
            if (System.nanoTime() - statusDue >= 0) {
                out.write(("event: status\ndata: " + context.status() + "\n\n").getBytes(UTF_8));
                out.flush();
                statusDue = System.nanoTime() + HEARTBEAT.toNanos();
            }
        }
    }
}
