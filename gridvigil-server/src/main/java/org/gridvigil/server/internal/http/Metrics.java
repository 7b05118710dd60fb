package org.gridvigil.server.internal.http;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;

/**
 * The metrics for Prometheus, including those of the Java runtime. The prefix {@code gridvigil} is added to each name.
 */
public final class Metrics {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    /** The registry has only weak references to the suppliers. This list keeps them from the garbage collector. */
    private final List<DoubleSupplier> suppliers = new ArrayList<>();

    public Metrics() {
        new JvmMemoryMetrics().bindTo(registry);
        new UptimeMetrics().bindTo(registry);
        gauge(
                "heap.live.bytes",
                "Heap in use after the last collection",
                () -> (double) ManagementFactory.getMemoryPoolMXBeans().stream()
                        .filter(pool -> pool.getType() == MemoryType.HEAP)
                        .mapToLong(pool -> (pool.isUsageThresholdSupported() || pool.getCollectionUsage() == null
                                        ? pool.getUsage()
                                        : pool.getCollectionUsage())
                                .getUsed())
                        .sum());
    }

    public void gauge(String name, String description, DoubleSupplier value, String... tags) {
        suppliers.add(value);
        Gauge.builder("gridvigil." + name, value, DoubleSupplier::getAsDouble)
                .description(description)
                .tags(tags)
                .register(registry);
    }

    public void counter(String name, String description, DoubleSupplier value, String... tags) {
        suppliers.add(value);
        FunctionCounter.builder("gridvigil." + name, value, DoubleSupplier::getAsDouble)
                .description(description)
                .tags(tags)
                .register(registry);
    }

    /** Registers a histogram of durations, and returns the function that records one, in nanoseconds. */
    public LongConsumer histogram(String name, String description) {
        Timer timer = Timer.builder("gridvigil." + name)
                .description(description)
                .serviceLevelObjectives(LongStream.of(1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(registry);
        return nanos -> timer.record(nanos, TimeUnit.NANOSECONDS);
    }

    String scrape() {
        return registry.scrape();
    }
}
