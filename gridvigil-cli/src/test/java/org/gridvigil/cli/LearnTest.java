package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Learning from a part of a recording. Its rows are five minutes apart. */
class LearnTest {
    /** The offset of P:4-5 is there from the first row, so only a run that has learned it stays quiet about it. */
    private static final String ATTACKS =
            "--attack fdi:meters=P:4-5,sigmas=8,start=1 --attack fdi:meters=P:2-4,sigmas=10,start=170,end=190";

    @TempDir
    static Path folder;

    private static Path recording;

    @BeforeAll
    static void simulate() {
        recording = folder.resolve("recording.csv");
        Run.of("simulate --grid ieee14 --steps 220", ATTACKS, "--out", recording)
                .succeeded();
    }

    private static void assertOnlyTheLaterAttack(Run run) {
        assertThat(run.succeeded().events("alarm")).singleElement().satisfies(alarm -> {
            assertThat(alarm.get("step").asInt()).isBetween(170, 172);
            assertThat(alarm.findValuesAsText("id")).containsExactly("P:2-4");
        });
        assertThat(run.events("summary").get(0).get("steps").asInt()).isEqualTo(220);
        assertThat(run.err()).contains("first 120 rows", "P:4-5");
    }

    @Test
    void aNumberOfRowsOfAFileAndADurationOfAStreamAreLearnedFrom() throws IOException {
        assertOnlyTheLaterAttack(Run.of("detect --grid ieee14 --format jsonl --learn 120", recording));
        try (InputStream stream = Files.newInputStream(recording)) {
            assertOnlyTheLaterAttack(
                    Run.reading(stream, new StringWriter(), "detect - --grid ieee14 --format jsonl --learn 10h"));
        }
    }

    @Test
    void plainTimesNeedAUnitOrARate() throws IOException {
        List<String> lines = Files.readAllLines(recording);
        for (int row = 1; row < lines.size(); row++) {
            lines.set(row, lines.get(row).replaceFirst("^[^,]*", Integer.toString(20 * row)));
        }
        Path plain = Files.write(folder.resolve("plain.csv"), lines);
        lines.set(0, lines.get(0).replaceFirst("time", "Time (ms)"));
        Path withUnit = Files.write(folder.resolve("unit.csv"), lines);

        Run.of("detect --grid ieee14 --learn 12s", plain).refused("--learn 12s", "--rate");
        assertOnlyTheLaterAttack(Run.of("detect --grid ieee14 --format jsonl --learn 12s --rate 10", plain));
        assertOnlyTheLaterAttack(Run.of("detect --grid ieee14 --format jsonl --learn 2.4s --rate 10", withUnit));
    }

    @Test
    void whatCannotBeLearnedFromIsRefused() {
        Run.of("detect --grid ieee14 --learn soon", recording).refused("--learn", "40s");
        Run.of("detect --grid ieee14 --learn 20", recording).refused("too short");
        Run.of("detect --grid ieee14 --learn 220", recording).refused("nothing to watch");
        Run.of("detect --grid ieee14 --learn 120 --detector residual", recording)
                .refused("cannot learn");
        Run.of("detect --grid ieee14 --learn 120", recording, "--profile", recording)
                .refused("only one");
    }

    @Test
    void excludingTheAttackByRowsOrTimesLetsTheCheckPass() {
        Object[] calibrate = {"calibrate --strict --grid ieee14", recording, "--out", folder.resolve("p.json")};

        assertThat(Run.of(calibrate).err()).contains("the check on this history failed");
        assertThat(Run.of(calibrate, "--exclude 170..179 --exclude 2025-07-01T14:55..2025-07-01T15:45")
                        .succeeded()
                        .err())
                .contains("less 21 excluded rows");
        Run.of(calibrate, "--exclude 300..400").refused("covers no row");
        Run.of(calibrate, "--exclude 20..10").refused("ends before it starts");
        Run.of(calibrate, "--exclude lunch").refused("cannot be read");
    }

    @Test
    @Tag("slow")
    void aServiceLearnsOnceAndGoesOnWithThatAfterARestart() throws IOException {
        Object[] serve = {
            "serve --port 0 --rate 1000 --grid ieee14 --learn 10h --source", recording, "--data", folder.resolve("data")
        };
        for (String start : List.of("Learning from the first 120 rows", "Using what was learned")) {
            try (Daemon service = new Daemon(folder, serve)) {
                service.awaitEnd();
                assertThat(service.log()).contains(start);
                assertThat(service.json("api/status").get("steps").asInt()).isEqualTo(220);
                assertThat(service.json("api/incidents")).singleElement().satisfies(incident -> {
                    assertThat(incident.get("since").asInt()).isEqualTo(170);
                    assertThat(incident.findValuesAsText("id")).containsExactly("P:2-4");
                });
            }
        }
    }
}
