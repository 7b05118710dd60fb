package org.gridvigil.server.internal.store;

import java.time.Instant;

/** An event as JSON, with its place among all events and the id of its incident. */
public record StoredEvent(long id, long incident, Instant recorded, String json) {}
