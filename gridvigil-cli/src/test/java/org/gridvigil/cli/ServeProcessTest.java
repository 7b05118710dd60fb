package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What only real processes of {@code serve} can show, such as SIGKILL and a full disk. {@code detect} is the reference.
 */
@Tag("slow")
class ServeProcessTest {
    @TempDir
    Path folder;

    private Path recording;
    private Path data;

    @BeforeEach
    void writeRecording() {
        recording = folder.resolve("m.csv");
        data = folder.resolve("data");
        Run.of(
                        "simulate --grid ieee30 --steps 1501 --attack fdi:count=2,sigmas=9,start=40,on=30,off=110 --out",
                        recording)
                .succeeded();
    }

    private Object[] serve(String more) {
        return new Object[] {"serve --port 0 --grid ieee30 --samples 2 --source", recording, "--data", data, more};
    }

    private void assertEventsAreThoseOfDetect(Daemon service) {
        List<JsonNode> expected = Run.of("detect", recording, "--grid ieee30 --samples 2 --format jsonl")
                .succeeded()
                .json();
        JsonNode summary = expected.get(expected.size() - 1);
        assertThat(service.awaitEnd().get("steps")).isEqualTo(summary.get("steps"));
        assertThat(service.json("api/incidents"))
                .hasSizeGreaterThan(5)
                .hasSize(summary.get("incidents").asInt())
                .allSatisfy(incident -> assertThat(service.json("api/incidents/" + incident.get("incident"))
                                .get("events"))
                        .endsWith(incident)
                        .containsExactlyElementsOf(expected.stream()
                                .filter(event -> incident.get("incident").equals(event.get("incident")))
                                .toList()));
    }

    @Test
    void repeatedKillsLoseAndDoubleNothing() throws IOException {
        List<String> reported = new ArrayList<>();
        for (int step : new int[] {0, 21, 95, 170, 310, 445, 590}) {
            try (Daemon service = new Daemon(folder, serve("--rate 700"))) {
                assertThat(service.json("api/incidents").findValuesAsText("incident"))
                        .containsAll(reported);
                service.awaitStatus(
                        "step " + step, status -> status.get("steps").asInt() >= step);
                reported = service.json("api/incidents").findValuesAsText("incident");
            }
        }
        try (Daemon service = new Daemon(folder, serve("--rate 5000"))) {
            assertEventsAreThoseOfDetect(service);
            Run.of(serve("--rate 1")).refused("another GridVigil is using this data folder");
            assertThat(service.terminate()).isZero();
        }
    }

    /** A limit on the size of files makes writes fail as a full disk does. */
    @Test
    void aFullDiskIsAClearErrorAndCorruptsNothing() throws IOException {
        try (Daemon service = new Daemon(
                List.of(Needs.program("prlimit").toString(), "--fsize=1500000"), folder, serve("--rate 5000"))) {
            assertThat(service.exitStatus()).as(service.log()).isEqualTo(2);
            assertThat(service.log())
                    .contains("incidents.db: cannot be written, because the disk is full")
                    .doesNotContain("Exception");
        }
        try (Daemon service = new Daemon(folder, serve("--rate 5000"))) {
            assertEventsAreThoseOfDetect(service);
            assertThat(service.log()).contains("Going on after step");
        }
    }

    @Test
    void anotherRecordingIsAcceptedOnRequestAndTheEvidenceLimitApplies() throws IOException {
        int earlier;
        try (Daemon service = new Daemon(folder, serve("--rate 5000"))) {
            earlier = service.awaitEnd().get("incidents").asInt();
        }
        Run.of("simulate --grid ieee30 --steps 300 --seed 2 --attack fdi:count=1,sigmas=9,end=150 --out", recording)
                .succeeded();

        try (Daemon service = new Daemon(folder, serve("--rate 5000 --accept-changes --evidence-limit 1"))) {
            assertThat(service.awaitEnd().get("incidents").asInt()).isEqualTo(earlier + 1);
            assertThat(service.statusCode("api/incidents/1/evidence.csv")).isEqualTo(410);
        }
    }
}
