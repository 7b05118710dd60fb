package org.gridvigil.server.internal.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gridvigil.server.internal.TestSource.TWO_SAMPLES;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.server.internal.TestRecordings;
import org.gridvigil.server.internal.TestService;
import org.gridvigil.server.internal.TestSource;
import org.gridvigil.wording.internal.Setting;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Through stops, crashes and changes, the service must give the events of one unbroken monitor. */
class MonitorLoopTest {

    @TempDir
    Path folder;

    private Path recording;
    private Path data;

    /** The odd number of rows leaves the last interval half full. */
    @BeforeEach
    void writeRecording() throws IOException {
        data = folder.resolve("data");
        recording =
                TestRecordings.write(folder.resolve("m.csv"), 901, 1, "fdi:count=2,sigmas=9,start=40,on=30,off=110");
    }

    private TestSource source() {
        return TestSource.recordings(TWO_SAMPLES, recording);
    }

    private void assertEventsOfAnUnbrokenRun(TestService service) {
        assertThat(service.awaitEnd().get("steps").asInt()).isEqualTo(451);
        assertThat(service.events()).isEqualTo(TestRecordings.events(recording, TWO_SAMPLES));
        assertThat(service.json("api/incidents"))
                .hasSizeGreaterThan(5)
                .allSatisfy(incident -> assertThat(service.json("api/incidents/" + incident.get("incident"))
                                .get("events"))
                        .endsWith(incident));
    }

    private void playToTheEnd() {
        try (TestService service = TestService.in(data).start(source())) {
            service.awaitEnd();
        }
    }

    @Test
    void stopsInTheMiddleOfAnIntervalOrAnIncidentChangeNoEvent() {
        long played = 0;
        for (int rows : new int[] {1, 50, 140, 333}) {
            try (TestService service = TestService.in(data).pauseAfterRows(rows).start(source())) {
                assertThat(service.resumedSteps()).isEqualTo(played / 2);
                service.awaitPause();
                played += rows;
            }
        }
        try (TestService service = TestService.in(data).start(source())) {
            assertEventsOfAnUnbrokenRun(service);
        }
    }

    @Test
    void crashesLoseAndDoubleNothing() {
        List<JsonNode> reported = List.of();
        for (int rows : new int[] {0, 42, 61, 150, 170, 201}) {
            try (TestService service = TestService.in(data).pauseAfterRows(rows).start(source())) {
                assertThat(service.events()).containsAll(reported);
                service.awaitPause();
                reported = service.events();
                service.crash();
            }
        }
        assertThat(reported).isNotEmpty();
        try (TestService service = TestService.in(data).start(source())) {
            assertEventsOfAnUnbrokenRun(service);
        }
    }

    @Test
    void aRowThatCannotBeReadStopsTheServiceWhichGoesOnOnceItIsMended() throws IOException {
        List<String> lines = Files.readAllLines(recording);
        List<String> damaged = new ArrayList<>(lines);
        damaged.set(601, lines.get(601).replaceFirst(",[^,]+", ",1.2.3"));
        Files.write(recording, damaged);
        try (TestService service = TestService.in(data).start(source())) {
            assertThat(service.awaitFailure())
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("line 602");
        }

        Files.write(recording, lines);
        try (TestService service = TestService.in(data).start(source())) {
            assertThat(service.resumedSteps()).isEqualTo(300);
            assertEventsOfAnUnbrokenRun(service);
        }
    }

    @Test
    void recordingsOfDifferentMetersGiveTheEventsOfTheJoinedOne() throws IOException {
        List<List<String>> lines = Files.readAllLines(recording).stream()
                .map(line -> List.of(line.split(",")))
                .toList();
        Path left = Files.write(
                folder.resolve("left.csv"),
                lines.stream()
                        .map(cells -> String.join(",", cells.subList(0, 30)))
                        .toList());
        Path right = Files.write(
                folder.resolve("right.csv"),
                lines.stream()
                        .map(cells -> cells.get(0) + "," + String.join(",", cells.subList(30, cells.size())))
                        .toList());

        try (TestService service = TestService.in(data).start(TestSource.recordings(TWO_SAMPLES, left, right))) {
            assertEventsOfAnUnbrokenRun(service);
        }
    }

    @Test
    void anotherSetupIsRefusedAndTheFirstStillResumes() {
        playToTheEnd();

        assertThatThrownBy(() -> TestService.in(data).start(TestSource.recordings(TestSource.ON_IEEE14, recording)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(
                        "cannot be resumed", "another grid, meter set", Setting.ACCEPT_CHANGES.toString());
        assertThatThrownBy(() -> TestService.in(data).acceptChanges().start(TestSource.simulation("fdi")))
                .hasMessageContaining("simulated and real ones must not mix");
        try (TestService service = TestService.in(data).start(source())) {
            assertThat(service.resumedSteps()).isEqualTo(451);
            assertEventsOfAnUnbrokenRun(service);
        }
    }

    @Test
    void anotherRecordingIsRefusedUntilItIsAcceptedAndOldEvidenceMakesRoom() throws IOException {
        JsonNode before;
        try (TestService service = TestService.in(data).start(source())) {
            service.awaitEnd();
            before = service.json("api/incidents");
        }
        TestRecordings.write(recording, 300, 2, "fdi:count=1,sigmas=9,end=150");
        assertThatThrownBy(() -> TestService.in(data).start(source()))
                .hasMessageContaining("the recording's rows have changed");

        try (TestService service =
                TestService.in(data).acceptChanges().evidenceBytes(400_000).start(source())) {
            assertThat(service.awaitEnd().get("steps").asInt()).isEqualTo(150);
            assertThat(service.log()).contains("a new monitor starts");
            JsonNode after = service.json("api/incidents");
            assertThat(after).hasSize(before.size() + 1).startsWith(before.get(0), before.get(1));
            assertThat(after.get(before.size()).get("incident").asInt()).isEqualTo(after.size());
            assertThat(service.statusCode("api/incidents/1/evidence.csv")).isEqualTo(410);
            assertThat(service.text("api/incidents/" + (before.size() - 1) + "/report.html"))
                    .contains("The set-up has been changed");
        }
    }

    @Test
    void aDetectorThatCannotSaveItsStateIsRefused() {
        DetectorFactory forgetful = new DetectorFactory() {
            @Override
            public String name() {
                return "forgetful";
            }

            @Override
            public Detector create(Setup setup) {
                return new Detector() {
                    @Override
                    public boolean update(Interval interval) {
                        return false;
                    }

                    @Override
                    public List<Statistic> statistics() {
                        return List.of();
                    }
                };
            }
        };
        TestSource source = source();
        MonitorDefinition definition = new MonitorDefinition(
                source.definition().setup(), forgetful, source.definition().channels());

        assertThatThrownBy(() -> TestService.in(data).start(new TestSource(definition, source.feed())))
                .hasMessageContaining("the detector forgetful cannot save its state");
    }
}
