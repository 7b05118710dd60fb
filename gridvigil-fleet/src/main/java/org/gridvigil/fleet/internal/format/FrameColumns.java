package org.gridvigil.fleet.internal.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.OptionalDouble;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.table.Heading;
import org.gridvigil.io.internal.table.Label;

/**
 * Describes the values in a stream's frames.
 *
 * @param header the name of each column
 * @param units the unit of each column, or an empty list
 * @param rowSeconds the time from one frame to the next, if it is known
 * @param partial whether more columns may come later. If so, all meters of the area's meter file are monitored
 */
public record FrameColumns(List<String> header, List<String> units, OptionalDouble rowSeconds, boolean partial)
        implements Heading {
    public FrameColumns {
        header = List.copyOf(header);
        units = units.stream().allMatch(String::isEmpty) ? List.of() : List.copyOf(units);
    }

    /** Reads the fields of a frame that has columns. */
    public static FrameColumns read(JsonNode json) {
        List<String> names = texts(json, "columns");
        List<String> units = json.hasNonNull("units") ? texts(json, "units") : List.of();
        if (!units.isEmpty() && units.size() != names.size()) {
            throw JsonRecords.invalidField("units", "as long as 'columns'");
        }
        JsonNode seconds = json.path("rowSeconds");
        if (json.hasNonNull("rowSeconds")
                && !(seconds.isNumber() && seconds.asDouble() >= 1e-9 && seconds.asDouble() <= 1e9)) {
            throw JsonRecords.invalidField("rowSeconds", "a number from 1e-9 to 1e9");
        }
        return new FrameColumns(
                names,
                units,
                seconds.isNumber() ? OptionalDouble.of(seconds.asDouble()) : OptionalDouble.empty(),
                FrameRecord.flag(json, "partial"));
    }

    private static List<String> texts(JsonNode json, String field) {
        if (!json.path(field).isArray() || !json.path(field).valueStream().allMatch(JsonNode::isTextual)) {
            throw JsonRecords.invalidField(field, "an array of strings");
        }
        return EventJson.texts(json.path(field));
    }

    /** Adds the fields to an object, and returns it. */
    public ObjectNode write(ObjectNode json) {
        header.forEach(json.putArray("columns")::add);
        if (!units.isEmpty()) {
            units.forEach(json.putArray("units")::add);
        }
        rowSeconds.ifPresent(seconds -> json.put("rowSeconds", seconds));
        return partial ? json.put("partial", true) : json;
    }

    @Override
    public String name() {
        return "the frame";
    }

    @Override
    public String unit(int column) {
        return units.isEmpty() ? "" : Label.spelling(units.get(column));
    }

    @Override
    public boolean holdsReadings(int column) {
        return true;
    }

    @Override
    public String headerPlace() {
        return "'columns'";
    }

    @Override
    public String headerPlace(int column) {
        return "'columns', item " + (column + 1);
    }
}
