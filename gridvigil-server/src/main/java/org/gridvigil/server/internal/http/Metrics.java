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

/** Figures for Prometheus, the Java runtime's among them. Names are given without the prefix {@code gridvigil}. */
public final class Metrics {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    /** The registry holds what it measures only weakly. */
    private final List<DoubleSupplier> held = new ArrayList<>();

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
        held.add(value);
        Gauge.builder("gridvigil." + name, value, DoubleSupplier::getAsDouble)
                .description(description)
                .tags(tags)
                .register(registry);
    }

    public void counter(String name, String description, DoubleSupplier value, String... tags) {
        held.add(value);
        FunctionCounter.builder("gridvigil." + name, value, DoubleSupplier::getAsDouble)
                .description(description)
                .tags(tags)
                .register(registry);
    }

    /** Returns what takes each duration of a histogram, in nanoseconds. */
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
