package org.gridvigil.server.internal.alert;

import java.io.IOException;
import org.gridvigil.server.internal.store.StoredEvent;
import org.gridvigil.server.internal.store.StoredNotice;

/** A system to which events are sent, such as a webhook or a syslog collector. Thread-safe. */
public interface Destination {
    /** Returns a name that may be shown, with no secret in it. */
    String name();

    /** Returns the whole address, which may hold a secret. The store keeps only its SHA-256. */
    String address();

    /** Sends an event. The message of a failure must hold no secret. */
    void send(StoredEvent event) throws IOException, InterruptedException;

    /** Sends a notice, in the same way. */
    void send(StoredNotice notice) throws IOException, InterruptedException;
}
