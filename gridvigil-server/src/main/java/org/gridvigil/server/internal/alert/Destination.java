package org.gridvigil.server.internal.alert;

import java.io.IOException;
import org.gridvigil.server.internal.store.StoredEvent;

/** A system to which events are sent, such as a webhook or a syslog collector. Only one thread uses it. */
public interface Destination {
    /** Returns a name that may be shown, with no secret in it. */
    String name();

    /** Returns the whole address, which may hold a secret. The store keeps only its SHA-256. */
    String address();

    /** Sends an event. The message of a failure must hold no secret. */
    void send(StoredEvent event) throws IOException, InterruptedException;
}
