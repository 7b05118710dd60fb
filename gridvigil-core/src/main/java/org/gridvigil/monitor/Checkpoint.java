package org.gridvigil.monitor;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.gridvigil.detect.Archive;

/**
 * The bytes of a saved monitor: a mark, the format version, a fingerprint of the set-up, the state, and a CRC-32 of all
 * that. Numbers are big-endian.
 */
final class Checkpoint {
    static final int VERSION = 1;

    private static final long MARK = 0x47565F434B505400L;

    private Checkpoint() {}

    static byte[] write(String fingerprint, int expectedBytes, Consumer<Archive> state) {
        Saving archive = new Saving(expectedBytes);
        archive.keep(MARK);
        archive.keep(VERSION);
        archive.keep(fingerprint);
        state.accept(archive);
        archive.keep(checksum(archive.buffer.array(), archive.buffer.position()));
        return archive.buffer.hasRemaining()
                ? Arrays.copyOf(archive.buffer.array(), archive.buffer.position())
                : archive.buffer.array();
    }

    static void read(byte[] bytes, String fingerprint, Consumer<Archive> state) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        int length = bytes.length - Long.BYTES;
        if (length < 2 * Long.BYTES || buffer.getLong() != MARK || buffer.getLong(length) != checksum(bytes, length)) {
            throw new CheckpointException(
                    CheckpointException.Reason.DAMAGED,
                    "the checkpoint is damaged or is not one. Use another, or start afresh.");
        }
        Archive archive = new Restoring(buffer);
        int version = archive.keep(0);
        if (version > VERSION) {
            throw new CheckpointException(
                    CheckpointException.Reason.NEWER_FORMAT,
                    "the checkpoint has format " + version + ", and this release reads up to " + VERSION
                            + ". Open it with the release that wrote it.");
        }
        if (!archive.keep("").equals(fingerprint)) {
            throw new CheckpointException(
                    CheckpointException.Reason.OTHER_SETUP,
                    "the checkpoint was made for another grid, meter set, detector or setting."
                            + " Use the same ones, or start afresh.");
        }
        state.accept(archive);
    }

    private static long checksum(byte[] bytes, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, length);
        return crc.getValue();
    }

    private static final class Saving implements Archive {
        private ByteBuffer buffer;

        Saving(int expectedBytes) {
            buffer = ByteBuffer.allocate(expectedBytes);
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
            room(Long.BYTES).putLong(value);
            return value;
        }

        @Override
        public double keep(double value) {
            room(Double.BYTES).putDouble(value);
            return value;
        }

        @Override
        public String keep(String value) {
            byte[] text = value.getBytes(StandardCharsets.UTF_8);
            room(Integer.BYTES + text.length).putInt(text.length).put(text);
            return value;
        }

        @Override
        public void keep(double[] values) {
            room(Double.BYTES * values.length).asDoubleBuffer().put(values);
            buffer.position(buffer.position() + Double.BYTES * values.length);
        }

        @Override
        public void keep(float[] values) {
            room(Float.BYTES * values.length).asFloatBuffer().put(values);
            buffer.position(buffer.position() + Float.BYTES * values.length);
        }
    }

    private record Restoring(ByteBuffer buffer) implements Archive {
        @Override
        public boolean isRestoring() {
            return true;
        }

        @Override
        public long keep(long value) {
            return buffer.getLong();
        }

        @Override
        public double keep(double value) {
            return buffer.getDouble();
        }

        @Override
        public String keep(String value) {
            byte[] text = new byte[buffer.getInt()];
            buffer.get(text);
            return new String(text, StandardCharsets.UTF_8);
        }

        @Override
        public void keep(double[] values) {
            for (int index = 0; index < values.length; index++) {
                values[index] = buffer.getDouble();
            }
        }

        @Override
        public void keep(float[] values) {
            for (int index = 0; index < values.length; index++) {
                values[index] = buffer.getFloat();
            }
        }
    }
}
