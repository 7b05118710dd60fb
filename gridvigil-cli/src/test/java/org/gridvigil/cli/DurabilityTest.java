package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gridvigil.io.internal.text.TextFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The store under kills, a full disk, a second process and changes, with {@code detect} as the reference. */
class DurabilityTest {
    @TempDir
    Path folder;

    private Path recording;
    private Path data;

    @BeforeEach
    void record() {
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

    private static JsonNode awaitEnd(Daemon service) {
        return service.awaitStatus(
                "the end", status -> status.get("state").asText().equals("ended"));
    }

    private void assertEventsAreThoseOfDetect(Daemon service) {
        List<JsonNode> expected = Run.of("detect", recording, "--grid ieee30 --samples 2 --format jsonl")
                .succeeded()
                .json();
        JsonNode summary = expected.get(expected.size() - 1);
        assertThat(awaitEnd(service).get("steps")).isEqualTo(summary.get("steps"));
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
        List<String> told = new ArrayList<>();
        for (int step : new int[] {0, 21, 95, 170, 310, 445, 590}) {
            try (Daemon service = new Daemon(folder, serve("--rate 700"))) {
                assertThat(service.json("api/incidents").findValuesAsText("incident"))
                        .containsAll(told);
                service.awaitStatus(
                        "step " + step, status -> status.get("steps").asInt() >= step);
                told = service.json("api/incidents").findValuesAsText("incident");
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
    void anotherRecordingOrSetupIsRefusedUntilItIsAcceptedAndOldEvidenceMakesRoom() throws IOException {
        JsonNode before;
        try (Daemon service = new Daemon(folder, serve("--rate 5000"))) {
            awaitEnd(service);
            before = service.json("api/incidents");
            Path evidence = folder.resolve("evidence.csv");
            TextFiles.write(evidence, service.text("api/incidents/1/evidence.csv"));
            List<Map<String, String>> rows = Run.table(recording);
            assertThat(Run.table(evidence))
                    .hasSizeGreaterThan(100)
                    .allSatisfy(row -> assertThat(rows)
                            .anyMatch(sent -> sent.get("time").equals(row.get("time"))
                                    && Double.parseDouble(sent.get("P:2-6")) == Double.parseDouble(row.get("P:2-6"))));
            assertThat(Run.of("detect", evidence, "--grid ieee30 --samples 2 --format jsonl")
                            .events("alarm")
                            .get(0)
                            .findValues("id"))
                    .isSubsetOf(before.get(0).findValues("id"))
                    .isNotEmpty();
        }
        Run.of(serve("--sigma 0.02")).refused("cannot be resumed", "--accept-changes");
        Run.of("serve --port 0 --data", data).refused("simulated and real ones must not mix");
        Run.of("simulate --grid ieee30 --steps 300 --seed 2 --attack fdi:count=1,sigmas=9,end=150 --out", recording)
                .succeeded();
        Run.of(serve("--rate 5000")).refused("the recording's rows have changed");

        try (Daemon service = new Daemon(folder, serve("--rate 5000 --accept-changes --evidence-limit 1"))) {
            assertThat(awaitEnd(service).get("steps").asInt()).isEqualTo(150);
            JsonNode after = service.json("api/incidents");
            assertThat(after).hasSize(before.size() + 1).startsWith(before.get(0), before.get(1));
            assertThat(after.get(before.size()).get("incident").asInt()).isEqualTo(after.size());
            assertThat(service.send(service.request("api/incidents/1/evidence.csv"))
                            .statusCode())
                    .isEqualTo(410);
            assertThat(service.text("api/incidents/" + (before.size() - 1) + "/report.html"))
                    .contains("The set-up has been changed");
        }
    }

    @Test
    void recordingsOfDifferentMetersAreMergedByTime() throws IOException {
        List<List<String>> lines = TextFiles.read(recording)
                .lines()
                .map(line -> List.of(line.split(",")))
                .toList();
        Path left = folder.resolve("left.csv");
        Path right = folder.resolve("right.csv");
        TextFiles.write(
                left,
                lines.stream()
                        .map(cells -> String.join(",", cells.subList(0, 30)) + "\n")
                        .collect(Collectors.joining()));
        TextFiles.write(
                right,
                lines.stream()
                        .map(cells -> cells.get(0) + "," + String.join(",", cells.subList(30, cells.size())) + "\n")
                        .collect(Collectors.joining()));

        try (Daemon service = new Daemon(
                folder,
                "serve --port 0 --grid ieee30 --samples 2 --rate 5000 --source",
                left,
                "--source",
                right,
                "--data",
                data)) {
            assertEventsAreThoseOfDetect(service);
        }
    }
}
