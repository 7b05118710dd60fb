package org.gridvigil.io.profile;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.gridvigil.BadInputException;

/** Reads the fields of a JSON object, and refuses one that is missing or has the wrong type. */
record JsonFields(JsonNode node, String path) {
    boolean has(String name) {
        return node.hasNonNull(name);
    }

    List<String> names() {
        return node.properties().stream().map(Map.Entry::getKey).toList();
    }

    JsonFields object(String name) {
        return new JsonFields(get(name, JsonNode::isObject), path + name + ".");
    }

    String text(String name) {
        return get(name, JsonNode::isTextual).asText();
    }

    List<String> texts(String name) {
        return get(name, JsonNode::isArray).valueStream().map(JsonNode::asText).toList();
    }

    List<JsonFields> objects(String name) {
        return get(name, value -> value.isArray() && value.valueStream().allMatch(JsonNode::isObject))
                .valueStream()
                .map(element -> new JsonFields(element, path + name + "."))
                .toList();
    }

    /** Reads each field of this object, whose names are the user's. */
    <T> Map<String, T> each(BiFunction<JsonFields, String, T> reader) {
        return names().stream().collect(Collectors.toMap(name -> name, name -> reader.apply(this, name)));
    }

    List<Double> numbers(String name) {
        return get(name, value -> value.isArray() && value.valueStream().allMatch(JsonFields::isFinite))
                .valueStream()
                .map(JsonNode::asDouble)
                .toList();
    }

    private static boolean isFinite(JsonNode value) {
        return value.isNumber() && Double.isFinite(value.asDouble());
    }

    double nonZero(String name) {
        if (number(name) == 0) {
            throw damaged(name);
        }
        return number(name);
    }

    long integer(String name) {
        return get(name, JsonNode::isIntegralNumber).asLong();
    }

    double number(String name) {
        return get(name, JsonFields::isFinite).asDouble();
    }

    double positive(String name) {
        if (number(name) <= 0) {
            throw damaged(name);
        }
        return number(name);
    }

    private JsonNode get(String name, Predicate<JsonNode> isValid) {
        if (!isValid.test(node.path(name))) {
            throw damaged(name);
        }
        return node.path(name);
    }

    BadInputException damaged(String name) {
        return new BadInputException(
                "the field " + path + name + " is missing or wrong. Restore the profile, or calibrate again.");
    }
}
