package org.gridvigil.io.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Optional;

/** A file's bytes, unpacked if they are gzip, whose beginning can be seen before they are read. */
public final class Content extends InputStream {
    /** The bytes that are always waited for. They are enough for a format's magic number or a byte-order mark. */
    private static final int MIN_HEAD_BYTES = 4;

    private static final int MAX_HEAD_BYTES = 1 << 16;

    private final InputStream source;
    private final byte[] head;
    private int delivered;

    /** Reads the head. Beyond its first bytes it takes only what has arrived, so that a pipe is not waited for. */
    Content(InputStream source) throws IOException {
        this.source = source;
        byte[] bytes = new byte[MAX_HEAD_BYTES];
        int length = 0;
        int count = 0;
        while (length < MIN_HEAD_BYTES && count >= 0) {
            count = source.read(bytes, length, bytes.length - length);
            length += Math.max(0, count);
        }
        head = Arrays.copyOf(bytes, length);
    }

    /** Starts on a stream, which {@link #close} closes. */
    public static Content of(String name, InputStream bytes) throws IOException {
        Content content = new Content(bytes);
        return content.startsWith(0x1F, 0x8B) ? new Content(new Gunzip(name, content)) : content;
    }

    /** Returns whether the bytes come out of gzip. */
    public boolean wasPacked() {
        return source instanceof Gunzip;
    }

    public boolean startsWith(int... start) {
        for (int index = 0; index < start.length; index++) {
            if (index == head.length || head[index] != (byte) start[index]) {
                return false;
            }
        }
        return true;
    }

    /** Returns the bytes that had arrived at the start. */
    public byte[] head() {
        return head.clone();
    }

    /** Returns the bytes as text. {@code codePage} serves where they do not show themselves to be Unicode. */
    public Reader text(Optional<Charset> codePage) {
        return TextDecoder.of(this, head, codePage);
    }

    @Override
    public int read() throws IOException {
        return delivered < head.length ? head[delivered++] & 0xFF : source.read();
    }

    @Override
    public int read(byte[] target, int offset, int wanted) throws IOException {
        if (delivered == head.length) {
            return head.length < MIN_HEAD_BYTES ? -1 : source.read(target, offset, wanted);
        }
        int count = Math.min(wanted, head.length - delivered);
        System.arraycopy(head, delivered, target, offset, count);
        delivered += count;
        return count;
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
