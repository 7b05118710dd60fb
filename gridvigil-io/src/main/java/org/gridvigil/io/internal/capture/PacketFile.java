package org.gridvigil.io.internal.capture;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gridvigil.BadInputException;

/** The packets of a pcap or pcapng file, in either byte order. */
final class PacketFile {
    private static final int SECTION = 0x0A0D0D0A;
    private static final int SECTION_ORDER = 0x1A2B3C4D;
    private static final List<Integer> PCAP_MAGIC_NUMBERS = List.of(0xA1B2C3D4, 0xA1B23C4D);
    private static final int INTERFACE = 1;
    private static final int OLD_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int ENHANCED_PACKET = 6;

    /** No packet is this long, so a larger stated length means damage, and no memory is allocated for it. */
    private static final int MAX_RECORD_BYTES = 1 << 24;

    private final String name;
    private final InputStream source;
    private final List<Integer> linkTypes = new ArrayList<>();
    private final boolean blocks;
    private ByteOrder order;
    private long offset;

    /** A link layer's type, and its bytes in network order. */
    record Packet(int linkType, ByteBuffer bytes) {}

    PacketFile(String name, InputStream source, byte[] head) {
        this.name = name;
        this.source = new BufferedInputStream(source, 1 << 16);
        int mark = ByteBuffer.wrap(head).getInt();
        blocks = mark == SECTION;
        order = PCAP_MAGIC_NUMBERS.contains(mark) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    }

    static boolean recognises(byte[] head) {
        int mark = head.length < 4 ? 0 : ByteBuffer.wrap(head).getInt();
        boolean section = mark == SECTION && (head.length < 12 || head[8] == 0x1A || head[8] == 0x4D);
        return section || PCAP_MAGIC_NUMBERS.contains(mark) || PCAP_MAGIC_NUMBERS.contains(Integer.reverseBytes(mark));
    }

    /**
     * Returns the next packet, or nothing at the end.
     *
     * @throws EOFException if the file stops inside a record
     */
    Optional<Packet> next() throws IOException {
        if (!blocks && linkTypes.isEmpty()) {
            linkTypes.add(read(24).getInt(20) & 0xFFFF);
        }
        Optional<Packet> packet = Optional.empty();
        while (packet.isEmpty() && hasMore()) {
            try {
                packet = blocks
                        ? block()
                        : Optional.of(new Packet(
                                linkTypes.get(0), read(read(16).getInt(8)).order(ByteOrder.BIG_ENDIAN)));
            } catch (IndexOutOfBoundsException e) {
                throw damaged();
            }
        }
        return packet;
    }

    private Optional<Packet> block() throws IOException {
        ByteBuffer head = read(8);
        int type = head.getInt(0);
        if (type == SECTION) {
            order = read(4).order(ByteOrder.BIG_ENDIAN).getInt() == SECTION_ORDER
                    ? ByteOrder.BIG_ENDIAN
                    : ByteOrder.LITTLE_ENDIAN;
            linkTypes.clear();
        }
        int length = head.order(order).getInt(4);
        ByteBuffer body = read(length - (type == SECTION ? 12 : 8));
        if (body.getInt(body.limit() - 4) != length) {
            throw damaged();
        }
        if (type == INTERFACE) {
            linkTypes.add((int) body.getChar(0));
        }
        return switch (type) {
            case ENHANCED_PACKET ->
                Optional.of(new Packet(linkTypes.get(body.getInt(0)), body.slice(20, body.getInt(12))));
            case OLD_PACKET -> Optional.of(new Packet(linkTypes.get(body.getChar(0)), body.slice(20, body.getInt(12))));
            case SIMPLE_PACKET ->
                Optional.of(new Packet(linkTypes.get(0), body.slice(4, Math.min(body.getInt(0), body.limit() - 8))));
            default -> Optional.empty();
        };
    }

    private boolean hasMore() throws IOException {
        source.mark(1);
        boolean more = source.read() >= 0;
        source.reset();
        return more;
    }

    private ByteBuffer read(int count) throws IOException {
        if (count < 0 || count > MAX_RECORD_BYTES) {
            throw damaged();
        }
        byte[] bytes = source.readNBytes(count);
        if (bytes.length < count) {
            throw new EOFException();
        }
        offset += count;
        return ByteBuffer.wrap(bytes).order(order);
    }

    private BadInputException damaged() {
        return new BadInputException(name + ", near byte " + offset
                + ": the capture is damaged. Copy it again in binary mode, or repair it with pcapfix.");
    }
}
