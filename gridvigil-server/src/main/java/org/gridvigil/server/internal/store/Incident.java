package org.gridvigil.server.internal.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.Optional;

/**
 * What the store knows of one incident.
 *
 * @param id its place among all incidents; outside a fleet, that is its number
 * @param watch the monitor that raised it, or 0 in a fleet
 * @param latest its latest event
 * @param alarmTime the time of the readings that raised it, or nothing
 * @param sinceTime the time of its first affected step, or nothing
 */
public record Incident(
        long id,
        long watch,
        ObjectNode latest,
        long alarmStep,
        String alarmTime,
        String sinceTime,
        Optional<Acknowledgement> acknowledgement) {
    public boolean isOpen() {
        return !latest.path("event").asText().equals("clear");
    }

    /** An operator's word that the incident has been seen. */
    public record Acknowledgement(Instant time, String note) {}
}
