package org.gridvigil.io.internal.pmu;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Finds the frames in bytes that come in any pieces, and finds its place again after damage. Not thread-safe. */
public final class FrameSplitter {
    /**
     * The bytes of failed checksums that are allowed for each byte received. Without a limit, noise that looks like the
     * start of long frames would cost a checksum of 64 kB at every byte.
     */
    private static final int CREDIT_PER_BYTE = 32;

    /** The most unused credit, in bytes, so that a long clean stream cannot save up for a long stall. */
    private static final long MAX_CREDIT = 1 << 22;

    private final Consumer<SynchrophasorFrame> frames;
    private byte[] bytes = new byte[0];
    private int start;
    private int end;
    private int lastId = -1;
    private int lastSize;
    private long credit = MAX_CREDIT;
    private long skipped;

    public FrameSplitter(Consumer<SynchrophasorFrame> frames) {
        this.frames = frames;
    }

    /** Returns whether there is a whole frame anywhere in these bytes. */
    public static boolean holdsFrame(byte[] bytes) {
        List<SynchrophasorFrame> found = new ArrayList<>();
        FrameSplitter splitter = new FrameSplitter(found::add);
        splitter.add(ByteBuffer.wrap(bytes));
        splitter.cut();
        return !found.isEmpty();
    }

    /** Takes all of a buffer's bytes, and gives each frame that they complete. */
    public void add(ByteBuffer piece) {
        int length = piece.remaining();
        if (end + length > bytes.length) {
            bytes = Arrays.copyOfRange(bytes, start, start + Math.max(bytes.length, 2 * (end - start + length)));
            end -= start;
            start = 0;
        }
        piece.get(bytes, end, length);
        end += length;
        credit = Math.min(MAX_CREDIT, credit + (long) CREDIT_PER_BYTE * length);
        split(false);
    }

    /** Notes that the next bytes will not follow on from these, as at the end of a datagram. */
    public void cut() {
        split(true);
    }

    /** Returns how many bytes were in no valid frame. */
    public long skipped() {
        return skipped;
    }

    private void split(boolean atEnd) {
        while (start < end) {
            int size = statedSize(start);
            boolean unfinished = size > end - start;
            if (unfinished && !atEnd) {
                int next = size == lastSize ? -1 : laterFrame();
                if (next < 0) {
                    return;
                }
                skipped += next - start;
                start = next;
            } else if (!unfinished && isValidFrame(start, size)) {
                SynchrophasorFrame frame = SynchrophasorFrame.of(bytes, start, size);
                lastId = frame.idCode();
                lastSize = size;
                start += size;
                frames.accept(frame);
            } else {
                start++;
                skipped++;
            }
        }
        start = 0;
        end = 0;
    }

    /**
     * Returns the start of a valid frame inside an unfinished one, or -1. If there is one, the unfinished frame's
     * header was noise, and its rest need not be waited for.
     */
    private int laterFrame() {
        if (credit <= 0) {
            return -1;
        }
        credit -= end - start;
        for (int at = start + 1; at + SynchrophasorFrame.MIN_FRAME_BYTES <= end; at++) {
            int size = statedSize(at);
            if (size > 0 && size <= end - at && (lastId < 0 || word(at + 4) == lastId) && isValidFrame(at, size)) {
                return at;
            }
        }
        return -1;
    }

    /** Returns 0 if no frame begins here, and a size beyond any if it is too soon to say. */
    private int statedSize(int at) {
        if ((bytes[at] & 0xFF) != SynchrophasorFrame.SYNC) {
            return 0;
        }
        if (end - at < 4) {
            return Integer.MAX_VALUE;
        }
        int type = (bytes[at + 1] & 0xFF) >> 4;
        int version = bytes[at + 1] & 0xF;
        return type < SynchrophasorFrame.Type.values().length
                        && (version == 1 || version == 2)
                        && word(at + 2) >= SynchrophasorFrame.MIN_FRAME_BYTES
                ? word(at + 2)
                : 0;
    }

    private boolean isValidFrame(int at, int size) {
        if (size == 0 || (credit <= 0 && (size != lastSize || word(at + 4) != lastId))) {
            return false;
        }
        boolean valid = SynchrophasorFrame.checksum(bytes, at, size) == 0;
        credit = Math.max(0, credit - (valid ? 0 : size));
        return valid;
    }

    private int word(int at) {
        return ((bytes[at] & 0xFF) << 8) | (bytes[at + 1] & 0xFF);
    }
}
