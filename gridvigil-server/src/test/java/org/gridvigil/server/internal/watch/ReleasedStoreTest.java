package org.gridvigil.server.internal.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.gridvigil.BadInputException;
import org.gridvigil.server.internal.TestService;
import org.gridvigil.server.internal.TestSource;
import org.gridvigil.testkit.Csv;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** After an upgrade in the middle of an attack, the incidents must be those of a run that was never stopped. */
class ReleasedStoreTest {
    @TempDir
    Path data;

    @Test
    void theStoreAndTheProfileResumeToTheEventsOfAnUnbrokenRun() throws IOException {
        ReleasedStore.copyTo(data);
        try (TestService service = TestService.in(data).start(ReleasedStore.source())) {
            service.awaitEnd();

            assertThat(service.resumedSteps()).isEqualTo(ReleasedStore.STOPPED_AT_STEP);
            assertThat(service.events()).hasSize(5).isEqualTo(ReleasedStore.eventsOfAnUnbrokenRun());
            assertThat(service.json("api/incidents/1")
                            .at("/acknowledgement/note")
                            .asText())
                    .isEqualTo("Crew sent");
            assertThat(service.log()).isEmpty();
        }
    }

    /** The first start writes the checkpoint again in today's format, and the later ones read that. */
    @Test
    void furtherRestartsInTheSameAttackChangeNoEvent() throws IOException {
        ReleasedStore.copyTo(data);
        for (int rows : new int[] {0, 20, 22}) {
            try (TestService service = TestService.in(data).pauseAfterRows(rows).start(ReleasedStore.source())) {
                service.awaitPause();
            }
        }
        try (TestService service = TestService.in(data).start(ReleasedStore.source())) {
            service.awaitEnd();

            assertThat(service.resumedSteps()).isEqualTo(ReleasedStore.STOPPED_AT_STEP + 42);
            assertThat(service.events()).isEqualTo(ReleasedStore.eventsOfAnUnbrokenRun());
        }
    }

    /** The incident lasts from step 50 to step 122, and the evidence reaches 30 steps further each way. */
    @Test
    void theEvidenceFromBeforeAndAfterTheUpgradeJoinsUp() throws IOException {
        ReleasedStore.copyTo(data);
        List<Map<String, String>> sent = Csv.read(ReleasedStore.SAMPLES.resolve("recording.csv"));
        try (TestService service = TestService.in(data).start(ReleasedStore.source())) {
            service.awaitEnd();

            assertThat(Csv.parse(service.text("api/incidents/1/evidence.csv")))
                    .zipSatisfy(sent.subList(19, 152), (stored, row) -> {
                        assertThat(stored.get("time")).isEqualTo(row.get("time"));
                        assertThat(Double.parseDouble(stored.get("P:2-4")))
                                .isEqualTo(Double.parseDouble(row.get("P:2-4")));
                    });
        }
    }

    @Test
    void theStoreIsUpgradedOnlyByAServiceThatGoesOnWithIt() throws IOException {
        ReleasedStore.copyTo(data);
        assertThatThrownBy(() -> TestService.in(data)
                        .start(TestSource.recordings(
                                TestSource.ON_IEEE14, ReleasedStore.SAMPLES.resolve("recording.csv"))))
                .isInstanceOf(BadInputException.class);
        assertThat(formatVersion()).isEqualTo(1);

        try (TestService service = TestService.in(data).pauseAfterRows(0).start(ReleasedStore.source())) {
            assertThat(service.json("api/notices")).isEmpty();
            assertThat(service.text("api/incidents/1/report.html"))
                    .contains("P:2-4")
                    .doesNotContain("Meters watched");
        }
        assertThat(formatVersion()).isEqualTo(2);
    }

    /** SQLite's file format has the user version at byte 60. */
    private int formatVersion() throws IOException {
        return ByteBuffer.wrap(Files.readAllBytes(data.resolve("incidents.db"))).getInt(60);
    }

    @Test
    void withoutItsProfileTheStoreIsRefusedAsAnotherSetup() throws IOException {
        ReleasedStore.copyTo(data);

        assertThatThrownBy(() -> TestService.in(data)
                        .start(TestSource.recordings(
                                TestSource.ON_IEEE14, ReleasedStore.SAMPLES.resolve("recording.csv"))))
                .hasMessageContaining("made for another grid, meter set, detector or setting");
    }
}
