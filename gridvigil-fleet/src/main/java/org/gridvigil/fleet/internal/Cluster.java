package org.gridvigil.fleet.internal;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Properties;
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
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.gridvigil.BadInputException;

/**
 * The admin client of a fleet: it creates the topics, reads offsets, and checks the brokers' health. Kafka's errors are
 * thrown as {@link BadInputException}. Thread-safe.
 */
public final class Cluster implements AutoCloseable {
    private static final int HEALTH_CHECK_SECONDS = 2;
    /** With the delay below, the brokers have ten seconds to learn of a new topic. */
    private static final int MAX_METADATA_ATTEMPTS = 100;

    private static final long METADATA_RETRY_NANOS = 100_000_000;

    /** Only an area's latest status matters, and a console reads the topic from its start, so an hour is kept. */
    private static final Map<String, String> STATUS_RETENTION =
            Map.of("retention.ms", "3600000", "segment.ms", "3600000");

    private final FleetSettings settings;
    private final Admin admin;
    private final boolean isNew;
    private final ScheduledExecutorService healthChecker = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "gridvigil-kafka-probe");
        thread.setDaemon(true);
        return thread;
    });
    private final SuspendedAreaCheck suspendedAreaCheck = new SuspendedAreaCheck(this::createConsumer);
    private volatile boolean checksAreas;
    private volatile Optional<String> brokerProblem = Optional.empty();
    private volatile Optional<String> areaProblem = Optional.empty();
    private volatile OptionalInt workerThreads = OptionalInt.empty();
    private boolean areaCheckFailed;

    /** Connects, and creates the topics that are missing. */
    public Cluster(FleetSettings settings, int partitions) {
        this.settings = settings;
        admin = call(() -> Admin.create(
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

    public String events() {
        return settings.eventsTopic();
    }

    public String deadLetters() {
        return settings.deadLettersTopic();
    }

    /** Returns whether the fleet had no topics until now. */
    public boolean isNew() {
        return isNew;
    }

    public boolean hasDeadLetters() {
        return endOffsets(deadLetters()).values().stream().anyMatch(end -> end > 0);
    }

    private boolean createTopics(int partitions) {
        Set<String> present = call(() -> admin.listTopics().names().get());
        List<NewTopic> missing = Stream.of(
                        topic(settings.framesTopic(), partitions, Map.of()),
                        topic(events(), 1, Map.of("retention.ms", "-1")),
                        topic(settings.noticesTopic(), 1, Map.of()),
                        topic(settings.statusesTopic(), 1, STATUS_RETENTION),
                        topic(deadLetters(), 1, Map.of()))
                .filter(topic -> !present.contains(topic.name()))
                .toList();
        for (NewTopic topic : missing) {
            try {
                call(() -> admin.createTopics(List.of(topic)).all().get());
            } catch (BadInputException e) {
                if (KafkaErrors.causes(e).noneMatch(TopicExistsException.class::isInstance)) {
                    throw e;
                }
            }
        }
        return !present.contains(settings.framesTopic());
    }

    private NewTopic topic(String name, int partitions, Map<String, String> overrides) {
        Map<String, String> configs = new HashMap<>(settings.withPrefix("topic."));
        configs.putAll(overrides);
        return new NewTopic(name, Optional.of(partitions), settings.replicationFactor()).configs(configs);
    }

    /** Returns the end offset of each partition of a topic, including the records of open transactions. */
    Map<TopicPartition, Long> endOffsets(String topic) {
        for (int attempt = 1; true; attempt++) {
            try {
                return call(() -> fetchEndOffsets(topic));
            } catch (BadInputException e) {
                // A broker learns of a new topic only a moment after it is created.
                if (attempt == MAX_METADATA_ATTEMPTS
                        || KafkaErrors.causes(e).noneMatch(UnknownTopicOrPartitionException.class::isInstance)) {
                    throw e;
                }
                LockSupport.parkNanos(METADATA_RETRY_NANOS);
            }
        }
    }

    /** Returns Kafka's id of a topic. One that is deleted and created again has another, and offsets from 0. */
    String topicId(String topic) {
        return call(() -> admin.describeTopics(List.of(topic)).allTopicNames().get()).values().stream()
                .map(description -> description.topicId().toString())
                .findFirst()
                .orElseThrow();
    }

    private Map<TopicPartition, Long> fetchEndOffsets(String topic) throws ExecutionException, InterruptedException {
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

    /** Returns how many records before these offsets the workers have not yet committed. */
    long consumerLag(Map<TopicPartition, Long> endOffsets) {
        Map<TopicPartition, OffsetAndMetadata> committed = call(() -> admin.listConsumerGroupOffsets(settings.name())
                .partitionsToOffsetAndMetadata()
                .get());
        return endOffsets.entrySet().stream()
                .mapToLong(end -> Math.max(
                        0,
                        end.getValue()
                                - Optional.ofNullable(committed.get(end.getKey()))
                                        .map(OffsetAndMetadata::offset)
                                        .orElse(0L)))
                .sum();
    }

    /** Returns how many threads the running workers have, or nothing if the brokers do not tell this client. */
    OptionalInt fetchMemberCount() {
        try {
            return OptionalInt.of(
                    call(() -> admin.describeConsumerGroups(List.of(settings.name()))
                                    .all()
                                    .get())
                            .values()
                            .stream()
                            .mapToInt(group -> group.members().size())
                            .sum());
        } catch (BadInputException e) {
            return KafkaErrors.causes(e).anyMatch(GroupIdNotFoundException.class::isInstance)
                    ? OptionalInt.of(0)
                    : OptionalInt.empty();
        }
    }

    /**
     * Starts a periodic health check, because Kafka's clients wait for an absent broker without any message. Each
     * change of health is a warning.
     */
    @SuppressWarnings("FutureReturnValueIgnored")
    public void startHealthChecks(Consumer<String> warnings) {
        healthChecker.scheduleWithFixedDelay(() -> checkHealth(warnings), 0, HEALTH_CHECK_SECONDS, TimeUnit.SECONDS);
    }

    private void checkHealth(Consumer<String> warnings) {
        Optional<String> before = brokerProblem;
        try {
            call(() -> admin.describeCluster().nodes().get());
            brokerProblem = Optional.empty();
            workerThreads = fetchMemberCount();
        } catch (BadInputException e) {
            brokerProblem = Optional.of("Kafka does not answer");
        }
        if (!brokerProblem.equals(before) && !healthChecker.isShutdown()) {
            warnings.accept(brokerProblem
                    .map(text -> text + " at " + settings.bootstrap() + ". Waiting for it.")
                    .orElse("Kafka answers again."));
        }
        if (checksAreas && brokerProblem.isEmpty()) {
            checkAreas(warnings);
        }
    }

    private void checkAreas(Consumer<String> warnings) {
        try {
            areaProblem = call(() -> suspendedAreaCheck.run(endOffsets(deadLetters()), System.currentTimeMillis()));
            areaCheckFailed = false;
        } catch (BadInputException e) {
            if (!areaCheckFailed && !healthChecker.isShutdown()) {
                warnings.accept(deadLetters() + " cannot be read, so suspended areas are not shown. " + e.getMessage());
            }
            areaCheckFailed = true;
        }
    }

    /** Creates a consumer without a group. It commits no offsets, so any number of them can read at once. */
    KafkaConsumer<String, byte[]> createConsumer() {
        Properties properties = settings.forClient("consumer", Map.of());
        properties.remove("group.id");
        return call(() -> new KafkaConsumer<>(properties, new StringDeserializer(), new ByteArrayDeserializer()));
    }

    /** Returns what was wrong with the brokers at the last health check, if anything. */
    public Optional<String> brokerProblem() {
        return brokerProblem;
    }

    /**
     * Returns what was wrong with the fleet at the last health check: its brokers, or suspended areas. The check of the
     * areas reads the dead letters, which workers and senders need not do, so it begins at the first call of this method.
     */
    public Optional<String> problem() {
        checksAreas = true;
        return brokerProblem.or(() -> areaProblem);
    }

    /** Returns how many threads the workers had at the last health check, if that is known. */
    public OptionalInt workerThreads() {
        return workerThreads;
    }

    private <T> T call(KafkaErrors.Call<T> call) {
        return KafkaErrors.call(settings, call);
    }

    @Override
    public void close() {
        healthChecker.shutdownNow();
        admin.close(Duration.ZERO);
    }
}
