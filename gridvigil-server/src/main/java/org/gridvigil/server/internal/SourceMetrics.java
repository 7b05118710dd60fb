package org.gridvigil.server.internal;

import java.util.List;
import java.util.function.Supplier;
import org.gridvigil.server.internal.http.Metrics;
import org.gridvigil.server.internal.source.SourceHealth;

/** Each source's state and counts as metrics. One look at all sources serves a whole scrape. */
final class SourceMetrics {
    private static final long FRESH_NANOS = 100_000_000;

    private final Supplier<List<SourceHealth>> sources;
    private List<SourceHealth> seen;
    private long seenAt = System.nanoTime();

    private SourceMetrics(Supplier<List<SourceHealth>> sources) {
        this.sources = sources;
        seen = sources.get();
    }

    static void register(Metrics metrics, Supplier<List<SourceHealth>> sources) {
        SourceMetrics all = new SourceMetrics(sources);
        for (int index = 0; index < all.seen.size(); index++) {
            int source = index;
            String name = all.seen.get(source).name();
            metrics.gauge(
                    "source.up",
                    "1 while a source sends usable readings in time",
                    () -> all.get(source).state() == SourceHealth.State.UP ? 1 : 0,
                    "source",
                    name);
            all.seen
                    .get(source)
                    .counts()
                    .keySet()
                    .forEach(count -> metrics.counter(
                            "source." + count.label(),
                            count.description(),
                            () -> all.get(source)
                                    .counts()
                                    .getOrDefault(count, 0L)
                                    .doubleValue(),
                            "source",
                            name));
        }
    }

    private synchronized SourceHealth get(int source) {
        if (System.nanoTime() - seenAt > FRESH_NANOS) {
            seen = sources.get();
            seenAt = System.nanoTime();
        }
        return seen.get(source);
    }
}
