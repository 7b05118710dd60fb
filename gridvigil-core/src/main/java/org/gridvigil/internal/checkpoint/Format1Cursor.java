package org.gridvigil.internal.checkpoint;

import java.nio.ByteBuffer;

/** Moves through the values of a checkpoint of format 1. Every number, count and flag in it has eight bytes. Never change it. */
final class Format1Cursor {
    private final ByteBuffer buffer;

    Format1Cursor(ByteBuffer buffer) {
        this.buffer = buffer;
    }

    /** Returns the bytes that a movement of this cursor passes. */
    ByteBuffer capture(Runnable movement) {
        int start = buffer.position();
        movement.run();
        return buffer.slice(start, buffer.position() - start);
    }

    /** Passes so many numbers, and returns their bytes. */
    ByteBuffer numbers(long count) {
        return Values.slice(buffer, count * Long.BYTES);
    }

    /** Passes so many numbers of single precision. */
    void floats(long count) {
        Values.slice(buffer, count * Float.BYTES);
    }

    long integer() {
        return buffer.getLong();
    }

    boolean flag() {
        return integer() == 1;
    }

    void text() {
        Values.slice(buffer, buffer.getInt());
    }

    /** Passes a count, and then that many elements. */
    void list(Runnable element) {
        for (long left = integer(); left > 0; left--) {
            element.run();
        }
    }

    void texts() {
        list(this::text);
    }

    void bitSet() {
        numbers(integer());
    }
}
