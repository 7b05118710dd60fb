package org.gridvigil.server.internal.alert;

import java.io.IOException;
import org.gridvigil.server.internal.store.StoredEvent;

/** Somewhere that events are sent. One thread uses it. */
public interface Destination {
    /** Returns a name that may be shown, with no secret in it. */
    String name();

    /** Returns the whole address. Only its digest is stored. */
    String address();

    /** Sends an event. The message of a failure must hold no secret. */
    void send(StoredEvent event) throws IOException, InterruptedException;
}
