package org.gridvigil.server.internal;

import java.util.List;
import java.util.function.Supplier;
import org.gridvigil.server.internal.http.Metrics;
import org.gridvigil.server.internal.source.SourceHealth;

/** Publishes the state and the counts of each source as metrics. */
final class SourceMetrics {
    /** One scrape reads many metrics. They share one snapshot, so that the sources are not asked again for each. */
    private static final long MAX_SNAPSHOT_AGE_NANOS = 100_000_000;

    private final Supplier<List<SourceHealth>> sources;
    private List<SourceHealth> snapshot;
    private long snapshotNanos = System.nanoTime();

    private SourceMetrics(Supplier<List<SourceHealth>> sources) {
        this.sources = sources;
        snapshot = sources.get();
    }

    static void register(Metrics metrics, Supplier<List<SourceHealth>> sources) {
        SourceMetrics cache = new SourceMetrics(sources);
        for (int index = 0; index < cache.snapshot.size(); index++) {
            int source = index;
            String name = cache.snapshot.get(source).name();
            metrics.gauge(
                    "source.up",
                    "1 while a source sends usable readings in time",
                    () -> cache.health(source).state() == SourceHealth.State.UP ? 1 : 0,
                    "source",
                    name);
            cache.snapshot
                    .get(source)
                    .counts()
                    .keySet()
                    .forEach(count -> metrics.counter(
                            "source." + count.label(),
                            count.description(),
                            () -> cache.health(source)
                                    .counts()
                                    .getOrDefault(count, 0L)
                                    .doubleValue(),
                            "source",
                            name));
        }
    }

    private synchronized SourceHealth health(int source) {
        if (System.nanoTime() - snapshotNanos > MAX_SNAPSHOT_AGE_NANOS) {
            snapshot = sources.get();
            snapshotNanos = System.nanoTime();
        }
        return snapshot.get(source);
    }
}
