package org.gridvigil.monitor;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.checkpoint.Format1;
import org.gridvigil.internal.checkpoint.Section;
import org.gridvigil.internal.checkpoint.SectionReader;
import org.gridvigil.internal.checkpoint.SectionWriter;
import org.gridvigil.internal.checkpoint.UnreadableSectionException;
import org.gridvigil.internal.checkpoint.Values;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a saved monitor: a mark, the format's version, a fingerprint of the set-up, the state, and a CRC-32 of all
 * that. Numbers are big-endian. In format 2 the state is a list of {@linkplain Section sections}, each with a version of
 * its own, so a change to one class's fields needs no new format.
 */
final class Checkpoint {
    private static final long FORMAT = 2;
    private static final long MARK = 0x47565F434B505400L;

    private final Setup setup;
    private final String detectorName;
    private final Consumer<Archive> detector;
    private final Consumer<Archive> monitor;

    /** It takes a while on a large grid, and most monitors are never saved, so it is found on first use. */
    private @Nullable String fingerprint;

    private int lastSize;

    /** Takes the code that saves or restores the detector's state, and the monitor's own. */
    Checkpoint(Setup setup, String detectorName, Consumer<Archive> detector, Consumer<Archive> monitor) {
        this.setup = setup;
        this.detectorName = detectorName;
        this.detector = detector;
        this.monitor = monitor;
    }

    byte[] save() {
        byte[] print = fingerprint().getBytes(StandardCharsets.UTF_8);
        ByteBuffer header = ByteBuffer.allocate(2 * Long.BYTES + Integer.BYTES + print.length);
        header.putLong(MARK).putLong(FORMAT).putInt(print.length).put(print);
        SectionWriter writer = new SectionWriter(header.array(), lastSize);
        archive(writer);
        byte[] bytes = writer.finish(Long.BYTES);
        ByteBuffer.wrap(bytes).putLong(bytes.length - Long.BYTES, checksum(bytes));
        lastSize = bytes.length;
        return bytes;
    }

    /** A user's detector may keep bare values, so they are put in a section here. */
    private void archive(Archive archive) {
        archive.section("detector", 1, version -> detector.accept(archive));
        monitor.accept(archive);
    }

    void restore(byte[] bytes) {
        int length = bytes.length - Long.BYTES;
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        if (length < 2 * Long.BYTES || buffer.getLong() != MARK || buffer.getLong(length) != checksum(bytes)) {
            throw damaged(" or is not one");
        }
        long format = buffer.limit(length).getLong();
        if (format > FORMAT) {
            throw newer("has format " + format + ", and this release reads up to " + FORMAT);
        }
        if (format < 1) {
            throw damaged(" or is not one");
        }
        try {
            read(buffer, format);
        } catch (UnreadableSectionException e) {
            throw e.isNewer() ? newer("is from a later release: " + e.getMessage()) : damaged(": " + e.getMessage());
        } catch (BufferUnderflowException e) {
            throw damaged(": it ends too soon");
        }
    }

    private void read(ByteBuffer buffer, long format) {
        List<String> accepted = format == 1 ? SetupFingerprint.ofFormat1(setup, detectorName) : List.of(fingerprint());
        if (!accepted.contains(Values.text(buffer))) {
            throw new CheckpointException(
                    CheckpointException.Reason.OTHER_SETUP,
                    "the checkpoint was made for another grid, meter set, detector or setting. Use the same ones, or start afresh.");
        }
        if (format == 1) {
            Format1 old = new Format1(buffer);
            detector.accept(old);
            monitor.accept(old.monitor(setup));
        } else {
            List<Section> sections = Section.parse("checkpoint", 1, buffer).children();
            // These two have no default: without either, the detector and the monitor would count different steps.
            if (!sections.stream().map(Section::name).toList().containsAll(List.of("detector", "monitor"))) {
                throw damaged(": it lacks the detector's or the monitor's part");
            }
            archive(new SectionReader(sections));
        }
    }

    private String fingerprint() {
        fingerprint = fingerprint == null ? SetupFingerprint.of(setup, detectorName) : fingerprint;
        return fingerprint;
    }

    /** Returns the CRC-32 of all but the last eight bytes, where it is stored. */
    private static long checksum(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, bytes.length - Long.BYTES);
        return crc.getValue();
    }

    private static CheckpointException damaged(String how) {
        return new CheckpointException(
                CheckpointException.Reason.DAMAGED,
                "the checkpoint is damaged" + how + ". Use another, or start afresh.");
    }

    private static CheckpointException newer(String how) {
        return new CheckpointException(
                CheckpointException.Reason.NEWER_FORMAT,
                "the checkpoint " + how + ". Open it with the release that wrote it.");
    }
}
