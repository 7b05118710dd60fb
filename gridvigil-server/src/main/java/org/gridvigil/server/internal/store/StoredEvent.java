package org.gridvigil.server.internal.store;

import java.time.Instant;

/** An event as JSON, with its position among all events, the id of its incident, and the time when it was stored. */
public record StoredEvent(long id, long incident, Instant recorded, String json) {}
