package org.gridvigil.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.function.Predicate;

/** Calls the HTTP API of a service that a test has started, in this process or in another. */
public abstract class ServiceClient {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** Returns the address of the console, which ends in a slash. */
    public abstract String url();

    /** Returns what the service has printed so far. */
    public abstract String log();

    public static JsonNode parse(String json) {
        try {
            return MAPPER.readTree(json);
        } catch (JsonProcessingException e) {
            throw new AssertionError(json, e);
        }
    }

    public HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(url() + path)).timeout(Await.TIMEOUT);
    }

    public HttpResponse<String> send(HttpRequest.Builder request) {
        return client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    /** Returns the status with which a GET is answered. */
    public int statusCode(String path) {
        return send(request(path)).statusCode();
    }

    /** Returns the answer to a GET, and fails the test unless its status is 200. */
    public String text(String path) {
        HttpResponse<String> response = send(request(path));
        assertEquals(200, response.statusCode(), path + ": " + response.body());
        return response.body();
    }

    public JsonNode json(String path) {
        return parse(text(path));
    }

    /** Returns a metric that has no labels. The name is given without the prefix {@code gridvigil_}. */
    public double metric(String name) {
        return text("metrics")
                .lines()
                .filter(line -> line.startsWith("gridvigil_" + name + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf(' '))))
                .findFirst()
                .orElseThrow();
    }

    /** Waits until {@code /api/status} meets a condition, and returns the status. */
    public JsonNode awaitStatus(String description, Predicate<JsonNode> condition) {
        try {
            Await.until(description, () -> condition.test(json("api/status")));
        } catch (AssertionError e) {
            throw new AssertionError(description + ": " + log() + json("api/status"), e);
        }
        return json("api/status");
    }

    /** Waits until at least so many steps have been processed, and returns the status. */
    public JsonNode awaitSteps(long steps) {
        return awaitStatus("step " + steps, status -> status.path("steps").asLong() >= steps);
    }

    /** Waits until a recording has been played to its end, and returns the status. */
    public JsonNode awaitEnd() {
        return awaitStatus("the end", status -> status.path("state").asText().equals("ended"));
    }

    /** Waits until exactly so many incidents are open, and returns the newest incident. */
    public JsonNode awaitOpenIncidents(int count) {
        awaitStatus(count + " open incidents", status -> status.path("open").asInt() == count);
        JsonNode incidents = json("api/incidents");
        return incidents.path(incidents.size() - 1);
    }

    /** Returns the events of all incidents, incident by incident. */
    public List<JsonNode> events() {
        return json("api/incidents")
                .valueStream()
                .flatMap(incident -> json("api/incidents/" + incident.path("incident"))
                        .path("events")
                        .valueStream())
                .toList();
    }
}
