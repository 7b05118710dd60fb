package org.gridvigil.fleet.internal;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.gridvigil.BadInputException;
import org.gridvigil.wording.internal.Setting;

/** A fleet's topics, and what its brokers say of them. Kafka's faults come out as bad input. Thread-safe. */
public final class Cluster implements AutoCloseable {
    private static final int PROBE_SECONDS = 2;
    private static final int MAX_LOOKS = 100;

    private final FleetSettings settings;
    private final Admin admin;
    private final boolean isNew;
    private final ScheduledExecutorService prober = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "gridvigil-kafka-probe");
        thread.setDaemon(true);
        return thread;
    });
    private volatile Optional<String> trouble = Optional.empty();
    private volatile OptionalInt members = OptionalInt.empty();

    /** Connects, and makes the topics that are missing. */
    public Cluster(FleetSettings settings, int partitions) {
        this.settings = settings;
        admin = attempt(() -> Admin.create(
                settings.forClient("admin", Map.of("default.api.timeout.ms", "15000", "request.timeout.ms", "10000"))));
        try {
            isNew = createTopics(partitions);
        } catch (BadInputException e) {
            close();
            throw e;
        }
    }

    public FleetSettings settings() {
        return settings;
    }

    public String frames() {
        return settings.name() + "-frames";
    }

    public String events() {
        return settings.name() + "-events";
    }

    public String deadLetters() {
        return settings.name() + "-dead-letters";
    }

    /** Returns whether the fleet had no topics until now. */
    public boolean isNew() {
        return isNew;
    }

    public boolean hasDeadLetters() {
        return ends(deadLetters()).values().stream().anyMatch(end -> end > 0);
    }

    private boolean createTopics(int partitions) {
        Set<String> present = attempt(() -> admin.listTopics().names().get());
        List<NewTopic> missing = Stream.of(
                        topic(frames(), partitions, Map.of()),
                        topic(events(), 1, Map.of("retention.ms", "-1")),
                        topic(deadLetters(), 1, Map.of()))
                .filter(topic -> !present.contains(topic.name()))
                .toList();
        for (NewTopic topic : missing) {
            try {
                attempt(() -> admin.createTopics(List.of(topic)).all().get());
            } catch (BadInputException e) {
                if (causes(e).noneMatch(TopicExistsException.class::isInstance)) {
                    throw e;
                }
            }
        }
        return !present.contains(frames());
    }

    private NewTopic topic(String name, int partitions, Map<String, String> own) {
        Map<String, String> configs = new HashMap<>(settings.under("topic."));
        configs.putAll(own);
        return new NewTopic(name, Optional.of(partitions), settings.replication()).configs(configs);
    }

    /** Returns where each partition of a topic ends, open transactions included. */
    Map<TopicPartition, Long> ends(String topic) {
        for (int look = 1; true; look++) {
            try {
                return attempt(() -> lookAtEnds(topic));
            } catch (BadInputException e) {
                // Brokers learn of a new topic a moment after it is made.
                if (look == MAX_LOOKS || causes(e).noneMatch(UnknownTopicOrPartitionException.class::isInstance)) {
                    throw e;
                }
                LockSupport.parkNanos(100_000_000);
            }
        }
    }

    private Map<TopicPartition, Long> lookAtEnds(String topic) throws ExecutionException, InterruptedException {
        Map<TopicPartition, OffsetSpec> wanted =
                admin.describeTopics(List.of(topic)).allTopicNames().get().values().stream()
                        .flatMap(description -> description.partitions().stream())
                        .collect(Collectors.toMap(
                                partition -> new TopicPartition(topic, partition.partition()),
                                partition -> OffsetSpec.latest()));
        return admin.listOffsets(wanted).all().get().entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, end -> end.getValue().offset()));
    }

    /** Returns how many of the records before these ends the workers have yet to commit. */
    long unwatched(Map<TopicPartition, Long> ends) {
        Map<TopicPartition, OffsetAndMetadata> done = attempt(() -> admin.listConsumerGroupOffsets(settings.name())
                .partitionsToOffsetAndMetadata()
                .get());
        return ends.entrySet().stream()
                .mapToLong(end -> Math.max(
                        0,
                        end.getValue()
                                - Optional.ofNullable(done.get(end.getKey()))
                                        .map(OffsetAndMetadata::offset)
                                        .orElse(0L)))
                .sum();
    }

    /** Returns how many threads the running workers have, or nothing if this client may not know. */
    OptionalInt askMembers() {
        try {
            return OptionalInt.of(
                    attempt(() -> admin.describeConsumerGroups(List.of(settings.name()))
                                    .all()
                                    .get())
                            .values()
                            .stream()
                            .mapToInt(group -> group.members().size())
                            .sum());
        } catch (BadInputException e) {
            return causes(e).anyMatch(GroupIdNotFoundException.class::isInstance)
                    ? OptionalInt.of(0)
                    : OptionalInt.empty();
        }
    }

    /** Keeps asking the brokers, since Kafka's clients wait for them in silence. Each change is a warning. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public void startProbing(Consumer<String> warnings) {
        prober.scheduleWithFixedDelay(
                () -> {
                    Optional<String> before = trouble;
                    try {
                        attempt(() -> admin.describeCluster().nodes().get());
                        trouble = Optional.empty();
                        members = askMembers();
                    } catch (BadInputException e) {
                        trouble = Optional.of("Kafka does not answer");
                    }
                    if (!trouble.equals(before) && !prober.isShutdown()) {
                        warnings.accept(trouble.map(text -> text + " at " + settings.bootstrap() + ". Waiting for it.")
                                .orElse("Kafka answers again."));
                    }
                },
                0,
                PROBE_SECONDS,
                TimeUnit.SECONDS);
    }

    /** Returns what was wrong at the last probe. */
    public Optional<String> trouble() {
        return trouble;
    }

    /** Returns how many threads the workers had at the last probe, if that is known. */
    public OptionalInt members() {
        return members;
    }

    /** A call to Kafka. */
    @FunctionalInterface
    public interface Call<T> {
        T run() throws ExecutionException, InterruptedException;
    }

    public <T> T attempt(Call<T> call) {
        try {
            return call.run();
        } catch (ExecutionException | KafkaException e) {
            throw explain(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw explain(e);
        }
    }

    public BadInputException explain(Throwable fault) {
        if (causes(fault).anyMatch(TimeoutException.class::isInstance)) {
            return new BadInputException(
                    "Kafka at " + settings.bootstrap() + " did not answer in time. Check " + Setting.BOOTSTRAP
                            + ", that the brokers run, and whether they need TLS or SASL settings from "
                            + Setting.KAFKA_PROPERTIES + ".",
                    fault);
        }
        String words = causes(fault)
                .filter(cause -> !(cause instanceof ExecutionException))
                .map(cause -> Objects.requireNonNullElse(cause.getMessage(), cause.toString())
                        .replaceFirst("\\.\\s*$", ""))
                .distinct()
                .collect(Collectors.joining(": "));
        return new BadInputException(
                "Kafka at " + settings.bootstrap() + ": " + words + ". Check " + Setting.BOOTSTRAP
                        + " and the settings from " + Setting.KAFKA_PROPERTIES + ".",
                fault);
    }

    public static Stream<Throwable> causes(Throwable fault) {
        return Stream.iterate(fault, Objects::nonNull, Throwable::getCause);
    }

    @Override
    public void close() {
        prober.shutdownNow();
        admin.close(Duration.ZERO);
    }
}
