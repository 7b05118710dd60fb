package org.gridvigil.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Encodes the IEEE C37.118 frames of one stream on a 50 Hz grid. Each station has one analog value and one digital word.
 *
 * @param version 1 for the standard of 2005, 2 for that of 2011
 * @param format the four bits of the FORMAT word, as a sum of {@link #POLAR} and the constants after it
 * @param rate frames a second
 */
public record PmuFrames(int idCode, int version, int format, int rate, List<Station> stations) {
    public static final int POLAR = 1;
    public static final int FLOAT_PHASORS = 2;
    public static final int FLOAT_ANALOGS = 4;
    public static final int FLOAT_FREQUENCY = 8;
    public static final int ALL_FLOAT = 15;

    /** What the integer 1 stands for, in volts or amperes. */
    public static final double INTEGER_SCALE = 4;

    public static final double FREQUENCY = 50.025;
    public static final double FREQUENCY_CHANGE = -0.25;
    public static final double ANALOG = -12;
    public static final int DIGITAL = 0b101;
    private static final int TIME_BASE = 1_000_000;

    /** One station. A phasor whose name begins with I is a current. */
    public record Station(String name, int idCode, List<String> phasors) {}

    /** Returns a stream of one station, in polar floats. */
    public static PmuFrames single(int idCode, String station, int rate, List<String> phasors) {
        return new PmuFrames(idCode, 2, ALL_FLOAT, rate, List.of(new Station(station, idCode, phasors)));
    }

    public byte[] header(String text) {
        return frame(1, 0, ByteBuffer.wrap(text.getBytes(UTF_8)));
    }

    /** Returns CFG-1, CFG-2, or CFG-3 in one piece. */
    public byte[] configuration(int number) {
        return number == 3 ? fragments(1).get(0) : frame(number + 1, 0, configurationBody(false));
    }

    /** Returns CFG-3, split into the given number of frames. */
    public List<byte[]> fragments(int count) {
        ByteBuffer whole = configurationBody(true);
        List<byte[]> frames = new ArrayList<>();
        for (int index = 1; index <= count; index++) {
            int from = whole.limit() * (index - 1) / count;
            int length = whole.limit() * index / count - from;
            int continuation = count == 1 ? 0 : index == count ? 0xFFFF : index;
            frames.add(frame(
                    5,
                    0,
                    ByteBuffer.allocate(2 + length)
                            .putShort((short) continuation)
                            .put(whole.slice(from, length))
                            .flip()));
        }
        return frames;
    }

    private ByteBuffer configurationBody(boolean isCfg3) {
        ByteBuffer body = ByteBuffer.allocate(1 << 16).putInt(TIME_BASE).putShort((short) stations.size());
        for (Station station : stations) {
            putName(body, station.name, isCfg3).putShort((short) station.idCode).put(new byte[isCfg3 ? 16 : 0]);
            body.putShort((short) format)
                    .putShort((short) station.phasors.size())
                    .putShort((short) 1)
                    .putShort((short) 1);
            station.phasors.forEach(phasor -> putName(body, phasor, isCfg3));
            putName(body, "TEMP", isCfg3);
            IntStream.rangeClosed(1, 16).forEach(bit -> putName(body, "BRK" + bit, isCfg3));
            for (String phasor : station.phasors) {
                int current = phasor.startsWith("I") ? 1 : 0;
                if (isCfg3) {
                    body.putInt(current << 11).putFloat((float) INTEGER_SCALE).putFloat(0);
                } else {
                    body.putInt((current << 24) | (int) (INTEGER_SCALE * 1e5));
                }
            }
            (isCfg3 ? body.putFloat(1).putFloat(0) : body.putInt(1)).putInt(0xFFFF);
            if (isCfg3) {
                body.putFloat(48)
                        .putFloat(11)
                        .putFloat(500)
                        .put((byte) 'P')
                        .putInt(40_000)
                        .putInt(20_000);
            }
            body.putShort((short) 1).putShort((short) 0);
        }
        return body.putShort((short) rate).flip();
    }

    private static ByteBuffer putName(ByteBuffer body, String name, boolean isCfg3) {
        byte[] text = name.getBytes(UTF_8);
        return isCfg3
                ? body.put((byte) text.length).put(text)
                : body.put((name + " ".repeat(16)).getBytes(UTF_8), 0, 16);
    }

    /**
     * Returns a data frame.
     *
     * @param tick the time, counted in frames since 1970
     * @param status the STAT word of every station
     * @param phasors the magnitude and then the angle in radians of each phasor, for one station after another
     */
    public byte[] data(long tick, int status, double... phasors) {
        ByteBuffer body = ByteBuffer.allocate(4 * phasors.length + 16 * stations.size());
        int next = 0;
        for (Station station : stations) {
            body.putShort((short) status);
            for (int end = next + 2 * station.phasors.size(); next < end; next += 2) {
                double magnitude = phasors[next];
                double angle = phasors[next + 1];
                double first = hasFormat(POLAR) ? magnitude : magnitude * Math.cos(angle);
                double second = hasFormat(POLAR) ? angle : magnitude * Math.sin(angle);
                put(body, FLOAT_PHASORS, first, first / INTEGER_SCALE);
                put(body, FLOAT_PHASORS, second, hasFormat(POLAR) ? 1e4 * second : second / INTEGER_SCALE);
            }
            put(body, FLOAT_FREQUENCY, FREQUENCY, 1000 * (FREQUENCY - 50));
            put(body, FLOAT_FREQUENCY, FREQUENCY_CHANGE, 100 * FREQUENCY_CHANGE);
            put(body, FLOAT_ANALOGS, ANALOG, ANALOG);
            body.putShort((short) DIGITAL);
        }
        return frame(0, tick, body.flip());
    }

    private boolean hasFormat(int flag) {
        return (format & flag) != 0;
    }

    private void put(ByteBuffer body, int flag, double asFloat, double asInteger) {
        if (hasFormat(flag)) {
            body.putFloat((float) asFloat);
        } else {
            body.putShort(Double.isNaN(asInteger) ? Short.MIN_VALUE : (short) Math.round(asInteger));
        }
    }

    private byte[] frame(int type, long tick, ByteBuffer body) {
        int size = 16 + body.remaining();
        return setChecksum(ByteBuffer.allocate(size)
                .put((byte) 0xAA)
                .put((byte) ((type << 4) | (type == 5 ? 2 : version)))
                .putShort((short) size)
                .putShort((short) idCode)
                .putInt((int) (tick / rate))
                .putInt((int) Math.round((double) (tick % rate) * TIME_BASE / rate))
                .put(body)
                .array());
    }

    /** Writes a frame's checksum into its last two bytes, and returns the frame. */
    public static byte[] setChecksum(byte[] frame) {
        int crc = 0xFFFF;
        for (int index = 0; index < frame.length - 2; index++) {
            int high = ((crc >> 8) ^ frame[index]) & 0xFF;
            high ^= high >> 4;
            crc = ((crc << 8) ^ (high << 12) ^ (high << 5) ^ high) & 0xFFFF;
        }
        return ByteBuffer.wrap(frame).putShort(frame.length - 2, (short) crc).array();
    }
}
