package org.gridvigil.fleet.internal.format;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.gridvigil.BadInputException;

/**
 * Joins the parts of events that a worker has split. An event's parts are written in one transaction and in order, but
 * the records of other areas may come between them. Not thread-safe.
 */
public final class RecordAssembler {
    private final Map<String, List<ObjectNode>> parts = new HashMap<>();

    /** Takes a record or a part of one. Returns the whole record, without its version field, once it is complete. */
    public Optional<ObjectNode> add(ObjectNode part) {
        if (!part.path("area").isTextual()) {
            throw new BadInputException("it names no area.");
        }
        String area = part.path("area").asText();
        List<ObjectNode> earlier = Objects.requireNonNullElseGet(parts.remove(area), ArrayList::new);
        earlier.add(part);
        if (JsonRecords.part(part) < JsonRecords.parts(part)) {
            parts.put(area, earlier);
            return Optional.empty();
        }
        return Optional.of(JsonRecords.join(earlier).without("version"));
    }
}
