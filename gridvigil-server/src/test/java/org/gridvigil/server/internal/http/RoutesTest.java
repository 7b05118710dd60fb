package org.gridvigil.server.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.gridvigil.server.internal.TestService;
import org.gridvigil.server.internal.TestSource;
import org.gridvigil.testkit.ServiceClient;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The routes of a service that is paused at step 150. It has one cleared incident on P:2-4 and an open one on V:9. */
class RoutesTest {
    private static final String JSON = "application/json";

    private TestService service;

    @BeforeEach
    void start(@TempDir Path data) {
        service = TestService.in(data)
                .pauseAfterRows(150)
                .start(TestSource.simulation(
                        "fdi:meters=P:2-4,bias=0.2,start=50,end=80+fdi:meters=V:9,bias=0.2,start=130"));
        service.awaitSteps(150);
    }

    @AfterEach
    void stop() {
        service.close();
        assertThat(service.log()).isEmpty();
    }

    private int acknowledge(String type, String body) {
        // This publisher states no length, so the limit must be enforced while the body is read.
        return service.send(service.request("api/incidents/1/acknowledgement")
                        .header("Content-Type", type)
                        .POST(HttpRequest.BodyPublishers.fromPublisher(HttpRequest.BodyPublishers.ofString(body))))
                .statusCode();
    }

    @Test
    void everyDescribedRouteAnswersWithItsRequiredFields() {
        JsonNode paths = service.json("api/openapi.json").get("paths");
        assertThat(paths).hasSizeGreaterThan(10);
        paths.forEachEntry((path, methods) -> {
            if (methods.has("get") && !path.equals("/api/events")) {
                String body = service.text(path.substring(1).replace("{id}", "1"));
                methods.at("/get/responses/200/content/application~1json/schema/required")
                        .forEach(field -> assertThat(ServiceClient.parse(body).has(field.asText()))
                                .as(path + field)
                                .isTrue());
            }
        });
    }

    @Test
    void theStatusAndTheMetricsCountStepsAndIncidents() {
        assertThat(service.json("api/status").toString())
                .contains(
                        "\"steps\":150,",
                        "\"state\":\"watching\"",
                        "\"simulated\":true",
                        "\"incidents\":2,\"open\":1,\"unacknowledged\":2");
        assertThat(Stream.of("steps_total", "incidents_total", "incidents_open").map(service::metric))
                .containsExactly(150.0, 2.0, 1.0);
        assertThat(service.text("metrics"))
                .contains("\ngridvigil_row_latency_seconds_bucket{", "\ngridvigil_source_up{source=\"simulation\"} 1");
    }

    /** V:9 reads 0.2 too high, so a voltage near 1 there has been recovered. */
    @Test
    void theStateIsTheRecoveredOneAndTheChartsReachTheLatestStep() {
        assertThat(service.json("api/state").get("buses"))
                .hasSize(14)
                .allMatch(bus -> Math.abs(bus.get("voltage").asDouble() - 1) < 0.11);
        JsonNode charts = service.json("api/statistics");
        assertThat(charts.get("steps")).last().extracting(JsonNode::asInt).isEqualTo(150);
        assertThat(charts.findValuesAsText("test")).contains("meter-bias");
        assertThat(charts.findValues("values"))
                .allSatisfy(values -> assertThat(values).hasSameSizeAs(charts.get("steps")));
    }

    @Test
    void incidentsAreListedOldestFirstAndSummariesOpenFirst() {
        assertThat(service.json("api/incidents").findValuesAsText("event"))
                .first()
                .isEqualTo("clear");
        assertThat(service.json("api/incidents?after=1").findValuesAsText("id")).containsExactly("V:9");
        JsonNode summaries = service.json("api/summaries");
        assertThat(summaries.findValuesAsText("where")).containsExactly("V:9", "P:2-4");
        assertThat(summaries.at("/0/marks/buses").toString()).isEqualTo("[8]");
        assertThat(service.json("api/incidents/1").get("sinceTime").asText()).isEqualTo("2025-07-01T04:05:00Z");
    }

    @Test
    void aBadRequestGetsItsStatusAndAReason() {
        assertThat(Stream.of(
                                "api/incidents/3",
                                "api/incidents/one",
                                "api/incidents?after=-1",
                                "api/events?after=x",
                                "api/incidents/1/acknowledgement")
                        .map(path -> service.send(service.request(path))))
                .allSatisfy(answer -> assertThat(
                                ServiceClient.parse(answer.body()).get("error").asText())
                        .isNotEmpty())
                .extracting(HttpResponse::statusCode)
                .containsExactly(404, 400, 400, 400, 405);
    }

    @Test
    void anIncidentIsAcknowledgedOnceAndOnlyWithAShortNoteInJson() {
        assertThat(List.of(
                        acknowledge("text/plain", "{}"),
                        acknowledge(JSON, "{"),
                        acknowledge(JSON, "{\"note\":1}"),
                        acknowledge(JSON, "{\"note\":\"" + "x".repeat(2001) + "\"}"),
                        acknowledge(JSON, " ".repeat(20_000)),
                        acknowledge(JSON, "{\"note\":\"'); DROP TABLE incident; --\"}"),
                        acknowledge(JSON, "{\"note\":\"later\"}")))
                .containsExactly(415, 400, 400, 400, 413, 200, 409);
        assertThat(service.json("api/incidents").at("/0/acknowledgement/note").asText())
                .isEqualTo("'); DROP TABLE incident; --");
    }
}
