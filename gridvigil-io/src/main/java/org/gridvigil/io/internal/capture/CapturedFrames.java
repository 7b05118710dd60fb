package org.gridvigil.io.internal.capture;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridvigil.io.internal.pmu.SynchrophasorFrame;
import org.gridvigil.io.internal.text.Content;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.io.internal.text.TextFiles;
import org.jspecify.annotations.Nullable;

/** The frames of a capture or of a raw stream, each with its sender. */
final class CapturedFrames {
    /** The most flows that are followed at once. Beyond it, the one that has been idle longest is dropped. */
    private static final int MAX_FLOWS = 4096;

    private final String name;
    private final Content content;
    private final @Nullable PacketFile packets;
    private final PacketDecoder segments = new PacketDecoder();
    private final Map<String, FlowReassembler> flows = new LinkedHashMap<>(16, 0.75f, true);
    private final Deque<StreamFrame> found = new ArrayDeque<>();
    private boolean ended;
    private boolean truncated;
    private long skipped;

    /** A frame, and a key for its stream: the sender and the ID code. That outlasts a connection. */
    record StreamFrame(String stream, SynchrophasorFrame frame) {}

    CapturedFrames(String name, Content content) {
        this.name = name;
        this.content = content;
        packets = PacketFile.recognises(content.head()) ? new PacketFile(name, content, content.head()) : null;
    }

    Optional<StreamFrame> next() {
        try {
            while (found.isEmpty() && !ended) {
                advance();
            }
        } catch (IOException e) {
            throw TextFiles.cannotRead(name, e);
        }
        return Optional.ofNullable(found.poll());
    }

    private void advance() throws IOException {
        if (packets == null) {
            byte[] piece = new byte[1 << 13];
            int count = content.read(piece);
            ended = count < 0;
            flow("", "").addInOrder(ByteBuffer.wrap(piece, 0, Math.max(0, count)));
        } else {
            try {
                Optional<PacketFile.Packet> packet = packets.next();
                ended = packet.isEmpty();
                packet.flatMap(segments::unwrap)
                        .ifPresent(segment ->
                                flow(segment.sender(), segment.flow()).add(segment));
            } catch (EOFException e) {
                ended = true;
                truncated = true;
            }
        }
        while (flows.size() > (ended ? 0 : MAX_FLOWS)) {
            FlowReassembler idle =
                    requireNonNull(flows.remove(flows.keySet().iterator().next()));
            idle.finish();
            skipped += idle.skipped();
        }
    }

    private FlowReassembler flow(String sender, String key) {
        return flows.computeIfAbsent(
                key,
                absent -> new FlowReassembler(frame -> {
                    if (frame.type() != SynchrophasorFrame.Type.COMMAND) {
                        found.add(new StreamFrame(sender + "/" + frame.idCode(), frame));
                    }
                }));
    }

    /** Returns what was wrong with the bytes, once they have ended. */
    List<String> problems() {
        return Stream.of(
                        truncated ? "the capture stops inside a packet" : "",
                        skipped == 0 ? "" : Text.count(skipped, "byte") + " in no frame with a right checksum",
                        segments.unknownLinks().isEmpty()
                                ? ""
                                : "packets of link type " + segments.unknownLinks() + ", which is not known")
                .filter(problem -> !problem.isEmpty())
                .toList();
    }
}
