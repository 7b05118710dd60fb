package org.gridvigil.fleet.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.gridvigil.BadInputException;
import org.gridvigil.fleet.internal.format.JsonRecords;
import org.jspecify.annotations.Nullable;

/** Reads the committed events or dead letters from the start, each one whole. Not thread-safe. */
public final class TopicReader implements AutoCloseable {
    private static final Duration NAP = Duration.ofMillis(200);
    /** Workers that commit nothing for so long are not waited for. */
    private static final long STALLED_NANOS = 60_000_000_000L;

    private final Cluster cluster;
    private final String topic;
    private final Consumer<String> warnings;
    private final KafkaConsumer<String, byte[]> consumer;
    private final Map<String, List<ObjectNode>> parts = new HashMap<>();
    private long lastRecord = System.nanoTime();
    private long lastProgress = System.nanoTime();
    private long unwatched = -1;
    private @Nullable Map<TopicPartition, Long> frameEnds;

    public TopicReader(Cluster cluster, String topic, Consumer<String> warnings) {
        this.cluster = cluster;
        this.topic = topic;
        this.warnings = warnings;
        Set<TopicPartition> partitions = cluster.ends(topic).keySet();
        Properties settings = cluster.settings().forClient("consumer", Map.of());
        // It keeps no place in Kafka, so that any number may read at once.
        settings.remove("group.id");
        consumer = cluster.attempt(
                () -> new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer()));
        consumer.assign(partitions);
    }

    /** Returns what has come, without the field of its version, after a short wait if nothing has. */
    public List<ObjectNode> poll() {
        List<ObjectNode> whole = new ArrayList<>();
        for (ConsumerRecord<String, byte[]> record : cluster.attempt(() -> consumer.poll(NAP))) {
            lastRecord = System.nanoTime();
            try {
                join(JsonRecords.read(Objects.requireNonNullElse(record.value(), new byte[0])))
                        .ifPresent(whole::add);
            } catch (BadInputException e) {
                warnings.accept(topic + ", partition " + record.partition() + ", offset " + record.offset()
                        + " is left out: " + e.getMessage());
            }
        }
        return whole;
    }

    /** An event's parts are written in one transaction and in order, but other areas' may come between them. */
    private Optional<ObjectNode> join(ObjectNode part) {
        if (!part.path("area").isTextual()) {
            throw new BadInputException("it names no area.");
        }
        String area = part.path("area").asText();
        List<ObjectNode> earlier = Objects.requireNonNullElseGet(parts.remove(area), ArrayList::new);
        earlier.add(part);
        if (JsonRecords.part(part) < JsonRecords.parts(part)) {
            parts.put(area, earlier);
            return Optional.empty();
        }
        return Optional.of(JsonRecords.join(earlier).without("version"));
    }

    /**
     * Returns whether nothing has come for so long, and nothing is still owed: no transaction is open on the topic, and
     * running workers have watched the frames that were there when this was first asked.
     */
    public boolean isIdleFor(Duration idle) {
        frameEnds = frameEnds == null ? cluster.ends(cluster.frames()) : frameEnds;
        return System.nanoTime() - lastRecord >= idle.toNanos()
                && !areWorkersBehind(frameEnds)
                && cluster.ends(topic).entrySet().stream()
                        .allMatch(end -> cluster.attempt(() -> consumer.position(end.getKey())) >= end.getValue());
    }

    private boolean areWorkersBehind(Map<TopicPartition, Long> ends) {
        OptionalInt members = cluster.askMembers();
        long left = members.isPresent() ? cluster.unwatched(ends) : 0;
        if (left != unwatched) {
            unwatched = left;
            lastProgress = System.nanoTime();
        }
        return left > 0 && members.orElse(0) > 0 && System.nanoTime() - lastProgress < STALLED_NANOS;
    }

    /** Returns how many frames no worker had watched when {@link #isIdleFor} last looked. */
    public long unwatched() {
        return Math.max(0, unwatched);
    }

    @Override
    public void close() {
        consumer.close();
    }
}
