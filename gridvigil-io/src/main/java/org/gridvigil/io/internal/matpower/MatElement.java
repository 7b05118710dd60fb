package org.gridvigil.io.internal.matpower;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.InflaterInputStream;

/**
 * One tagged element of a level 5 MAT-file, whose stated length has been checked against the bytes that are there.
 *
 * @param whole the element with its tag
 * @param data what follows the tag
 */
record MatElement(int type, ByteBuffer whole, ByteBuffer data) {
    static final int ARRAY = 14;
    static final int COMPRESSED = 15;
    static final int MAX_PARTS = 1_000_000;

    private static final int TAG = 8;
    private static final int SHORT_TAG = 4;

    /** Splits bytes into the elements that follow one another in them. */
    static List<MatElement> split(ByteBuffer bytes) throws IOException {
        List<MatElement> elements = new ArrayList<>();
        for (int start = 0; start < bytes.limit(); ) {
            require(bytes.limit() - start >= TAG, "it ends inside a tag");
            require(elements.size() < MAX_PARTS, "it has over a million variables, fields or cells");
            // An element of up to four bytes keeps its length in the upper half of its type.
            int first = bytes.getInt(start);
            boolean isShort = first >>> 16 != 0;
            int type = first & 0xFFFF;
            int length = isShort ? first >>> 16 : bytes.getInt(start + SHORT_TAG);
            int data = start + (isShort ? SHORT_TAG : TAG);
            require(
                    length >= 0 && length <= (isShort ? SHORT_TAG : bytes.limit() - data),
                    "a part is longer than what is left of it");
            int padding = type == COMPRESSED ? 0 : Math.floorMod(start - data - length, TAG);
            int end = Math.min(bytes.limit(), data + length + padding);
            elements.add(new MatElement(type, slice(bytes, start, end - start), slice(bytes, data, length)));
            start = end;
        }
        return elements;
    }

    static ByteBuffer slice(ByteBuffer bytes, int start, int length) {
        return bytes.slice(start, length).order(bytes.order());
    }

    /** Returns the size that a compressed element says it has, without unpacking the rest. */
    long unpackedSize() throws IOException {
        try (InputStream unpacked = unpacking()) {
            byte[] tag = unpacked.readNBytes(TAG);
            require(tag.length == TAG, "a compressed variable is empty");
            return TAG
                    + Integer.toUnsignedLong(
                            ByteBuffer.wrap(tag).order(data.order()).getInt(SHORT_TAG));
        }
    }

    /** Unpacks at most {@code size} bytes. Reading on to the end makes the stream verify its checksum. */
    MatElement unpack(int size) throws IOException {
        try (InputStream unpacked = unpacking()) {
            byte[] bytes = unpacked.readNBytes(size);
            require(bytes.length == size && unpacked.read() < 0, "a compressed variable is not of its stated size");
            return split(ByteBuffer.wrap(bytes).order(data.order())).get(0);
        }
    }

    private InputStream unpacking() {
        return new InflaterInputStream(new ByteArrayInputStream(data.array(), data.arrayOffset(), data.limit()));
    }

    /** Returns the text in a stretch of the data, up to its first zero. */
    String name(int start, int length) {
        int end = start;
        while (end < start + length && data.get(end) != 0) {
            end++;
        }
        return new String(data.array(), data.arrayOffset() + start, end - start, StandardCharsets.ISO_8859_1);
    }

    static void require(boolean condition, String message) throws IOException {
        if (!condition) {
            throw new IOException(message);
        }
    }
}
