package org.gridvigil.internal.checkpoint;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.gridvigil.detect.Archive;

/** Saves state as {@linkplain Section sections}, after a header that the caller gives. Numbers are big-endian. */
public final class SectionWriter implements Archive {
    private static final int NONE = -1;

    private ByteBuffer buffer;

    /** Where the body of the present run of bare values starts, or {@link #NONE} if there is no such run. */
    private int valuesStart = NONE;

    /** Starts with a header. The right {@code expectedBytes} for the whole result saves copying it. */
    public SectionWriter(byte[] header, int expectedBytes) {
        buffer = ByteBuffer.allocate(expectedBytes);
        room(header.length).put(header);
    }

    /** Returns all that was written, followed by so many bytes for the caller to fill. */
    public byte[] finish(int trailerBytes) {
        endValues();
        int length = buffer.position() + trailerBytes;
        return length == buffer.capacity() ? buffer.array() : Arrays.copyOf(buffer.array(), length);
    }

    @Override
    public void section(String name, int version, IntConsumer contents) {
        if (name.equals(Section.VALUES) || version < 1) {
            throw new IllegalArgumentException(
                    "a section needs a name and a version from 1, not '" + name + "' and " + version);
        }
        endValues();
        int start = begin(name, version);
        contents.accept(version);
        endValues();
        end(start);
    }

    /** Writes a section's head, with room for its length, and returns where its body starts. */
    private int begin(String name, int version) {
        byte[] text = name.getBytes(StandardCharsets.UTF_8);
        room(3 * Integer.BYTES + text.length)
                .putInt(text.length)
                .put(text)
                .putInt(version)
                .putInt(0);
        return buffer.position();
    }

    private void end(int start) {
        buffer.putInt(start - Integer.BYTES, buffer.position() - start);
    }

    private void endValues() {
        if (valuesStart != NONE) {
            end(valuesStart);
            valuesStart = NONE;
        }
    }

    private ByteBuffer roomForValue(int bytes) {
        valuesStart = valuesStart == NONE ? begin(Section.VALUES, 0) : valuesStart;
        return room(bytes);
    }

    private ByteBuffer room(int bytes) {
        if (buffer.remaining() < bytes) {
            buffer = ByteBuffer.allocate(buffer.capacity() * 3 / 2 + bytes).put(buffer.flip());
        }
        return buffer;
    }

    @Override
    public boolean isRestoring() {
        return false;
    }

    @Override
    public long keep(long value) {
        roomForValue(Long.BYTES).putLong(value);
        return value;
    }

    @Override
    public double keep(double value) {
        roomForValue(Double.BYTES).putDouble(value);
        return value;
    }

    @Override
    public String keep(String value) {
        byte[] text = value.getBytes(StandardCharsets.UTF_8);
        roomForValue(Integer.BYTES + text.length).putInt(text.length).put(text);
        return value;
    }

    @Override
    public void keep(double[] values) {
        roomForValue(Double.BYTES * values.length).asDoubleBuffer().put(values);
        buffer.position(buffer.position() + Double.BYTES * values.length);
    }

    @Override
    public void keep(float[] values) {
        roomForValue(Float.BYTES * values.length).asFloatBuffer().put(values);
        buffer.position(buffer.position() + Float.BYTES * values.length);
    }
}
