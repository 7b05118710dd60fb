package org.gridvigil.server.internal.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gridvigil.server.internal.TestSource.TWO_SAMPLES;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.server.internal.TestRecordings;
import org.gridvigil.server.internal.TestService;
import org.gridvigil.server.internal.TestSource;
import org.gridvigil.testkit.Await;
import org.gridvigil.testkit.Csv;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvidenceExportTest {

    @TempDir
    Path folder;

    @Test
    void theCsvHasTheRowsAsSentAndShowsTheSameAttack() throws IOException {
        Path recording =
                TestRecordings.write(folder.resolve("m.csv"), 400, 1, "fdi:meters=P:2-4,sigmas=9,start=141,end=180");
        try (TestService service = TestService.in(folder).start(TestSource.recordings(TWO_SAMPLES, recording))) {
            service.awaitEnd();
            Path evidence =
                    Files.writeString(folder.resolve("evidence.csv"), service.text("api/incidents/1/evidence.csv"));
            int clear = service.json("api/incidents/1").get("step").asInt();

            // The attack begins at step 71, so the evidence begins at step 41, whose first row is the 81st.
            assertThat(Csv.read(evidence))
                    .hasSizeGreaterThan(100)
                    .zipSatisfy(Csv.read(recording).subList(80, 2 * (clear + 30)), (stored, sent) -> {
                        assertThat(stored.get("time")).isEqualTo(sent.get("time"));
                        assertThat(Double.parseDouble(stored.get("P:2-4")))
                                .isEqualTo(Double.parseDouble(sent.get("P:2-4")));
                    });
            assertThat(TestRecordings.events(evidence, TWO_SAMPLES).get(0).findValuesAsText("id"))
                    .containsExactly("P:2-4");
        }
    }

    @Test
    void theCsvTakesTheMeterFilesOffsetOutAgain() throws IOException {
        Path recording = TestRecordings.write(folder.resolve("m.csv"), 60, 1, "fdi:meters=P:2-4,sigmas=20,start=20");
        List<Map<String, String>> sent = Csv.read(recording);
        Path meters = Files.write(
                folder.resolve("meters.csv"),
                Stream.concat(
                                Stream.of("column,meter,unit,sigma,offset"),
                                sent.get(0).keySet().stream()
                                        .filter(id -> !id.equals("time"))
                                        .map(id -> id + "," + id + ",pu,0.01," + (id.equals("P:2-4") ? 0.002 : 0)))
                        .toList());
        try (TestService service = TestService.in(folder)
                .start(TestSource.recordings(
                        TestSource.ON_IEEE14.toBuilder().meterFile(meters).build(), recording))) {
            service.awaitEnd();
            Path evidence =
                    Files.writeString(folder.resolve("evidence.csv"), service.text("api/incidents/1/evidence.csv"));

            assertThat(Csv.read(evidence))
                    .zipSatisfy(
                            sent,
                            (stored, row) -> assertThat(Double.parseDouble(stored.get("P:2-4")))
                                    .isCloseTo(Double.parseDouble(row.get("P:2-4")), within(1e-9)));
        }
    }

    @Test
    void aLongIncidentKeepsTheStepsAfterItsAlarmAndThoseAroundItsClear() {
        try (TestService service = TestService.in(folder)
                .pauseAfterRows(700)
                .start(TestSource.simulation("fdi:meters=P:2-4,bias=0.2,start=100,end=600"))) {
            service.awaitSteps(700);
            assertThat(service.events())
                    .extracting(event -> event.get("event").asText())
                    .containsExactly("alarm", "clear");
            int clear = service.json("api/incidents/1").get("step").asInt();
            Await.until(
                    "the last evidence",
                    () -> service.json("api/incidents/1").get("evidenceSteps").asInt() >= 331 + 91);

            JsonNode traces = service.json("api/incidents/1/traces");
            assertThat(traces.get("steps"))
                    .extracting(JsonNode::asInt)
                    .isEqualTo(IntStream.concat(
                                    IntStream.rangeClosed(70, 400), IntStream.rangeClosed(clear - 60, clear + 30))
                            .boxed()
                            .toList());
            assertThat(traces.at("/meters/0/read/100").asDouble()
                            - traces.at("/meters/0/recovered/100").asDouble())
                    .isCloseTo(0.2, within(4 * TestSource.SIGMA));
            assertThat(service.text("api/incidents/1/report.html"))
                    .contains("P:2-4", "the readings and the attacks are simulated");
        }
    }
}
