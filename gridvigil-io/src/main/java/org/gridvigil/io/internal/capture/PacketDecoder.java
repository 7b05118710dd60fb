package org.gridvigil.io.internal.capture;

import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Unwraps packets down to TCP and UDP, and joins the fragments of IP. */
final class PacketDecoder {
    private static final int IPV4 = 0x0800;
    private static final int IPV6 = 0x86DD;
    private static final Set<Integer> VLAN_TAGS = Set.of(0x8100, 0x88A8, 0x9100);
    private static final Set<Integer> IPV6_OPTIONS = Set.of(0, 43, 60);
    private static final int IPV6_FRAGMENT = 44;
    private static final int TCP = 6;
    private static final int UDP = 17;

    /** The most fragmented datagrams that are kept at once. Each takes 64 kB. */
    private static final int MAX_UNFINISHED = 64;

    private final Map<String, Datagram> unfinished = new LinkedHashMap<>();
    private final Set<Integer> unknownLinks = new TreeSet<>();

    /**
     * What one packet carries.
     *
     * @param sender its address, as a key
     * @param flow its protocol, addresses and ports, as a key
     * @param opens whether it is TCP's SYN
     */
    record Segment(String sender, String flow, boolean isTcp, int sequence, boolean opens, ByteBuffer payload) {}

    private static final class Datagram {
        private final byte[] bytes = new byte[1 << 16];
        private final BitSet present = new BitSet();
        private int length = Integer.MAX_VALUE;
    }

    Set<Integer> unknownLinks() {
        return unknownLinks;
    }

    /** Returns nothing for another protocol, a malformed packet, or a fragment that completes nothing. */
    Optional<Segment> unwrap(PacketFile.Packet packet) {
        ByteBuffer bytes = packet.bytes();
        try {
            int start = startOfIp(packet.linkType(), bytes);
            int version = start < 0 ? 0 : (bytes.get(start) & 0xFF) >> 4;
            return version == 4
                    ? version4(from(bytes, start))
                    : version == 6 ? version6(from(bytes, start)) : Optional.empty();
        } catch (IndexOutOfBoundsException e) {
            return Optional.empty();
        }
    }

    /** The types are Ethernet, Linux's two cooked forms, BSD's two loopbacks, and bare IP. */
    private int startOfIp(int linkType, ByteBuffer bytes) {
        return switch (linkType) {
            case 1 -> afterEtherType(bytes, 12, 14);
            case 113 -> afterEtherType(bytes, 14, 16);
            case 276 -> afterEtherType(bytes, 0, 20);
            case 0, 108 -> 4;
            case 12, 14, 101, 228, 229 -> 0;
            default -> {
                unknownLinks.add(linkType);
                yield -1;
            }
        };
    }

    private static int afterEtherType(ByteBuffer bytes, int typeAt, int payloadAt) {
        int type = bytes.getChar(typeAt);
        int start = payloadAt;
        for (; VLAN_TAGS.contains(type); start += 4) {
            type = bytes.getChar(start + 2);
        }
        return type == IPV4 || type == IPV6 ? start : -1;
    }

    private Optional<Segment> version4(ByteBuffer ip) {
        // With TCP segmentation offload, the captured length field is 0.
        int length = ip.getChar(2) == 0 ? ip.limit() : Math.min(ip.getChar(2), ip.limit());
        String addresses = hex(ip.slice(12, 8));
        int protocol = ip.get(9) & 0xFF;
        int fragment = ip.getChar(6);
        return join(
                        addresses + hex(ip.slice(4, 2)) + protocol,
                        8 * (fragment & 0x1FFF),
                        (fragment & 0x2000) != 0,
                        from(ip.slice(0, length), 4 * (ip.get(0) & 0xF)))
                .flatMap(whole -> transport(addresses, protocol, whole));
    }

    private Optional<Segment> version6(ByteBuffer ip) {
        String addresses = hex(ip.slice(8, 32));
        int protocol = ip.get(6) & 0xFF;
        ByteBuffer rest = ip.slice(40, Math.min(ip.getChar(4), ip.limit() - 40));
        while (IPV6_OPTIONS.contains(protocol)) {
            protocol = rest.get(0) & 0xFF;
            rest = from(rest, 8 + 8 * (rest.get(1) & 0xFF));
        }
        if (protocol != IPV6_FRAGMENT) {
            return transport(addresses, protocol, rest);
        }
        int inner = rest.get(0) & 0xFF;
        return join(
                        addresses + hex(rest.slice(4, 4)),
                        rest.getChar(2) & 0xFFF8,
                        (rest.getChar(2) & 1) != 0,
                        from(rest, 8))
                .flatMap(whole -> transport(addresses, inner, whole));
    }

    private Optional<ByteBuffer> join(String key, int offset, boolean more, ByteBuffer piece) {
        if (offset == 0 && !more) {
            return Optional.of(piece);
        }
        if (unfinished.size() > MAX_UNFINISHED) {
            unfinished.remove(unfinished.keySet().iterator().next());
        }
        Datagram datagram = unfinished.computeIfAbsent(key, absent -> new Datagram());
        piece.get(0, datagram.bytes, offset, piece.limit());
        datagram.present.set(offset, offset + piece.limit());
        datagram.length = more ? datagram.length : offset + piece.limit();
        if (datagram.present.nextClearBit(0) < datagram.length) {
            return Optional.empty();
        }
        unfinished.remove(key);
        return Optional.of(ByteBuffer.wrap(datagram.bytes).slice(0, datagram.length));
    }

    private static Optional<Segment> transport(String addresses, int protocol, ByteBuffer bytes) {
        if (protocol != TCP && protocol != UDP) {
            return Optional.empty();
        }
        String sender = addresses.substring(0, addresses.length() / 2);
        String flow = addresses + hex(bytes.slice(0, 4)) + protocol;
        return Optional.of(
                protocol == UDP
                        ? new Segment(sender, flow, false, 0, false, from(bytes, 8))
                        : new Segment(
                                sender,
                                flow,
                                true,
                                bytes.getInt(4),
                                (bytes.get(13) & 2) != 0,
                                from(bytes, 4 * ((bytes.get(12) & 0xFF) >> 4))));
    }

    private static ByteBuffer from(ByteBuffer bytes, int start) {
        return bytes.slice(start, bytes.limit() - start);
    }

    private static String hex(ByteBuffer bytes) {
        byte[] copy = new byte[bytes.limit()];
        bytes.get(0, copy);
        return HexFormat.of().formatHex(copy);
    }
}
