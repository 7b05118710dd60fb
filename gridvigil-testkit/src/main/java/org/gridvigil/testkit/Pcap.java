package org.gridvigil.testkit;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Builds a capture file of packets from a device on 127.0.0.1. The file is big-endian pcap, with raw IP and no Ethernet
 * header.
 */
public final class Pcap {
    private final ByteArrayOutputStream file = new ByteArrayOutputStream();

    public Pcap() {
        file.writeBytes(ByteBuffer.allocate(24)
                .putInt(0xA1B2C3D4)
                .putInt(0x0002_0004)
                .putLong(0)
                .putInt(1 << 16)
                .putInt(101)
                .array());
    }

    public Pcap tcp(int sequence, byte[] payload) {
        return ip(
                6,
                0,
                ByteBuffer.allocate(20 + payload.length)
                        .putInt(4712 << 16 | 40_000)
                        .putInt(sequence)
                        .putInt(0)
                        .putInt(0x5018_FFFF)
                        .putInt(0)
                        .put(payload)
                        .array());
    }

    /** Adds a datagram, in fragments of 512 bytes with the last one first. */
    public Pcap udp(byte[] payload) {
        byte[] whole = ByteBuffer.allocate(8 + payload.length)
                .putInt(4713 << 16 | 40_000)
                .putInt((8 + payload.length) << 16)
                .put(payload)
                .array();
        for (int start = (whole.length - 1) / 512 * 512; start >= 0; start -= 512) {
            int end = Math.min(whole.length, start + 512);
            ip(17, start / 8 | (end < whole.length ? 0x2000 : 0), Arrays.copyOfRange(whole, start, end));
        }
        return this;
    }

    private Pcap ip(int protocol, int fragment, byte[] payload) {
        int length = 20 + payload.length;
        file.writeBytes(ByteBuffer.allocate(16 + length)
                .putLong(0)
                .putInt(length)
                .putInt(length)
                .putInt(0x4500_0000 | length)
                .putInt(fragment)
                .putInt(0x4000_0000 | protocol << 16)
                .putInt(0x7F00_0001)
                .putInt(0x7F00_0001)
                .put(payload)
                .array());
        return this;
    }

    public byte[] bytes() {
        return file.toByteArray();
    }
}
