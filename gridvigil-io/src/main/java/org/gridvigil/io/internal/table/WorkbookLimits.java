package org.gridvigil.io.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.gridvigil.BadInputException;

/**
 * Unpacks a workbook once without keeping it. The library that reads it has no limits, checks no sums, and makes room for
 * any column or shared text that a cell refers to. This uses the same zip reader, so both see the same parts.
 */
final class WorkbookLimits {
    private static final long FREE_BYTES = 64L << 20;
    private static final int GREATEST_RATIO = 100;
    private static final int LONGEST_COLUMN_NAME = 3;
    private static final int SHORTEST_SHARED_TEXT = "<si/>".length();
    private static final Mark REFERENCE = Mark.of("<c r=\"");
    private static final Mark SHARED = Mark.of(" t=\"s\"");
    private static final Mark VALUE = Mark.of("<v>");

    private final String name;
    private final long allowed;
    private final byte[] buffer = new byte[1 << 16];
    private long size;
    private long lastBytes;
    private int letters = -1;
    private boolean isShared;
    private long sharedIndex = -1;
    private long greatestSharedIndex;

    /** A few bytes, held as the low end of a number. */
    private record Mark(long bytes, long mask) {
        static Mark of(String text) {
            return new Mark(
                    text.chars().asLongStream().reduce(0, (bytes, next) -> (bytes << 8) | next),
                    (1L << (8 * text.length())) - 1);
        }

        boolean ends(long lastBytes) {
            return (lastBytes & mask) == bytes;
        }
    }

    private WorkbookLimits(String name, long allowed) {
        this.name = name;
        this.allowed = allowed;
    }

    /** Refuses a zip that is no workbook, is damaged or is beyond the limits, and returns whether it has cell formats. */
    static boolean check(String name, Path file) throws IOException {
        WorkbookLimits limits = new WorkbookLimits(name, Math.max(FREE_BYTES, GREATEST_RATIO * Files.size(file)));
        try (ZipFile zip = ZipFile.builder().setPath(file).get()) {
            List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
            List<String> names = entries.stream()
                    .map(entry -> entry.getName().toLowerCase(Locale.ROOT))
                    .toList();
            if (names.stream().noneMatch(part -> part.contains("workbook") && part.endsWith(".xml"))) {
                throw new BadInputException(name
                        + ": this is a zip archive, but not an xlsx workbook. Unpack it, or save it as xlsx or CSV.");
            }
            for (ZipArchiveEntry entry : entries) {
                try (InputStream part = zip.getInputStream(entry)) {
                    limits.measure(part, entry.getCrc(), entry.getName().contains("sheet"));
                }
            }
            if (limits.greatestSharedIndex > limits.size / SHORTEST_SHARED_TEXT) {
                throw new IOException("a cell refers to a text that is not there");
            }
            return names.stream().anyMatch(part -> part.endsWith("styles.xml"));
        }
    }

    private void measure(InputStream part, long statedSum, boolean isSheet) throws IOException {
        CRC32 sum = new CRC32();
        for (int count = part.read(buffer); count >= 0; count = part.read(buffer)) {
            size += count;
            if (size > allowed) {
                throw new BadInputException(name + ": it unpacks to over " + GREATEST_RATIO
                        + " times its size, which is the limit. If it is sound, save it as CSV.");
            }
            sum.update(buffer, 0, count);
            for (int index = 0; isSheet && index < count; index++) {
                scan(buffer[index]);
            }
        }
        if (sum.getValue() != statedSum) {
            throw new IOException("a part's check sum is wrong");
        }
    }

    private void scan(byte next) throws IOException {
        lastBytes = (lastBytes << 8) | (next & 0xFF);
        if (letters >= 0) {
            letters = next >= 'A' ? letters + 1 : -1;
            if (letters > LONGEST_COLUMN_NAME) {
                throw new IOException("a cell lies beyond the last column");
            }
        } else if (sharedIndex >= 0) {
            sharedIndex =
                    next >= '0' && next <= '9' ? Math.min(Integer.MAX_VALUE, 10 * sharedIndex + (next - '0')) : -1;
            greatestSharedIndex = Math.max(greatestSharedIndex, sharedIndex);
        } else if (REFERENCE.ends(lastBytes)) {
            letters = 0;
            isShared = false;
        } else if (SHARED.ends(lastBytes)) {
            isShared = true;
        } else if (isShared && VALUE.ends(lastBytes)) {
            sharedIndex = 0;
            isShared = false;
        }
    }
}
