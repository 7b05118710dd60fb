package org.gridvigil.server.internal.alert;

import java.io.IOException;
import java.util.Optional;
import org.gridvigil.server.internal.store.IncidentStore;

/** The stored events, or the stored notices, as a queue for a destination. Each has ids of its own. */
public enum Outbox {
    EVENTS(""),
    NOTICES("notices ");

    private final String keyPrefix;

    /** One event or notice that is ready to be sent. */
    record Letter(long id, Sender sender) {}

    @FunctionalInterface
    interface Sender {
        void sendTo(Destination destination) throws IOException, InterruptedException;
    }

    Outbox(String keyPrefix) {
        this.keyPrefix = keyPrefix;
    }

    /** Returns what is put before a destination's key in the store, so that each queue has its own progress. */
    String keyPrefix() {
        return keyPrefix;
    }

    long lastId(IncidentStore store) {
        return this == EVENTS ? store.lastEventId() : store.notices().total();
    }

    long countAfter(IncidentStore store, long id) {
        return this == EVENTS
                ? Math.max(0, store.lastEventId() - id)
                : store.notices().countAfter(id);
    }

    Optional<Letter> firstAfter(IncidentStore store, long id) {
        return this == EVENTS
                ? store.eventsAfter(id, 1).stream()
                        .findFirst()
                        .map(event -> new Letter(event.id(), to -> to.send(event)))
                : store.notices().after(id, "", 1).stream()
                        .findFirst()
                        .map(notice -> new Letter(notice.id(), to -> to.send(notice)));
    }
}
