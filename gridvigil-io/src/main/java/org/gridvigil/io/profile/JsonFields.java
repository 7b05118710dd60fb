package org.gridvigil.io.profile;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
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

    long integer(String name) {
        return get(name, JsonNode::isIntegralNumber).asLong();
    }

    double number(String name) {
        return get(name, value -> value.isNumber() && Double.isFinite(value.asDouble()))
                .asDouble();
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
