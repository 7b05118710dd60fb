package org.gridvigil.server.internal.source;

import java.util.Arrays;

/**
 * The number of rows that have been processed, and a digest of them, which shows after a restart whether a recording is
 * still the same.
 */
public record FeedPosition(long rows, long digest) {
    public static final FeedPosition START = new FeedPosition(0, 0);

    /**
     * 2^64 divided by the golden ratio, a usual multiplier for hashing. Stores hold the digest, so it must not change.
     */
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    public FeedPosition after(Row row) {
        return new FeedPosition(
                rows + 1, (digest + row.time().hashCode()) * MULTIPLIER + Arrays.hashCode(row.readings()));
    }
}
