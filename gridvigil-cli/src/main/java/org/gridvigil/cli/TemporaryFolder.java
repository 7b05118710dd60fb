package org.gridvigil.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.gridvigil.io.internal.text.TextFiles;

/** A temporary folder without subfolders. Closing it deletes it and its files. */
final class TemporaryFolder implements AutoCloseable {
    private final Path path;

    TemporaryFolder() {
        try {
            path = Files.createTempDirectory("gridvigil");
        } catch (IOException e) {
            throw TextFiles.cannotWrite(Path.of(System.getProperty("java.io.tmpdir")), e);
        }
    }

    Path path() {
        return path;
    }

    @Override
    public void close() {
        try (Stream<Path> files = Files.list(path)) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
            Files.delete(path);
        } catch (IOException e) {
            throw TextFiles.cannotWrite(path, e);
        }
    }
}
