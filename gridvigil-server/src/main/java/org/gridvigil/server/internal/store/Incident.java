package org.gridvigil.server.internal.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.Optional;

/**
 * What the store knows of one incident.
 *
 * @param id its position among all incidents of the store. Outside a fleet, this is also the incident's number
 * @param runId the run of a monitor that raised it, or 0 in a fleet
 * @param latest its latest event
 * @param alarmTime the time of the readings that raised it, or an empty text if that is not known
 * @param sinceTime the time of its first affected step, or an empty text if that is not known
 */
public record Incident(
        long id,
        long runId,
        ObjectNode latest,
        long alarmStep,
        String alarmTime,
        String sinceTime,
        Optional<Acknowledgement> acknowledgement) {
    public boolean isOpen() {
        return !latest.path("event").asText().equals("clear");
    }

    /** An operator's confirmation that the incident has been seen. */
    public record Acknowledgement(Instant time, String note) {}
}
