package org.gridvigil.io.internal.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.capture.Capture;
import org.gridvigil.io.internal.text.Content;
import org.gridvigil.io.internal.text.TextFiles;

/** A file or a stream that holds a table. It tells the format by the content, and owns whatever the reading opens. */
final class TableSource implements AutoCloseable {
    /** A piped workbook is copied to a temporary file, and this keeps it from filling the disk. */
    private static final long MAX_PIPED_WORKBOOK_BYTES = 2L << 30;

    private final String name;
    private final InputStream bytes;
    private final Optional<Path> file;
    private final Spool spool = new Spool();
    private final Deque<Closeable> opened = new ArrayDeque<>();
    private boolean stream;

    /** {@code file} is present if the bytes are those of a regular file. */
    TableSource(String name, InputStream bytes, Optional<Path> file) {
        this.name = name;
        this.bytes = bytes;
        this.file = file;
        stream = file.isEmpty();
        opened.push(bytes);
        opened.push(spool);
    }

    static TableSource of(Path file) {
        return new TableSource(
                file.toString(), TextFiles.open(file), Optional.of(file).filter(Files::isRegularFile));
    }

    /**
     * Reads as far as the header. Without {@code requireSheet}, the dialect's sheet only decides between equal sheets.
     */
    RawTable open(Dialect dialect, boolean requireSheet, KnownColumnNames knownNames, Consumer<String> warnings) {
        try {
            Content content = Content.of(name, bytes);
            opened.push(content);
            if (content.startsWith(0xD0, 0xCF, 0x11, 0xE0)) {
                throw new BadInputException(
                        name + ": this is an xls workbook, or one with a password. Save it as plain xlsx or as CSV.");
            }
            if (!content.startsWith('P', 'K', 3, 4)) {
                if (Capture.recognises(content)) {
                    return CaptureRows.rawTable(name, new Capture(name, content, file, warnings));
                }
                return CsvSniffer.read(name, content.text(dialect.encoding()), dialect, knownNames);
            }
            stream = false;
            Workbook workbook =
                    new Workbook(name, file.isPresent() && !content.wasPacked() ? file.get() : save(content));
            opened.push(workbook);
            return workbook.choose(dialect.sheet(), requireSheet, knownNames);
        } catch (IOException e) {
            throw TextFiles.cannotRead(name, e);
        }
    }

    /** Copies a workbook to a temporary file, because a zip is read from its end. */
    private Path save(InputStream content) {
        try {
            Path copy = Files.createTempFile("gridvigil", ".xlsx");
            opened.push(() -> Files.deleteIfExists(copy));
            try (OutputStream target = Files.newOutputStream(copy)) {
                byte[] buffer = new byte[1 << 16];
                long size = 0;
                for (int count = content.read(buffer); count >= 0; count = content.read(buffer)) {
                    size += count;
                    if (size > MAX_PIPED_WORKBOOK_BYTES) {
                        throw new BadInputException(
                                name
                                        + ": a workbook in a pipe or in gzip is limited to 2 GiB. Save it as a file, and name that.");
                    }
                    target.write(buffer, 0, count);
                }
            }
            return copy;
        } catch (IOException e) {
            throw Spool.noRoom(e);
        }
    }

    /** Returns whether later rows may not have been written yet. */
    boolean isStream() {
        return stream;
    }

    Spool spool() {
        return spool;
    }

    @Override
    public void close() {
        IOException failure = null;
        while (!opened.isEmpty()) {
            try {
                opened.pop().close();
            } catch (IOException e) {
                failure = e;
            }
        }
        if (failure != null) {
            throw TextFiles.cannotRead(name, failure);
        }
    }
}
