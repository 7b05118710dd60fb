package org.gridvigil.internal.checkpoint;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Reads values of varying length. Each method throws {@link BufferUnderflowException} if the bytes end too soon. */
public final class Values {
    private Values() {}

    /** Reads a text: the length of its UTF-8 in four bytes, and then that. */
    public static String text(ByteBuffer buffer) {
        return StandardCharsets.UTF_8.decode(slice(buffer, buffer.getInt())).toString();
    }

    /** Returns the next so many bytes, and moves past them. */
    static ByteBuffer slice(ByteBuffer buffer, long length) {
        if (length < 0 || length > buffer.remaining()) {
            throw new BufferUnderflowException();
        }
        ByteBuffer slice = buffer.slice(buffer.position(), (int) length);
        buffer.position(buffer.position() + (int) length);
        return slice;
    }
}
