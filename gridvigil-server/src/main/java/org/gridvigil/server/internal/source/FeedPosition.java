package org.gridvigil.server.internal.source;

import java.util.Arrays;

/** How many rows have been watched, with a digest by which a recording is known again. */
public record FeedPosition(long rows, long digest) {
    public static final FeedPosition START = new FeedPosition(0, 0);

    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    public FeedPosition after(Row row) {
        return new FeedPosition(
                rows + 1, (digest + row.time().hashCode()) * MULTIPLIER + Arrays.hashCode(row.readings()));
    }
}
