package org.gridvigil.server.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.server.internal.store.StoredEvent;

/** Small events for the tests that need no monitor. */
public final class TestEvents {
    private TestEvents() {}

    /** Returns an event of an attack on the meter P:1-2 that began at step 100. */
    public static ObjectNode event(String type, int incident, long step) {
        return EventJson.parse("""
                {"event":"%s","incident":%d,"kind":"attack","step":%d,"time":"T%3$d","since":100,"tests":["meter-bias"],
                 "meters":[{"id":"P:1-2","attack":"fdi","bias":5.5,"variance":0,"unit":"MW"}],"branches":[]}""".formatted(type, incident, step));
    }

    /** Returns an event as the store would give it, with the id 7. */
    public static StoredEvent stored(ObjectNode event) {
        return new StoredEvent(7, 1, Instant.parse("2025-07-01T12:00:00Z"), event.toString());
    }
}
