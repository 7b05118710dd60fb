package org.gridvigil.fleet.internal.worker;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.gridvigil.BadInputException;
import org.gridvigil.fleet.internal.Cluster;
import org.gridvigil.io.internal.text.Text;
import org.jspecify.annotations.Nullable;

/** One member of a fleet. Kafka gives it its share of the areas. */
public final class Worker implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private final Cluster cluster;
    private final Consumer<String> warnings;
    private final WorkerCounts counts = new WorkerCounts();
    private final KafkaStreams streams;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** {@code areas} gives an area by its name, or refuses the name. Several threads call it. */
    public Worker(
            Cluster cluster, Function<String, Area> areas, Path stateFolder, int threads, Consumer<String> warnings) {
        this.cluster = cluster;
        this.warnings = warnings;
        Properties settings = cluster.settings()
                .forStreams(Map.of(
                        "state.dir", stateFolder.toString(),
                        "num.stream.threads", Integer.toString(threads),
                        "commit.interval.ms", "1000",
                        "num.standby.replicas", "1",
                        "probing.rebalance.interval.ms", "60000",
                        "session.timeout.ms", "6000",
                        "heartbeat.interval.ms", "1000",
                        "compression.type", "lz4"));
        streams = cluster.attempt(() -> new KafkaStreams(Wiring.of(cluster, areas, counts, warnings), settings));
        streams.setUncaughtExceptionHandler(this::respond);
    }

    private StreamThreadExceptionResponse respond(Throwable fault) {
        if (Cluster.causes(fault).anyMatch(RetriableException.class::isInstance)) {
            warnings.accept(cluster.explain(fault).getMessage() + " The worker goes on from its last commit.");
            return StreamThreadExceptionResponse.REPLACE_THREAD;
        }
        failure.compareAndSet(null, fault);
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }

    public WorkerCounts counts() {
        return counts;
    }

    /** Returns the frames that wait for this worker, as far as its consumers know. */
    public double backlog() {
        return streams.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("records-lag")
                        && cluster.frames()
                                .replace('.', '_')
                                .equals(metric.metricName().tags().get("topic")))
                .mapToDouble(metric -> (double) metric.metricValue())
                .filter(Double::isFinite)
                .sum();
    }

    /** Returns what keeps it from working, if anything. */
    public Optional<String> trouble() {
        return streams.state().isRunningOrRebalancing() ? cluster.trouble() : Optional.of("the worker is not running");
    }

    /** Works until {@code stopping} says so. {@code notes} is told whenever its share changes. */
    public void run(BooleanSupplier stopping, Consumer<String> notes) throws InterruptedException {
        streams.start();
        int told = -1;
        while (!stopping.getAsBoolean() && failure.get() == null) {
            int share = streams.metadataForLocalThreads().stream()
                    .mapToInt(thread -> thread.activeTasks().size())
                    .sum();
            if (streams.state() == KafkaStreams.State.RUNNING && share != told) {
                told = share;
                notes.accept("Watching " + Text.count(share, "partition") + " of " + cluster.frames() + ".");
            }
            Thread.sleep(100);
        }
        Optional.ofNullable(failure.get()).ifPresent(this::fail);
    }

    private void fail(Throwable fault) {
        for (Throwable cause : Cluster.causes(fault).toList()) {
            if (cause instanceof OutOfMemoryError error) {
                throw error;
            }
            if (cause instanceof AreaWatch.UnreadableState) {
                throw new BadInputException(String.valueOf(cause.getMessage()), cause);
            }
        }
        throw cluster.explain(fault);
    }

    /** Commits, and hands its areas to the others at once. */
    @Override
    public void close() {
        streams.close(CloseOptions.timeout(PATIENCE)
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    }
}
