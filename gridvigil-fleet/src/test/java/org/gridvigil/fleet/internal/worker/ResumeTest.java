package org.gridvigil.fleet.internal.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gridvigil.fleet.internal.Sample.ONE_ATTACK;
import static org.gridvigil.fleet.internal.Sample.THREE_ATTACKS;
import static org.gridvigil.fleet.internal.Sample.THREE_ATTACKS_VERSION_2;
import static org.gridvigil.fleet.internal.worker.TestWorker.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gridvigil.detect.Setup;
import org.gridvigil.fleet.internal.Sample;
import org.gridvigil.fleet.internal.TestSender;
import org.gridvigil.fleet.internal.format.JsonRecords;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.Measurements;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.Columns;
import org.gridvigil.io.internal.recording.MeterFile;
import org.gridvigil.io.internal.table.Dialect;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A worker continues from saved state to the events of an unbroken run. */
class ResumeTest {
    private static final List<String> FRAMES = THREE_ATTACKS.frames();
    private static final List<String> EVENTS = THREE_ATTACKS.eventsWithCause();

    @TempDir
    Path folder;

    @Test
    void interleavedAreasEachHaveTheirOwnEventsThroughManyRestarts() {
        Map<String, Area> areas = Map.of("north", TestArea.ieee14(2), "north2", TestArea.ieee14(2));
        try (TestWorker worker = new TestWorker(folder, areas, Map.of())) {
            for (int frame = 0; frame < FRAMES.size(); frame++) {
                worker.send("north", FRAMES.subList(frame, frame + 1));
                worker.send("north2", FRAMES.subList(frame / 2, frame / 2 + 1));
                if (frame % 37 == 0) {
                    worker.restart();
                }
            }
            assertThat(worker.events()).isEqualTo(EVENTS);
            assertThat(worker.events("north2"))
                    .isEqualTo(EVENTS.stream()
                            .limit(3)
                            .map(event -> event.replace("north", "north2"))
                            .toList());
            assertThat(worker.deadLetters()).isEmpty();
            assertThat(worker.warnings()).isEmpty();
            assertThat(worker.counts().areas().sum()).isEqualTo(2);
            assertThat(worker.counts().events().sum()).isEqualTo(EVENTS.size() + 3);
        }
    }

    static Stream<Sample> statesInTheSecondAttack() {
        return Stream.of(THREE_ATTACKS, THREE_ATTACKS_VERSION_2);
    }

    @ParameterizedTest
    @MethodSource("statesInTheSecondAttack")
    void stateSavedInTheMiddleOfAnAttackResumesToTheSameEvents(Sample sample) {
        try (TestWorker worker = new TestWorker(folder, Map.of("north", TestArea.ieee14(2)), sample.state())) {
            worker.send(FRAMES.subList(161, 180));
            worker.restart();
            worker.send(FRAMES.subList(180, FRAMES.size()));
            assertThat(worker.events()).isEqualTo(EVENTS.subList(3, 6));
            assertThat(worker.warnings()).isEmpty();
        }
    }

    /** This state also lacks the hash of the last frame's values, which version 1 need not have. */
    @Test
    void theOldestStateDropsTheFramesThatItHasSeenAndClearsItsIncident() {
        try (TestWorker worker = new TestWorker(folder, Map.of("north", TestArea.ieee14(1)), ONE_ATTACK.state())) {
            worker.send(ONE_ATTACK.frames());
            List<JsonNode> events = Stream.concat(ONE_ATTACK.eventsWithCause().stream(), worker.events().stream())
                    .<JsonNode>map(event -> ((ObjectNode) json(event)).without(List.of("version", "area")))
                    .toList();
            assertThat(events)
                    .isEqualTo(ONE_ATTACK.lines("detect.jsonl").stream()
                            .filter(line -> !json(line).get("event").asText().equals("summary"))
                            .map(Sample::withCause)
                            .map(TestWorker::json)
                            .toList());
            assertThat(worker.eventSummaries()).containsExactly("clear 1");
            assertThat(worker.counts().repeated().sum()).isEqualTo(80);
            assertThat(worker.counts().frames().sum()).isEqualTo(80);
            assertThat(worker.warnings()).isEmpty();
        }
    }

    /** A worker of the first release reads "intake" first, and stops if its version is above 1. */
    @Test
    void theFirstSaveGivesOldStateAVersionThatAnOldWorkerRefuses() {
        try (TestWorker worker = new TestWorker(folder, Map.of("north", TestArea.ieee14(2)), THREE_ATTACKS.state())) {
            worker.send(FRAMES.get(161));
            assertThat(JsonRecords.version(JsonRecords.parse(worker.state().get("north/intake/0"))))
                    .isEqualTo(2);
            assertThat(worker.state().keySet()).isEqualTo(THREE_ATTACKS.state().keySet());
        }
    }

    @Test
    void aRecordingInTwoFilesWithAMeterFileHasTheEventsOfOneMonitor() throws IOException {
        Path meterFile = Needs.shared("streams/case118/meters.csv");
        Grid grid = Grids.read(Needs.shared("cases/matpower/case118.m"));
        List<String> lines = Files.readAllLines(Needs.shared("streams/case118/measurements.csv"))
                .subList(0, 431);
        List<JsonNode> expected = new ArrayList<>();
        try (Measurements all = Measurements.open(
                Files.write(folder.resolve("all.csv"), lines), meterFile, grid, TestArea.SIGMA, warning -> {})) {
            Monitor monitor = new Monitor(
                    Setup.builder(grid, all.meters())
                            .falseAlarmPeriod(TestArea.FALSE_ALARM_PERIOD)
                            .build(),
                    Detectors.named("vigil"),
                    event -> expected.add(json(EventJson.toJson(event)
                            .put("version", 1)
                            .put("area", "north")
                            .toString())));
            all.feed(monitor);
            monitor.finish();
        }
        List<Channel> channels = MeterFile.read(meterFile, grid, TestArea.SIGMA, warning -> {});
        Area area = new TestArea(
                grid, heading -> Columns.mapped(heading, channels, warning -> {}), 1, Detectors.named("vigil"), true);
        try (TestWorker worker = new TestWorker(folder, area)) {
            List<String> first = records(lines, 1, 221);
            worker.send(first.subList(0, first.size() - 1));
            worker.restart();
            worker.send(records(lines, 221, 431));
            assertThat(worker.events())
                    .map(TestWorker::json)
                    .hasSizeGreaterThan(2)
                    .isEqualTo(expected);
            assertThat(worker.warnings()).noneMatch(warning -> warning.contains("a new monitor starts"));
            assertThat(worker.state()).as("a checkpoint of several chunks").containsKey("north/monitor/1");
        }
    }

    private List<String> records(List<String> lines, int from, int to) throws IOException {
        Path file = Files.write(
                folder.resolve(from + ".csv"),
                Stream.concat(Stream.of(lines.get(0)), lines.subList(from, to).stream())
                        .toList());
        return TestSender.records(file, Dialect.UNSTATED, warning -> {});
    }
}
