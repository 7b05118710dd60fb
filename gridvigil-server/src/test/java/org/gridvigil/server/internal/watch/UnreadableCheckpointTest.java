package org.gridvigil.server.internal.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.gridvigil.BadInputException;
import org.gridvigil.server.internal.TestService;
import org.gridvigil.server.internal.store.IncidentStore;
import org.gridvigil.wording.internal.Setting;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A checkpoint that is damaged, or is from a later release, is not taken for a changed set-up and is never replaced. */
class UnreadableCheckpointTest {
    @TempDir
    Path data;

    private byte[] checkpoint;

    @BeforeEach
    void copyStore() throws IOException {
        ReleasedStore.copyTo(data);
        try (IncidentStore store = new IncidentStore(data)) {
            checkpoint = store.checkpoint().orElseThrow();
        }
    }

    private void execute(String sql, Object... values) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + data.resolve("incidents.db"));
                PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int index = 0; index < values.length; index++) {
                statement.setObject(index + 1, values[index]);
            }
            statement.execute();
        }
    }

    private void assertRefusedAndKept(byte[] unreadable, String... message) throws SQLException {
        execute("UPDATE checkpoint SET state = ?", unreadable);
        for (TestService.Builder service :
                List.of(TestService.in(data), TestService.in(data).acceptChanges())) {
            assertThatThrownBy(() -> service.start(ReleasedStore.source()))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageStartingWith(data.resolve("incidents.db").toString())
                    .hasMessageContainingAll(message);
        }
        try (IncidentStore store = new IncidentStore(data)) {
            assertThat(store.checkpoint().orElseThrow()).isEqualTo(unreadable);
            assertThat(store.counts().open()).isEqualTo(1);
            assertThat(store.lastRun().orElseThrow().position().rows()).isEqualTo(ReleasedStore.STOPPED_AT_STEP);
        }
    }

    @Test
    void aChangedBitIsDamage() throws SQLException {
        checkpoint[checkpoint.length / 2] ^= 1;
        assertRefusedAndKept(checkpoint, "checkpoint is damaged", "from a backup");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 12, 1000})
    void aCheckpointThatIsCutShortIsDamaged(int length) throws SQLException {
        assertRefusedAndKept(Arrays.copyOf(checkpoint, length), "checkpoint is damaged", "from a backup");
    }

    /** The format's number is the second long, and the last long is the CRC-32 of all bytes before it. */
    @Test
    void aLaterFormatIsLeftForTheReleaseThatWroteIt() throws SQLException {
        ByteBuffer bytes = ByteBuffer.wrap(checkpoint).putLong(Long.BYTES, 99);
        CRC32 crc = new CRC32();
        crc.update(checkpoint, 0, checkpoint.length - Long.BYTES);
        bytes.putLong(checkpoint.length - Long.BYTES, crc.getValue());
        assertRefusedAndKept(checkpoint, "from a later release", "Run the release that wrote it");
    }

    @Test
    void theRemedyForDamageKeepsTheIncidentsAndStartsANewMonitor() throws SQLException {
        String remedy = "DELETE FROM checkpoint";
        assertRefusedAndKept(new byte[100], remedy, Setting.ACCEPT_CHANGES.toString());
        execute(remedy);
        assertThatThrownBy(() -> TestService.in(data).start(ReleasedStore.source()))
                .hasMessageContaining("its checkpoint has been deleted");

        try (TestService service = TestService.in(data).acceptChanges().start(ReleasedStore.source())) {
            assertThat(service.awaitEnd().get("incidents").asInt()).isEqualTo(3);
            JsonNode earlier = service.json("api/incidents").get(0);
            assertThat(earlier.get("note").asText()).contains("checkpoint was deleted");
            assertThat(earlier.at("/acknowledgement/note").asText()).isEqualTo("Crew sent");
        }
    }
}
