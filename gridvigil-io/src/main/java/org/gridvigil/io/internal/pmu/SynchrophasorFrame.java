package org.gridvigil.io.internal.pmu;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One frame whose checksum is right.
 *
 * @param second SOC, since 1970
 * @param fraction FRACSEC: the time's quality in the top byte, and below it a count of the configuration's time base
 * @param body what lies between FRACSEC and the checksum
 */
public record SynchrophasorFrame(Type type, int idCode, long second, int fraction, ByteBuffer body) {
    static final int SYNC = 0xAA;
    static final int HEADER_BYTES = 14;
    static final int MIN_FRAME_BYTES = HEADER_BYTES + 2;
    private static final int[] CRC_TABLE =
            IntStream.range(0, 256).map(SynchrophasorFrame::crcOfByte).toArray();

    /** In the order of their codes. */
    public enum Type {
        DATA,
        HEADER,
        CFG1,
        CFG2,
        COMMAND,
        CFG3
    }

    /** What a client may ask of a device, in the order of the codes from 1. */
    public enum Command {
        STOP,
        START,
        SEND_HEADER,
        SEND_CFG1,
        SEND_CFG2,
        SEND_CFG3;

        /** Returns the command's frame. It has the version of 2005 where possible, since every device accepts that. */
        public byte[] encode(int idCode, long second) {
            ByteBuffer frame = ByteBuffer.allocate(MIN_FRAME_BYTES + 2)
                    .put((byte) SYNC)
                    .put((byte) (this == SEND_CFG3 ? 0x42 : 0x41))
                    .putShort((short) (MIN_FRAME_BYTES + 2))
                    .putShort((short) idCode)
                    .putInt((int) second)
                    .putInt(0)
                    .putShort((short) (List.of(values()).indexOf(this) + 1));
            return frame.putShort((short) checksum(frame.array(), 0, MIN_FRAME_BYTES))
                    .array();
        }
    }

    /** Copies a frame out of a buffer. */
    static SynchrophasorFrame of(byte[] bytes, int start, int size) {
        ByteBuffer frame = ByteBuffer.wrap(Arrays.copyOfRange(bytes, start, start + size - 2));
        return new SynchrophasorFrame(
                Type.values()[(frame.get(1) >> 4) & 7],
                frame.getChar(4),
                Integer.toUnsignedLong(frame.getInt(6)),
                frame.getInt(10),
                frame.position(HEADER_BYTES).slice());
    }

    /** CRC-CCITT: x¹⁶ + x¹² + x⁵ + 1, from all ones. It is 0 over a frame with its own checksum. */
    static int checksum(byte[] bytes, int start, int length) {
        int crc = 0xFFFF;
        for (int index = start; index < start + length; index++) {
            crc = ((crc << 8) & 0xFFFF) ^ CRC_TABLE[((crc >> 8) ^ bytes[index]) & 0xFF];
        }
        return crc;
    }

    private static int crcOfByte(int value) {
        int crc = value << 8;
        for (int bit = 0; bit < 8; bit++) {
            crc = (crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : 0x1021);
        }
        return crc & 0xFFFF;
    }
}
