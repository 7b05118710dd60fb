package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gridvigil.testkit.Csv;
import org.gridvigil.testkit.ServiceClient;

/** One finished command, run in this process. */
record Run(int status, String out, String err) {
    /** Runs a command. An argument that is text is split at its spaces, and a path is taken whole. */
    static Run of(Object... arguments) {
        return reading(InputStream.nullInputStream(), new StringWriter(), arguments);
    }

    static Run reading(InputStream in, StringWriter out, Object... arguments) {
        StringWriter err = new StringWriter();
        String[] words = words(arguments);
        int status = GridVigil.run(new Terminal(in, new PrintWriter(out), new PrintWriter(err)), words);
        return new Run(status, out.toString(), err.toString());
    }

    static String[] words(Object... arguments) {
        return Arrays.stream(arguments)
                .flatMap(argument -> flatten(argument))
                .flatMap(argument -> argument instanceof String text
                        ? Arrays.stream(text.split(" "))
                        : Stream.of(argument.toString()))
                .toArray(String[]::new);
    }

    Run succeeded() {
        assertThat(status).as(err).isZero();
        return this;
    }

    /** Asserts status 2 with one error line, which has all of these parts. */
    void refused(String... parts) {
        assertThat(status).as(err).isEqualTo(2);
        assertThat(err.lines().filter(line -> !line.startsWith("warning: ")))
                .singleElement()
                .asString()
                .startsWith("error: ")
                .contains(parts);
    }

    List<JsonNode> json() {
        return out.lines().map(Run::parse).toList();
    }

    List<JsonNode> events(String type) {
        return json().stream()
                .filter(event -> event.get("event").asText().equals(type))
                .toList();
    }

    static JsonNode parse(String line) {
        return ServiceClient.parse(line);
    }

    /** Reads a CSV file that has no quoting, with no help from the product. */
    static List<Map<String, String>> table(Path file) {
        return Csv.read(file);
    }

    private static Stream<Object> flatten(Object argument) {
        return argument instanceof Object[] several
                ? Arrays.stream(several).flatMap(Run::flatten)
                : Stream.of(argument);
    }
}
