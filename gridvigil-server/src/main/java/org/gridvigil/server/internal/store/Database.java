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

/** The SQLite file of a data folder, which one process holds at a time. Thread-safe: calls take turns. */
final class Database implements AutoCloseable {
    static final int VERSION = 1;
    private static final int APPLICATION = 0x47565354;

    private final Path file;
    private final FileChannel lock;
    private final Connection connection;

    /** Reads the present row of a result. */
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
            release();
            throw failure(e);
        }
        try {
            prepare();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** The operating system frees the lock however the process ends. */
    private static FileChannel lock(Path folder) {
        try {
            Files.createDirectories(folder);
            FileChannel channel =
                    FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (isFree(channel)) {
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

    private static boolean isFree(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    private void prepare() {
        long version = number("PRAGMA user_version");
        boolean empty = number("SELECT count(*) FROM sqlite_master") == 0;
        if (!empty && number("PRAGMA application_id") != APPLICATION) {
            throw new BadInputException(file + ": this is not a GridVigil store. Move it away, or give another "
                    + Setting.DATA_FOLDER + ".");
        }
        if (version > VERSION) {
            throw new BadInputException(file + ": the store has format " + version + ", and this release reads up to "
                    + VERSION + ". Open it with the release that wrote it.");
        }
        // With these, a commit is on the disk when it returns.
        query("PRAGMA journal_mode = WAL", row -> row.getString(1));
        update("PRAGMA synchronous = FULL");
        number("PRAGMA journal_size_limit = 67108864");
        if (empty) {
            transaction(() -> {
                Stream.of(TextFiles.resource("/org/gridvigil/server/schema.sql")
                                .strip()
                                .split(";"))
                        .forEach(this::update);
                update("PRAGMA application_id = " + APPLICATION);
                update("PRAGMA user_version = " + VERSION);
            });
        }
    }

    /** Does all of the work or none of it. */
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
            throw failure(e);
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
            throw failure(e);
        }
    }

    /** Returns the one number that a query gives, or 0 if it gives none. */
    long number(String sql, Object... values) {
        return query(sql, row -> row.getLong(1), values).stream().findFirst().orElse(0L);
    }

    private PreparedStatement bind(String sql, Object... values) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(sql);
        for (int index = 0; index < values.length; index++) {
            statement.setObject(index + 1, values[index]);
        }
        return statement;
    }

    private RuntimeException failure(SQLException fault) {
        return switch (SQLiteErrorCode.getErrorCode(fault.getErrorCode() & 0xFF)) {
            case SQLITE_FULL, SQLITE_IOERR ->
                new BadInputException(
                        file
                                + ": cannot be written, because the disk is full or failing. All that was reported is safe. Make room and start again; "
                                + Setting.EVIDENCE_LIMIT + " bounds the store.",
                        fault);
            case SQLITE_CORRUPT, SQLITE_NOTADB ->
                new BadInputException(
                        file + ": the store is damaged, or is none. Restore it from a backup, or give another "
                                + Setting.DATA_FOLDER + ".",
                        fault);
            default ->
                new BadInputException(
                        file + ": cannot be used (" + fault.getMessage()
                                + "). Check its permissions, and that no other program is writing to it.",
                        fault);
        };
    }

    @Override
    public synchronized void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw failure(e);
        } finally {
            release();
        }
    }

    private void release() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
