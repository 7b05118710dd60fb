package org.gridvigil.server.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gridvigil.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabaseTest {
    private static final String INSERT = "INSERT INTO delivery VALUES (?, 0)";
    private static final String COUNT = "SELECT count(*) FROM delivery";

    @TempDir
    Path folder;

    private void assertRefusedAndUnchanged(String message) throws IOException {
        Path file = folder.resolve("incidents.db");
        byte[] before = Files.readAllBytes(file);
        // The second attempt shows that the first has released the folder's lock.
        for (int attempt = 0; attempt < 2; attempt++) {
            assertThatThrownBy(() -> new Database(folder))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll(file.toString(), message);
        }
        assertThat(file).hasBinaryContent(before);
    }

    @Test
    void aFolderInUseIsRefusedUntilItIsClosed() {
        try (Database first = new Database(folder)) {
            first.update(INSERT, "kept");
            assertThatThrownBy(() -> new Database(folder))
                    .hasMessageContaining("another GridVigil is using this data folder");
        }
        try (Database second = new Database(folder)) {
            assertThat(second.queryLong(COUNT)).isEqualTo(1);
        }
    }

    @Test
    void aStoreOfALaterFormatIsRefused() throws IOException {
        try (Database database = new Database(folder)) {
            database.update("PRAGMA user_version = " + (Database.FORMAT_VERSION + 1));
        }
        assertRefusedAndUnchanged("Open it with the release that wrote it");
    }

    @Test
    void anotherProgramsDatabaseIsRefused() throws IOException {
        try (Database database = new Database(folder)) {
            database.update("PRAGMA application_id = 0");
        }
        assertRefusedAndUnchanged("not a GridVigil store");
    }

    @Test
    void aFileThatIsNoDatabaseIsRefused() throws IOException {
        Files.writeString(folder.resolve("incidents.db"), "time,P:1-2\n".repeat(100));
        assertRefusedAndUnchanged("the store is damaged");
    }

    /** SQLite's own limit on pages gives the error of a full disk. */
    @Test
    void aTransactionThatFillsTheDiskIsUndoneAndTheStoreWorksOnceThereIsRoom() {
        try (Database database = new Database(folder)) {
            database.update(INSERT, "before");
            database.queryLong("PRAGMA max_page_count = " + database.queryLong("PRAGMA page_count"));
            Runnable work = () -> {
                database.update(INSERT, "small");
                database.update(INSERT, "large".repeat(100_000));
            };
            assertThatThrownBy(() -> database.transaction(work))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("incidents.db: cannot be written, because the disk is full");
            assertThat(database.queryLong(COUNT)).isEqualTo(1);

            database.queryLong("PRAGMA max_page_count = 100000");
            database.transaction(work);
            assertThat(database.queryLong(COUNT)).isEqualTo(3);
        }
    }
}
