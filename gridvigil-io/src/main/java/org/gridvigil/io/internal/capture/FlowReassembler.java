package org.gridvigil.io.internal.capture;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.gridvigil.io.internal.pmu.FrameSplitter;
import org.gridvigil.io.internal.pmu.SynchrophasorFrame;

/** One direction of a TCP or UDP flow. It puts TCP's segments in order, and drops retransmissions. */
final class FlowReassembler {
    /** The most segments that wait behind a missing one. With more, the capture is taken to have lost that segment. */
    private static final int MAX_AHEAD = 64;

    private final FrameSplitter splitter;
    private final NavigableMap<Long, ByteBuffer> ahead = new TreeMap<>();
    private boolean started;
    private long expected;
    private boolean hadFrame;

    FlowReassembler(Consumer<SynchrophasorFrame> frames) {
        splitter = new FrameSplitter(frame -> {
            hadFrame = true;
            frames.accept(frame);
        });
    }

    void add(PacketDecoder.Segment segment) {
        if (!segment.isTcp()) {
            addInOrder(segment.payload());
            splitter.cut();
            return;
        }
        if (segment.opens() || !started) {
            finish();
            started = true;
            expected = segment.sequence() + (segment.opens() ? 1L : 0L);
        }
        if (segment.payload().hasRemaining() && !segment.opens()) {
            // The difference is taken in 32 bits, since sequence numbers wrap.
            int offset = segment.sequence() - (int) expected;
            ahead.merge(
                    expected + offset, segment.payload(), (one, other) -> one.limit() < other.limit() ? other : one);
            deliver(MAX_AHEAD);
        }
    }

    void addInOrder(ByteBuffer bytes) {
        splitter.add(bytes);
    }

    void finish() {
        deliver(0);
        splitter.cut();
    }

    /** Returns the bytes that were in no frame, unless this is other traffic altogether. */
    long skipped() {
        return hadFrame ? splitter.skipped() : 0;
    }

    private void deliver(int maxAhead) {
        while (!ahead.isEmpty() && (ahead.firstKey() <= expected || ahead.size() > maxAhead)) {
            Map.Entry<Long, ByteBuffer> first = ahead.pollFirstEntry();
            if (first.getKey() > expected) {
                splitter.cut();
                expected = first.getKey();
            }
            long end = first.getKey() + first.getValue().limit();
            if (end > expected) {
                splitter.add(first.getValue().position((int) (expected - first.getKey())));
                expected = end;
            }
        }
    }
}
