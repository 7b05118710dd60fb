package org.gridvigil.internal.checkpoint;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;

/**
 * Reads checkpoints of format 1, which are bare values one after another: first the detector's, then the monitor's. It
 * cuts them into the sections of format 2, all at version 1, which their owners then read as they read any other.
 *
 * <p>This class, {@link Format1Cursor} and {@link Format1Sections} describe bytes that users have stored. They must never
 * change, and so they use no code of the detectors, not even to find a length.
 */
public final class Format1 extends ValueReader {
    private final ByteBuffer buffer;

    /** Takes the bytes between the header and the checksum. A user's own detector reads its bare values from them. */
    public Format1(ByteBuffer buffer) {
        this.buffer = buffer;
    }

    /** Returns the archive from which {@code vigil} is to restore itself: the given one, unless that has format 1. */
    public static Archive vigil(Archive archive, Setup setup) {
        return convert(archive, setup, Format1Sections::vigil);
    }

    /** Does the same for the {@code residual} detector. */
    public static Archive residualDetector(Archive archive, Setup setup) {
        return convert(archive, setup, Format1Sections::residualDetector);
    }

    /** Does the same for the paper's algorithms. */
    public static Archive paperDetector(Archive archive, Setup setup) {
        return convert(archive, setup, Format1Sections::paperDetector);
    }

    /** Does the same for the detectors that the paper compares its own with. */
    public static Archive comparisonDetector(Archive archive, Setup setup) {
        return convert(archive, setup, Format1Sections::comparisonDetector);
    }

    /** Returns the archive with the monitor's own sections. Call it when the detector has read its values. */
    public Archive monitor(Setup setup) {
        List<Section> sections = new Format1Sections(new Format1Cursor(buffer), setup).monitor();
        if (buffer.hasRemaining()) {
            throw new UnreadableSectionException(false, "it is longer than its detector's state");
        }
        return new SectionReader(sections);
    }

    private static Archive convert(Archive archive, Setup setup, Function<Format1Sections, Section> detector) {
        return archive instanceof Format1 old
                ? new SectionReader(List.of(detector.apply(new Format1Sections(new Format1Cursor(old.buffer), setup))))
                : archive;
    }

    /** Format 1 had no sections, so each one is missing. */
    @Override
    public void section(String name, int version, IntConsumer contents) {}

    @Override
    ByteBuffer next() {
        return buffer;
    }
}
