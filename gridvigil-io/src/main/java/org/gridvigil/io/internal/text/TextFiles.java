package org.gridvigil.io.internal.text;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.gridvigil.BadInputException;

/** Opens text files in any common encoding, and turns the operating system's errors into clear messages. */
public final class TextFiles {
    /** The most characters of a file that is read whole. It bounds the memory if the wrong file is named. */
    private static final int MAX_TEXT_LENGTH = 250_000_000;

    private TextFiles() {}

    /** Opens a file for reading. */
    public static InputStream open(Path file) {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + ": this is a folder. Name a file.");
        }
        try {
            return Files.newInputStream(file);
        } catch (IOException e) {
            throw cannotRead(file.toString(), e);
        }
    }

    /** Returns a whole text file, which may be gzip. */
    public static String read(Path file) {
        try (InputStream bytes = open(file);
                Reader text = Content.of(file.toString(), bytes).text(Optional.empty())) {
            StringBuilder all = new StringBuilder();
            char[] piece = new char[1 << 16];
            for (int count = text.read(piece); count >= 0; count = text.read(piece)) {
                if (all.length() + count > MAX_TEXT_LENGTH) {
                    throw new BadInputException(file + ": it has over " + Text.count(MAX_TEXT_LENGTH, "character")
                            + ", which is the limit. Check that this is the right file.");
                }
                all.append(piece, 0, count);
            }
            return all.toString();
        } catch (IOException e) {
            throw cannotRead(file.toString(), e);
        }
    }

    /** Decodes UTF-8, UTF-16 or Windows-1252, judging by the bytes that have arrived, so that a pipe never waits. */
    public static Reader decode(InputStream bytes) throws IOException {
        return new Content(bytes).text(Optional.empty());
    }

    /** Opens a file for writing as UTF-8, making its folder if need be. */
    public static Writer create(Path file) {
        try {
            Path folder = file.toAbsolutePath().getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            return new BufferedWriter(
                    new OutputStreamWriter(Files.newOutputStream(file), StandardCharsets.UTF_8), 1 << 16);
        } catch (IOException e) {
            throw cannotWrite(file, e);
        }
    }

    public static void write(Path file, String text) {
        try (Writer writer = create(file)) {
            writer.write(text);
        } catch (IOException e) {
            throw cannotWrite(file, e);
        }
    }

    /** Returns a text that ships with the product. */
    public static String resource(String name) {
        try (InputStream bytes = Objects.requireNonNull(TextFiles.class.getResourceAsStream(name), name)) {
            return new String(bytes.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static BadInputException cannotRead(String name, IOException cause) {
        return new BadInputException(
                name + ": cannot be read (" + reason(cause) + "). Check the path and its permissions.", cause);
    }

    public static BadInputException cannotWrite(Path file, IOException cause) {
        return new BadInputException(
                file + ": cannot be written (" + reason(cause)
                        + "). Check the path, its permissions and the free space.",
                cause);
    }

    private static String reason(IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "no such file";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (cause instanceof FileAlreadyExistsException inTheWay) {
            return inTheWay.getFile() + " is not a folder";
        }
        return String.valueOf(cause instanceof FileSystemException system ? system.getReason() : cause.getMessage());
    }
}
