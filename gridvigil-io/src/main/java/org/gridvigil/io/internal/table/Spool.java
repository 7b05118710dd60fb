package org.gridvigil.io.internal.table;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.function.Supplier;
import org.gridvigil.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps blocks of bytes while rows are put in order: the first few megabytes in memory, the rest in a temporary file.
 */
final class Spool implements Closeable {
    private static final long MAX_IN_MEMORY = 4L << 20;

    private long held;
    private long written;
    private @Nullable FileChannel file;

    /** Keeps what has been put into a buffer, and clears it. The result gives those bytes again. */
    Supplier<ByteBuffer> keep(ByteBuffer buffer) {
        int length = buffer.position();
        if (held + length <= MAX_IN_MEMORY) {
            held += length;
            byte[] bytes = new byte[length];
            buffer.get(0, bytes).clear();
            return () -> ByteBuffer.wrap(bytes);
        }
        try {
            if (file == null) {
                file = FileChannel.open(
                        Files.createTempFile("gridvigil", ".rows"),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
            }
            FileChannel channel = file;
            long offset = written;
            buffer.flip();
            while (buffer.hasRemaining()) {
                written += channel.write(buffer, written);
            }
            buffer.clear();
            return () -> read(channel, offset, length);
        } catch (IOException e) {
            throw noRoom(e);
        }
    }

    private static ByteBuffer read(FileChannel channel, long offset, int length) {
        ByteBuffer buffer = ByteBuffer.allocate(length);
        try {
            while (buffer.hasRemaining()) {
                if (channel.read(buffer, offset + buffer.position()) < 0) {
                    throw new EOFException("it has shrunk");
                }
            }
        } catch (IOException e) {
            throw noRoom(e);
        }
        return buffer.flip();
    }

    static BadInputException noRoom(IOException cause) {
        return new BadInputException(
                "a temporary file in " + System.getProperty("java.io.tmpdir") + " cannot be used (" + cause.getMessage()
                        + "). Free some space there, or name another folder with JAVA_OPTS=-Djava.io.tmpdir=FOLDER.",
                cause);
    }

    /** Returns the buffer, or a larger copy, with room for {@code bytes} more bytes. */
    static ByteBuffer room(ByteBuffer buffer, int bytes) {
        return buffer.remaining() >= bytes
                ? buffer
                : ByteBuffer.allocate((buffer.position() + bytes) * 5 / 4).put(buffer.flip());
    }

    /** Puts a cell's text, which takes at most {@link #size} bytes. */
    static void put(ByteBuffer buffer, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        buffer.putChar((char) bytes.length).put(bytes);
    }

    static int size(String text) {
        return 2 + 3 * text.length();
    }

    static String text(ByteBuffer buffer) {
        int length = buffer.getChar();
        int start = buffer.position();
        buffer.position(start + length);
        return new String(buffer.array(), buffer.arrayOffset() + start, length, StandardCharsets.UTF_8);
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
