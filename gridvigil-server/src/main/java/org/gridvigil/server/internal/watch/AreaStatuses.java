package org.gridvigil.server.internal.watch;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;

/** How well each area of a fleet is watched, as its worker last said. Thread-safe. */
public final class AreaStatuses {
    /** An area that has said nothing for so long has no frames, or has been removed. It spans a 15-minute scan. */
    private static final Duration MAX_AGE = Duration.ofMinutes(20);

    private final SortedMap<String, Status> latest = new TreeMap<>();

    /** One area's status, with the time at which it was sent in milliseconds since 1970. */
    public record Status(OptionalDouble watchedShare, boolean profileCheckFailed, long sentMillis) {}

    /** Takes a record of the fleet's topic of statuses. */
    public synchronized void add(JsonNode record) {
        JsonNode share = record.path("watchedShare");
        latest.put(
                record.path("area").asText(),
                new Status(
                        share.isNumber() ? OptionalDouble.of(share.asDouble()) : OptionalDouble.empty(),
                        record.path("profileCheckFailed").asBoolean(),
                        record.path("sent").asLong()));
    }

    /** Returns the areas whose status is recent. */
    public synchronized SortedMap<String, Status> recent() {
        long oldest = System.currentTimeMillis() - MAX_AGE.toMillis();
        latest.values().removeIf(status -> status.sentMillis() < oldest);
        return new TreeMap<>(latest);
    }

    /** Returns the lowest share of any area, so that many sound areas cannot hide a blind one. */
    public OptionalDouble lowestShare() {
        return recent().values().stream()
                .flatMapToDouble(status -> status.watchedShare().stream())
                .min();
    }
}
