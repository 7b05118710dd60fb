package org.gridvigil.fleet.internal.format;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;

/** Reads and writes versioned JSON objects. One that is too large for a Kafka message is split into parts. */
public final class JsonRecords {
    /** The version of every frame, event and dead letter. An area's saved state has a version of its own. */
    public static final int VERSION = 1;
    /** The size limit of one part: half of Kafka's default message limit. */
    public static final int MAX_BYTES = 1 << 19;

    /** Bounds the memory that the parts of an incomplete record can take. */
    public static final int MAX_PARTS = 200;

    private static final JsonMapper MAPPER = JsonMapper.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER, StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private JsonRecords() {}

    /** Returns an object that has only its version. */
    public static ObjectNode create() {
        return MAPPER.createObjectNode().put("version", VERSION);
    }

    public static byte[] write(JsonNode json) {
        try {
            return MAPPER.writeValueAsBytes(json);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads an object, and refuses one without a version that this release knows. */
    public static ObjectNode read(byte[] bytes) {
        ObjectNode json = parse(bytes);
        long version = version(json);
        if (version > VERSION) {
            throw new BadInputException("the record has format " + version + ", and this release reads up to " + VERSION
                    + ". Upgrade GridVigil here.");
        }
        return json;
    }

    /** Reads an object of any version. */
    public static ObjectNode parse(byte[] bytes) {
        JsonNode json;
        try {
            json = MAPPER.readTree(bytes);
        } catch (IOException e) {
            String cause = e instanceof JsonProcessingException syntax ? syntax.getOriginalMessage() : e.getMessage();
            throw new BadInputException("the record is not JSON: " + cause + ".", e);
        }
        if (!(json instanceof ObjectNode object)) {
            throw new BadInputException("the record is not a JSON object.");
        }
        return object;
    }

    public static long version(JsonNode json) {
        return positiveInteger(json, "version", Integer.MAX_VALUE);
    }

    /** Returns a field, and refuses one that is missing or of the wrong type. */
    public static JsonNode require(JsonNode json, String field, Predicate<JsonNode> hasType) {
        if (!hasType.test(json.path(field))) {
            throw new BadInputException("'" + field + "' is missing or has the wrong type.");
        }
        return json.path(field);
    }

    /** Returns a field that must be an array of objects. */
    public static List<ObjectNode> objects(JsonNode json, String field) {
        return require(
                        json,
                        field,
                        array -> array.isArray() && array.valueStream().allMatch(JsonNode::isObject))
                .valueStream()
                .map(ObjectNode.class::cast)
                .toList();
    }

    /** Returns a field that must be a whole number from 1 up. */
    static long positiveInteger(JsonNode json, String field, long max) {
        JsonNode value = json.path(field);
        if (!value.isIntegralNumber() || !value.canConvertToLong() || value.asLong() < 1 || value.asLong() > max) {
            throw invalidField(field, "a whole number from 1" + (max < Integer.MAX_VALUE ? " to " + max : " up"));
        }
        return value.asLong();
    }

    static BadInputException invalidField(String field, String form) {
        return new BadInputException("'" + field + "' must be " + form + ".");
    }

    /**
     * Returns an object's bytes, in several parts if they exceed {@link #MAX_BYTES}. Each part has a slice of every
     * array, and a copy of all other fields.
     */
    public static List<byte[]> split(ObjectNode whole) {
        List<byte[]> parts = List.of(write(whole));
        for (int largestPart = parts.get(0).length;
                largestPart > MAX_BYTES;
                largestPart = parts.stream().mapToInt(part -> part.length).max().orElseThrow()) {
            int count = (int) ((long) parts.size() * largestPart / MAX_BYTES) + 1;
            if (count > MAX_PARTS) {
                throw new BadInputException(
                        "a record would not fit " + MAX_PARTS + " of Kafka's messages. Divide the area.");
            }
            parts = IntStream.range(0, count)
                    .mapToObj(part -> write(slice(whole, part, count)))
                    .toList();
        }
        return parts;
    }

    private static ObjectNode slice(ObjectNode whole, int part, int parts) {
        ObjectNode slice = MAPPER.createObjectNode().put("part", part + 1).put("parts", parts);
        whole.forEachEntry((field, value) -> {
            if (value.isArray()) {
                ArrayNode items = slice.putArray(field);
                IntStream.range(value.size() * part / parts, value.size() * (part + 1) / parts)
                        .mapToObj(value::get)
                        .forEach(items::add);
            } else {
                slice.set(field, value);
            }
        });
        return slice;
    }

    /** Returns into how many parts the object was split, or 1 if it was not. */
    public static int parts(JsonNode json) {
        return json.has("parts") || json.has("part") ? (int) positiveInteger(json, "parts", MAX_PARTS) : 1;
    }

    /** Returns the number of this part, counted from 1. */
    public static int part(JsonNode json) {
        return json.has("parts") ? (int) positiveInteger(json, "part", parts(json)) : 1;
    }

    /** Joins all parts, given in their order. */
    public static ObjectNode join(Collection<ObjectNode> parts) {
        ObjectNode whole = MAPPER.createObjectNode();
        parts.forEach(part -> part.forEachEntry((field, value) -> {
            if (!whole.has(field)) {
                whole.set(field, value.deepCopy());
            } else if (whole.get(field) instanceof ArrayNode items && value instanceof ArrayNode more) {
                items.addAll(more);
            }
        }));
        return whole.without(List.of("part", "parts"));
    }

    /**
     * Returns a hash of an object's JSON text. Saved state holds such hashes, so the text must not depend on the Java
     * version. It does not: the mapper prints doubles with Jackson's own routine, and never with {@link
     * Double#toString}, which changed in Java 19.
     */
    public static String digest(JsonNode json) {
        return UUID.nameUUIDFromBytes(write(json)).toString();
    }
}
