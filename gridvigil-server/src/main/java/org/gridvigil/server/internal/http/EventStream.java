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

/** Server-sent events. Each client reads from the store at its own pace, so a slow one holds up nobody and misses nothing. */
final class EventStream {
    private static final int MAX_CLIENTS = 50;
    private static final int PAGE = 50;
    private static final Duration HEARTBEAT = Duration.ofSeconds(1);

    private final ApiContext scene;
    private final Semaphore seats = new Semaphore(MAX_CLIENTS);

    EventStream(ApiContext scene) {
        this.scene = scene;
    }

    void follow(Context request) throws IOException, InterruptedException {
        long last = Api.number(
                request.header("Last-Event-ID"),
                "Last-Event-ID",
                Api.number(request.queryParam("after"), "after", scene.store().lastEvent()));
        if (!seats.tryAcquire()) {
            throw new HttpResponseException(503, "there are already " + MAX_CLIENTS + " event streams. Close one.");
        }
        try {
            request.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
            send(request.res().getOutputStream(), Math.min(last, scene.store().lastEvent()));
        } finally {
            seats.release();
        }
    }

    /** It ends when a write fails. */
    private void send(OutputStream out, long after) throws IOException, InterruptedException {
        long last = after;
        long seen = -1;
        long statusDue = System.nanoTime();
        while (true) {
            seen = scene.store().awaitChange(seen, Duration.ofNanos(statusDue - System.nanoTime()));
            for (List<StoredEvent> page = scene.store().eventsAfter(last, PAGE);
                    !page.isEmpty();
                    page = scene.store().eventsAfter(last, PAGE)) {
                for (StoredEvent event : page) {
                    out.write(("id: " + event.id() + "\ndata: " + event.json() + "\n\n").getBytes(UTF_8));
                    last = event.id();
                }
                out.flush();
            }
            if (System.nanoTime() - statusDue >= 0) {
                out.write(("event: status\ndata: " + scene.status() + "\n\n").getBytes(UTF_8));
                out.flush();
                statusDue = System.nanoTime() + HEARTBEAT.toNanos();
            }
        }
    }
}
