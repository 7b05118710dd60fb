package org.gridvigil.io;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;

/** Opens text files as people save them, and words the operating system's complaints. */
public final class TextFiles {
    private static final int SNIFFED_BYTES = 1 << 16;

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

    public static String read(Path file) {
        try (InputStream bytes = open(file);
                Reader text = decode(bytes)) {
            StringWriter all = new StringWriter();
            text.transferTo(all);
            return all.toString();
        } catch (IOException e) {
            throw cannotRead(file.toString(), e);
        }
    }

    /** Decodes UTF-8, UTF-16 or Windows-1252, judging by the bytes that have arrived, so that a pipe never waits. */
    public static Reader decode(InputStream bytes) throws IOException {
        byte[] head = new byte[SNIFFED_BYTES];
        int length = bytes.readNBytes(head, 0, 3);
        if (length == 3) {
            length += Math.max(0, bytes.read(head, length, head.length - length));
        }
        int mark = 0;
        Charset charset;
        if (startsWith(head, 0xEF, 0xBB, 0xBF)) {
            mark = 3;
            charset = StandardCharsets.UTF_8;
        } else if (startsWith(head, 0xFF, 0xFE) || startsWith(head, 0xFE, 0xFF)) {
            charset = StandardCharsets.UTF_16;
        } else if (length >= 2 && (head[0] == 0) != (head[1] == 0)) {
            charset = head[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        } else {
            charset = isUtf8(head, length) ? StandardCharsets.UTF_8 : Charset.forName("windows-1252");
        }
        PushbackInputStream whole = new PushbackInputStream(bytes, SNIFFED_BYTES) {
            @Override
            public int read(byte[] target, int offset, int wanted) throws IOException {
                // The inherited method would go on to wait for new bytes after handing back the old ones.
                return super.read(target, offset, pos < buf.length ? Math.min(wanted, buf.length - pos) : wanted);
            }
        };
        whole.unread(head, mark, length - mark);
        return new InputStreamReader(whole, charset);
    }

    private static boolean startsWith(byte[] bytes, int... start) {
        return IntStream.range(0, start.length).allMatch(index -> bytes[index] == (byte) start[index]);
    }

    private static boolean isUtf8(byte[] bytes, int length) {
        return !StandardCharsets.UTF_8
                .newDecoder()
                .decode(ByteBuffer.wrap(bytes, 0, length), CharBuffer.allocate(length), false)
                .isError();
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
