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
import org.gridvigil.fleet.internal.KafkaErrors;
import org.gridvigil.io.internal.text.Text;
import org.jspecify.annotations.Nullable;

/** One Kafka Streams instance of a fleet. Kafka assigns it some partitions, and with them their areas. */
public final class Worker implements AutoCloseable {
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(20);

    private final Cluster cluster;
    private final Consumer<String> warnings;
    private final WorkerCounts counts = new WorkerCounts();
    private final KafkaStreams streams;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /**
     * Builds a worker, which does nothing until {@link #run} is called.
     *
     * @param areas returns the area with a given name, or throws {@link BadInputException}. Several threads call it
     */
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
        streams = KafkaErrors.call(
                cluster.settings(),
                () -> new KafkaStreams(
                        FleetTopology.of(cluster.settings(), areas, stateFolder, counts, warnings), settings));
        streams.setUncaughtExceptionHandler(this::handleUncaughtException);
    }

    private StreamThreadExceptionResponse handleUncaughtException(Throwable error) {
        if (KafkaErrors.causes(error).anyMatch(RetriableException.class::isInstance)) {
            warnings.accept(KafkaErrors.explain(cluster.settings(), error).getMessage()
                    + " The worker goes on from its last commit.");
            return StreamThreadExceptionResponse.REPLACE_THREAD;
        }
        failure.compareAndSet(null, error);
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }

    public WorkerCounts counts() {
        return counts;
    }

    /** Returns the consumer lag: how many records of the frame topic this worker has not yet fetched. */
    public double backlog() {
        return streams.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("records-lag")
                        && cluster.settings()
                                .framesTopic()
                                .replace('.', '_')
                                .equals(metric.metricName().tags().get("topic")))
                .mapToDouble(metric -> (double) metric.metricValue())
                .filter(Double::isFinite)
                .sum();
    }

    /** Returns why this worker is unhealthy, or nothing if it is healthy. */
    public Optional<String> problem() {
        if (!streams.state().isRunningOrRebalancing()) {
            return Optional.of("the worker is not running");
        }
        // The health check needs no token, so it must not tell an attacker which areas are unprotected.
        long suspended = counts.suspendedAreas().sum();
        return suspended > 0
                ? Optional.of(Text.count(suspended, "area") + " cannot be monitored. The worker's log says why")
                : cluster.brokerProblem();
    }

    /**
     * Processes frames until {@code stopping} is true. {@code notes} is told whenever the number of partitions changes.
     */
    public void run(BooleanSupplier stopping, Consumer<String> notes) throws InterruptedException {
        streams.start();
        int reportedPartitions = -1;
        while (!stopping.getAsBoolean() && failure.get() == null) {
            int partitions = streams.metadataForLocalThreads().stream()
                    .mapToInt(thread -> thread.activeTasks().size())
                    .sum();
            if (streams.state() == KafkaStreams.State.RUNNING && partitions != reportedPartitions) {
                reportedPartitions = partitions;
                notes.accept("Watching " + Text.count(partitions, "partition") + " of "
                        + cluster.settings().framesTopic() + ".");
            }
            Thread.sleep(100);
        }
        Optional.ofNullable(failure.get()).ifPresent(this::rethrow);
    }

    private void rethrow(Throwable error) {
        for (Throwable cause : KafkaErrors.causes(error).toList()) {
            if (cause instanceof OutOfMemoryError outOfMemory) {
                throw outOfMemory;
            }
        }
        throw KafkaErrors.explain(cluster.settings(), error);
    }

    /** Commits and leaves the consumer group, so that the other workers take over the areas at once. */
    @Override
    public void close() {
        streams.close(CloseOptions.timeout(CLOSE_TIMEOUT)
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    }
}
