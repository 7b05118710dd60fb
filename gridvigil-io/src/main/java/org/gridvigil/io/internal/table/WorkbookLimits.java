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
 * Checks a workbook by unpacking it once without keeping it. The library that reads workbooks has no size limits and
 * verifies no checksums. It also allocates memory for any column or shared string that a cell refers to. This class
 * uses the same zip reader, so that both see the same parts.
 */
final class WorkbookLimits {
    /** Any workbook may unpack to this size, however well it is compressed. */
    private static final long ALWAYS_ALLOWED_BYTES = 64L << 20;

    /** Beyond that size, a higher ratio than this is taken for a zip bomb. */
    private static final int MAX_COMPRESSION_RATIO = 100;

    /** The last column of a sheet is XFD. */
    private static final int MAX_COLUMN_LETTERS = 3;

    private static final int MIN_SHARED_STRING_BYTES = "<si/>".length();
    private static final BytePattern REFERENCE = BytePattern.of("<c r=\"");
    private static final BytePattern SHARED = BytePattern.of(" t=\"s\"");
    private static final BytePattern VALUE = BytePattern.of("<v>");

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
    private record BytePattern(long bytes, long mask) {
        static BytePattern of(String text) {
            return new BytePattern(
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

    /**
     * Refuses a zip that is no workbook, is damaged or is beyond the limits, and returns whether it has cell formats.
     */
    static boolean check(String name, Path file) throws IOException {
        WorkbookLimits limits =
                new WorkbookLimits(name, Math.max(ALWAYS_ALLOWED_BYTES, MAX_COMPRESSION_RATIO * Files.size(file)));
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
            if (limits.greatestSharedIndex > limits.size / MIN_SHARED_STRING_BYTES) {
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
                throw new BadInputException(name + ": it unpacks to over " + MAX_COMPRESSION_RATIO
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
            if (letters > MAX_COLUMN_LETTERS) {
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
