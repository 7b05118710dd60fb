package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Defect;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Profile;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.Measurements;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.grid.Paper14;
import org.gridvigil.io.profile.ProfileFile;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What format version 1 stored must open in every later release. Never make these files anew: add a folder for a new
 * version. Unless a test says otherwise, they were saved at step 80 of the recording, in which P:2-4 reads 0.08 too high from step 60 to step 110.
 */
class StoredFormatsTest {
    static final Path FIXTURES = Needs.ROOT.resolve("gridvigil-cli/src/test/resources/formats/1");

    private static final Path RECORDING = FIXTURES.resolve("recording.csv");

    @TempDir
    Path folder;

    @Test
    void aProfileStillSetsUpItsMeters() {
        Path profile = FIXTURES.resolve("profile.json");
        assertThat(ProfileFile.read(profile)
                        .calibration()
                        .baseline()
                        .orElseThrow()
                        .meters())
                .hasSize(34);
        assertThat(Run.of("detect", RECORDING, "--grid ieee14 --format jsonl --profile", profile)
                        .succeeded()
                        .events("clear"))
                .singleElement()
                .satisfies(clear -> assertThat(clear.findValuesAsText("id")).containsExactly("P:2-4"));
    }

    /** This one is from a simulated operated day, on which one meter was reversed. The recording is the next hour. */
    @Test
    void aProfileOfVersion2KeepsItsRoutineAndItsWorklist() {
        Path fixtures = FIXTURES.resolveSibling("2");
        Path file = fixtures.resolve("profile.json");
        Profile profile = ProfileFile.read(file);
        Baseline.Routine routine =
                profile.calibration().baseline().orElseThrow().routine();
        assertThat(routine.deadbands()).isNotEmpty();
        assertThat(routine.movingControls()).anyMatch(name -> name.startsWith("TAP:"));
        assertThat(profile.calibration().worklist()).extracting(Defect::kind).contains(Defect.Kind.REVERSED);
        Run run = Run.of(
                        "detect",
                        fixtures.resolve("recording.csv"),
                        "--grid ieee14 --format jsonl --meters",
                        fixtures.resolve("meters.csv"),
                        "--profile",
                        file)
                .succeeded();
        assertThat(run.events("alarm"))
                .noneMatch(alarm -> alarm.get("kind").asText().equals("attack"));
        assertThat(run.err()).contains("(reversed, corrected)").doesNotContain("dropped");

        ProfileFile.write(folder.resolve("again.json"), profile);
        assertThat(ProfileFile.read(folder.resolve("again.json"))).isEqualTo(profile);
    }

    @ParameterizedTest
    @ValueSource(strings = {"vigil", "residual"})
    void aCheckpointGoesOnWithItsOpenIncident(String detector) throws IOException {
        List<String> lines = Files.readAllLines(RECORDING);
        lines.subList(1, 81).clear();
        Grid grid = Grids.load("ieee14");
        List<Event> events = new ArrayList<>();
        try (Measurements rest =
                Measurements.open(Files.write(folder.resolve("rest.csv"), lines), grid, 0.01, warning -> {})) {
            Monitor monitor = Monitor.restore(
                    Setup.builder(grid, rest.meters()).falseAlarmPeriod(1e6).build(),
                    Detectors.named(detector),
                    events::add,
                    Files.readAllBytes(FIXTURES.resolve(detector + ".checkpoint")));
            assertThat(monitor.steps()).isEqualTo(80);
            rest.feed(monitor);
        }
        assertThat(events)
                .isNotEmpty()
                .allMatch(event -> event.incident() == 1
                        && event.type() != Event.Type.ALARM
                        && event.finding().since() <= 62);
    }

    /** This one is from the golden trace, after 110 intervals. The paper's algorithm is exact, so its state must be too. */
    @Test
    void aCheckpointOfThePapersDetectorHasTheStateOfAnUnbrokenRun() throws IOException {
        Path golden = GoldenFiles.path("unit/measurements.csv");
        List<String> lines = Files.readAllLines(golden);
        lines.subList(1, 1 + 110 * Paper14.SAMPLES).clear();
        Setup setup = Paper14.setup().toBuilder().parameter("h", 25).build();
        DetectorFactory detector = Detectors.named("hybrid-stealth");
        List<Event> unbroken = new ArrayList<>();
        List<Event> resumed = new ArrayList<>();
        try (Measurements all = Measurements.open(golden, setup.grid(), Paper14.SIGMA, warning -> {});
                Measurements rest = Measurements.open(
                        Files.write(folder.resolve("rest.csv"), lines), setup.grid(), Paper14.SIGMA, warning -> {})) {
            Monitor first = new Monitor(setup, detector, unbroken::add);
            Monitor second = Monitor.restore(
                    setup, detector, resumed::add, Files.readAllBytes(FIXTURES.resolve("hybrid-stealth.checkpoint")));
            all.feed(first);
            rest.feed(second);
            assertThat(second.finish()).isEqualTo(first.finish());
        }
        assertThat(resumed)
                .isNotEmpty()
                .usingRecursiveComparison()
                .withEqualsForType((one, other) -> Math.abs(one - other) < 1e-9, Double.class)
                .isEqualTo(unbroken.stream().filter(event -> event.step() > 110).toList());
    }

    @Test
    void aStoreKeepsItsIncidentNoteAndEvidenceAndItsMonitorGoesOn() throws IOException {
        Path data = Files.createDirectory(folder.resolve("data"));
        Files.copy(FIXTURES.resolve("incidents.db"), data.resolve("incidents.db"));
        try (Daemon service =
                new Daemon(folder, "serve --port 0 --rate 1000 --grid ieee14 --source", RECORDING, "--data", data)) {
            service.awaitEnd();
            assertThat(service.log()).contains("Going on after step 80");
            assertThat(service.json("api/incidents")).singleElement().satisfies(incident -> {
                assertThat(incident.get("event").asText()).isEqualTo("clear");
                assertThat(incident.findValuesAsText("id")).containsExactly("P:2-4");
                assertThat(incident.at("/acknowledgement/note").asText()).isEqualTo("Kept for good");
            });
            assertThat(service.text("api/incidents/1/evidence.csv")).contains("2025-07-01T04:55:00Z");
        }
    }
}
