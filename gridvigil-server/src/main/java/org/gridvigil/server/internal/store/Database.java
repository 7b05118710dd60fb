package org.gridvigil.server.internal.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.wording.internal.Setting;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** The SQLite file of a data folder. Only one process can have it open. Thread-safe: calls run one at a time. */
final class Database implements AutoCloseable {
    static final int FORMAT_VERSION = 2;

    /** The script at index n turns format n into format n + 1. A new store runs them all. */
    private static final List<String> SCHEMA_SCRIPTS = List.of("schema.sql", "schema-2.sql");

    /** The letters GVST in the file's header, which tell a GridVigil store from any other SQLite file. */
    private static final int APPLICATION_ID = 0x47565354;

    private final Path file;
    private final FileChannel lock;
    private final Connection connection;

    /** Reads the current row of a result. */
    @FunctionalInterface
    interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    Database(Path folder) {
        file = folder.resolve("incidents.db");
        lock = lock(folder);
        try {
            connection = new SQLiteConfig()
                    .createConnection("jdbc:sqlite:" + file.toAbsolutePath().toUri());
        } catch (SQLException e) {
            releaseLock();
            throw explain(e);
        }
        try {
            checkOrCreateSchema();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    Path file() {
        return file;
    }

    /** Locks the folder. The operating system releases the lock when the process ends, even after a crash. */
    private static FileChannel lock(Path folder) {
        try {
            Files.createDirectories(folder);
            FileChannel channel =
                    FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (tryLock(channel)) {
                return channel;
            }
            channel.close();
        } catch (IOException e) {
            throw TextFiles.cannotWrite(folder, e);
        }
        throw new BadInputException(
                folder + ": another GridVigil is using this data folder. Stop that one, or give this one another "
                        + Setting.DATA_FOLDER + ".");
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    private void checkOrCreateSchema() {
        long version = queryLong("PRAGMA user_version");
        boolean empty = queryLong("SELECT count(*) FROM sqlite_master") == 0;
        if (!empty && queryLong("PRAGMA application_id") != APPLICATION_ID) {
            throw new BadInputException(file + ": this is not a GridVigil store. Move it away, or give another "
                    + Setting.DATA_FOLDER + ".");
        }
        if (version > FORMAT_VERSION) {
            throw new BadInputException(file + ": the store has format " + version + ", and this release reads up to "
                    + FORMAT_VERSION + ". Open it with the release that wrote it.");
        }
        // With a write-ahead log and full synchronisation, a commit is on the disk when it returns.
        query("PRAGMA journal_mode = WAL", row -> row.getString(1));
        update("PRAGMA synchronous = FULL");
        queryLong("PRAGMA journal_size_limit = 67108864");
        if (empty) {
            transaction(() -> {
                runSchemaScripts(0);
                update("PRAGMA application_id = " + APPLICATION_ID);
            });
        }
    }

    /** Brings a store of an earlier format up to this one, wholly or not at all. */
    synchronized void upgrade() {
        int version = (int) queryLong("PRAGMA user_version");
        if (version < FORMAT_VERSION) {
            transaction(() -> runSchemaScripts(version));
        }
    }

    private void runSchemaScripts(int fromVersion) {
        for (String script : SCHEMA_SCRIPTS.subList(fromVersion, FORMAT_VERSION)) {
            Stream.of(TextFiles.resource("/org/gridvigil/server/" + script)
                            .strip()
                            .split(";"))
                    .forEach(this::update);
        }
        update("PRAGMA user_version = " + FORMAT_VERSION);
    }

    /** Runs the work as one transaction. If it throws, none of its changes are stored. */
    synchronized void transaction(Runnable work) {
        update("BEGIN IMMEDIATE");
        try {
            work.run();
            update("COMMIT");
        } catch (RuntimeException e) {
            try {
                update("ROLLBACK");
            } catch (BadInputException alreadyUndone) {
                e.addSuppressed(alreadyUndone);
            }
            throw e;
        }
    }

    /** Returns the number of rows that changed. */
    synchronized int update(String sql, Object... values) {
        try (PreparedStatement statement = bind(sql, values)) {
            return statement.executeUpdate();
        } catch (SQLException e) {
            throw explain(e);
        }
    }

    synchronized <T> List<T> query(String sql, RowReader<T> reader, Object... values) {
        try (PreparedStatement statement = bind(sql, values);
                ResultSet rows = statement.executeQuery()) {
            List<T> found = new ArrayList<>();
            while (rows.next()) {
                found.add(reader.read(rows));
            }
            return found;
        } catch (SQLException e) {
            throw explain(e);
        }
    }

    /** Returns the one number that a query gives, or 0 if it gives none. */
    long queryLong(String sql, Object... values) {
        return query(sql, row -> row.getLong(1), values).stream().findFirst().orElse(0L);
    }

    private PreparedStatement bind(String sql, Object... values) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(sql);
        for (int index = 0; index < values.length; index++) {
            statement.setObject(index + 1, values[index]);
        }
        return statement;
    }

    /** Turns an error of SQLite into a message that names the file and the remedy. */
    private RuntimeException explain(SQLException error) {
        return switch (SQLiteErrorCode.getErrorCode(error.getErrorCode() & 0xFF)) {
            case SQLITE_FULL, SQLITE_IOERR ->
                new BadInputException(
                        file
                                + ": cannot be written, because the disk is full or failing. All that was reported is safe. Make room and start again; "
                                + Setting.EVIDENCE_LIMIT + " bounds the store.",
                        error);
            case SQLITE_CORRUPT, SQLITE_NOTADB ->
                new BadInputException(
                        file + ": the store is damaged, or is none. Restore it from a backup, or give another "
                                + Setting.DATA_FOLDER + ".",
                        error);
            default ->
                new BadInputException(
                        file + ": cannot be used (" + error.getMessage()
                                + "). Check its permissions, and that no other program is writing to it.",
                        error);
        };
    }

    @Override
    public synchronized void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw explain(e);
        } finally {
            releaseLock();
        }
    }

    private void releaseLock() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
