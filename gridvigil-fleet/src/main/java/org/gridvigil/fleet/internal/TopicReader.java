package org.gridvigil.fleet.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.gridvigil.BadInputException;
import org.gridvigil.fleet.internal.format.JsonRecords;
import org.gridvigil.fleet.internal.format.RecordAssembler;
import org.jspecify.annotations.Nullable;

/** Reads the committed records from the start of a topic, and joins split ones. Not thread-safe. */
public final class TopicReader implements AutoCloseable {
    private static final Duration POLL_TIMEOUT = Duration.ofMillis(200);
    /** One minute. The reader stops waiting for workers that commit nothing for this long. */
    private static final long MAX_STALL_NANOS = 60_000_000_000L;

    private final Cluster cluster;
    private final String topic;
    private final Consumer<String> warnings;
    private final KafkaConsumer<String, byte[]> consumer;
    private final RecordAssembler assembler = new RecordAssembler();
    private long lastRecordNanos = System.nanoTime();
    private long lastProgressNanos = System.nanoTime();
    private long lag = -1;
    private @Nullable Map<TopicPartition, Long> frameEndOffsets;

    public TopicReader(Cluster cluster, String topic, Consumer<String> warnings) {
        this.cluster = cluster;
        this.topic = topic;
        this.warnings = warnings;
        Set<TopicPartition> partitions = cluster.endOffsets(topic).keySet();
        consumer = cluster.createConsumer();
        consumer.assign(partitions);
    }

    /** Returns the new records without their version field. If there are none, it waits briefly for some. */
    public List<ObjectNode> poll() {
        List<ObjectNode> whole = new ArrayList<>();
        poll(POLL_TIMEOUT, (offset, json) -> whole.add(json));
        return whole;
    }

    /** Returns the records that have already arrived from a topic of one partition, by their offsets. */
    public NavigableMap<Long, ObjectNode> pollArrived() {
        NavigableMap<Long, ObjectNode> whole = new TreeMap<>();
        poll(Duration.ZERO, whole::put);
        return whole;
    }

    /** Returns a name for the topic under which its offsets never repeat. */
    public String topicId() {
        return cluster.topicId(topic);
    }

    private void poll(Duration timeout, BiConsumer<Long, ObjectNode> whole) {
        for (ConsumerRecord<String, byte[]> record :
                KafkaErrors.call(cluster.settings(), () -> consumer.poll(timeout))) {
            lastRecordNanos = System.nanoTime();
            try {
                assembler
                        .add(JsonRecords.read(Objects.requireNonNullElse(record.value(), new byte[0])))
                        .ifPresent(json -> whole.accept(record.offset(), json));
            } catch (BadInputException e) {
                warnings.accept(topic + ", partition " + record.partition() + ", offset " + record.offset()
                        + " is left out: " + e.getMessage());
            }
        }
    }

    /**
     * Returns whether no record has arrived for this long, and no more are expected: no transaction is open on the
     * topic, and running workers have processed the frames that existed at the first call of this method.
     */
    public boolean isIdleFor(Duration idle) {
        frameEndOffsets =
                frameEndOffsets == null ? cluster.endOffsets(cluster.settings().framesTopic()) : frameEndOffsets;
        return System.nanoTime() - lastRecordNanos >= idle.toNanos()
                && !areWorkersBehind(frameEndOffsets)
                && cluster.endOffsets(topic).entrySet().stream()
                        .allMatch(end -> KafkaErrors.call(cluster.settings(), () -> consumer.position(end.getKey()))
                                >= end.getValue());
    }

    private boolean areWorkersBehind(Map<TopicPartition, Long> endOffsets) {
        OptionalInt members = cluster.fetchMemberCount();
        long currentLag = members.isPresent() ? cluster.consumerLag(endOffsets) : 0;
        if (currentLag != lag) {
            lag = currentLag;
            lastProgressNanos = System.nanoTime();
        }
        return currentLag > 0 && members.orElse(0) > 0 && System.nanoTime() - lastProgressNanos < MAX_STALL_NANOS;
    }

    /** Returns the workers' consumer lag, in records, at the last call of {@link #isIdleFor}. */
    public long consumerLag() {
        return Math.max(0, lag);
    }

    @Override
    public void close() {
        consumer.close();
    }
}
