package org.gridvigil.io.grid;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gridvigil.BadInputException;

/** A RAWX file, cut into the rows of the tables that make the network. */
final class RawxText extends PsseText {
    private static final int VERSION = 35;
    private static final String BRANCHES = "acline";
    private static final List<String> TABLES = List.of(
            "bus",
            "load",
            "fixshunt",
            "generator",
            BRANCHES,
            "transformer",
            "twotermdc",
            "vscdc",
            "impcor",
            "facts",
            "swshunt",
            "sub",
            "subnode",
            "subswd",
            "subterm");

    private record Row(String table, String place, ArrayNode values) {}

    private final GridFile file;
    private final JsonNode network;
    private final Map<String, List<String>> fields = new LinkedHashMap<>();
    private final List<Row> rows = new ArrayList<>();
    private final double baseMva;

    RawxText(GridFile file) {
        this.file = file;
        try {
            network = new ObjectMapper().readTree(file.text()).path("network");
        } catch (JsonProcessingException e) {
            throw file.badInput(
                    e.getLocation() == null ? 1 : e.getLocation().getLineNr(),
                    "this is not valid JSON, or is nested too deeply. It may be cut off: copy it again.");
        }
        JsonNode identification = network.path("caseid").path("data");
        if (value("caseid", identification, "ic").asInt(0) != 0) {
            throw file.badInput("the file holds only changes to another case (IC = 1). Save the whole case.");
        }
        baseMva = value("caseid", identification, "sbase").asDouble(100);
        TABLES.forEach(this::readTable);
        addSwitches();
    }

    private List<String> fieldsOf(String table) {
        List<String> names = new ArrayList<>();
        network.path(table).path("fields").forEach(name -> names.add(name.asText()));
        return names;
    }

    private JsonNode value(String table, JsonNode row, String field) {
        return row.path(fieldsOf(table).indexOf(field));
    }

    private void readTable(String table) {
        fields.put(table, fieldsOf(table));
        int number = 0;
        for (JsonNode given : network.path(table).path("data")) {
            ArrayNode values = JsonNodeFactory.instance.arrayNode();
            given.forEach(value -> values.add(plain(value)));
            rows.add(new Row(table, "row " + ++number + " of " + table, values));
        }
    }

    private static JsonNode plain(JsonNode value) {
        return value.isTextual() ? JsonNodeFactory.instance.textNode(escape(value.asText())) : value;
    }

    /** PowSyBl skips the switches between buses. Here they become the branches that they are. */
    private void addSwitches() {
        List<String> columns = fieldsOf(BRANCHES);
        if (columns.isEmpty()) {
            columns.addAll(List.of("ibus", "jbus", "ckt", "xpu"));
        }
        if (!columns.contains("stat")) {
            rows.stream()
                    .filter(row -> row.table.equals(BRANCHES) && row.values.size() == columns.size())
                    .forEach(row -> row.values.add(1));
            columns.add("stat");
        }
        fields.put(BRANCHES, columns);
        int number = 0;
        for (JsonNode given : network.path("sysswd").path("data")) {
            ArrayNode values = JsonNodeFactory.instance.arrayNode();
            for (String column : columns) {
                JsonNode value = value("sysswd", given, column);
                if (column.equals("stat")) {
                    values.add(value.asInt(1) == 0 ? 0 : 1);
                } else if (value.isMissingNode() || value.isNull()) {
                    values.add(0);
                } else {
                    values.add(plain(value));
                }
            }
            rows.add(new Row(BRANCHES, "row " + ++number + " of sysswd", values));
        }
    }

    @Override
    String extension() {
        return "rawx";
    }

    @Override
    int version() {
        return VERSION;
    }

    @Override
    int records() {
        return rows.size();
    }

    @Override
    String first(int records) {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        ObjectNode tables = root.putObject("network");
        ObjectNode identification = tables.putObject("caseid");
        identification.putArray("fields").add("ic").add("sbase").add("rev");
        identification.putArray("data").add(0).add(baseMva).add(VERSION);
        for (Row row : rows.subList(0, records)) {
            if (!tables.has(row.table)) {
                fields.getOrDefault(row.table, List.of())
                        .forEach(tables.putObject(row.table).putArray("fields")::add);
            }
            tables.withObjectProperty(row.table).withArrayProperty("data").add(row.values);
        }
        return root.toString();
    }

    @Override
    BadInputException badInput(int record, String message) {
        return new BadInputException(
                file.place() + ", " + (record < 0 ? "caseid" : rows.get(record).place) + ": " + message);
    }
}
