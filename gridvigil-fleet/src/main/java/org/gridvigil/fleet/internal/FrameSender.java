package org.gridvigil.fleet.internal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.fleet.internal.format.FrameRecord;
import org.gridvigil.fleet.internal.format.JsonRecords;
import org.jspecify.annotations.Nullable;

/** Publishes one stream of an area's frames, and numbers them. Not thread-safe. */
public final class FrameSender implements AutoCloseable {
    /** A worker that missed the first frame, or could not use it, learns the columns within so many. */
    private static final int FRAMES_BETWEEN_COLUMNS = 1000;

    private final Cluster cluster;
    private final String area;
    private final boolean live;
    private final KafkaProducer<String, byte[]> producer;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
    private final AtomicLong lost = new AtomicLong();
    private String stream;
    private @Nullable FrameColumns stated;
    private long sequence;

    /**
     * Starts a stream.
     *
     * @param stream its name, or empty to name it after its first frame, so that a recording sent again is known again
     * @param live whether it goes on after a frame that Kafka did not take in time. Else no later one is sent
     */
    public FrameSender(Cluster cluster, String area, String stream, boolean live) {
        this.cluster = cluster;
        this.area = area;
        this.stream = stream;
        this.live = live;
        Properties settings =
                cluster.settings().forClient("producer", Map.of("compression.type", "lz4", "batch.size", "262144"));
        producer =
                cluster.attempt(() -> new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer()));
    }

    /** Returns readings as a frame's values. */
    public static ArrayNode values(double[] readings) {
        ArrayNode values = JsonNodeFactory.instance.arrayNode(readings.length);
        for (double reading : readings) {
            values.add(Double.isFinite(reading) ? values.numberNode(reading) : values.nullNode());
        }
        return values;
    }

    public void send(FrameColumns columns, String time, boolean afterGap, ArrayNode values) {
        if (stream.isEmpty()) {
            ObjectNode first = JsonRecords.create().put("time", time).set("values", values);
            columns.header().forEach(first.putArray("columns")::add);
            stream = JsonRecords.digest(first);
        }
        boolean states = sequence++ % FRAMES_BETWEEN_COLUMNS == 0 || !columns.equals(stated);
        stated = columns;
        publish(new FrameRecord(
                stream, sequence, time, afterGap, Optional.of(columns).filter(all -> states), Optional.of(values)));
    }

    /** Marks the end of a recording, at which the monitor judges what it still holds. */
    public void end() {
        publish(new FrameRecord(stream, sequence, "", false, Optional.empty(), Optional.empty()));
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void publish(FrameRecord frame) {
        try {
            frame.write()
                    .forEach(part -> producer.send(
                            new ProducerRecord<>(cluster.frames(), area, part), (place, fault) -> settle(fault)));
        } catch (KafkaException | IllegalStateException e) {
            failure.compareAndSet(null, e);
        }
        requireNoFailure();
    }

    private void settle(@Nullable Exception fault) {
        if (live && fault instanceof RetriableException) {
            lost.incrementAndGet();
        } else if (fault != null && failure.compareAndSet(null, fault)) {
            // Later frames would make the lost one count as a repeat when it is sent again.
            producer.close(Duration.ZERO);
        }
    }

    private void requireNoFailure() {
        Exception fault = failure.get();
        if (fault != null) {
            throw cluster.explain(fault);
        }
    }

    /** Returns how many records of a live stream Kafka has not taken. */
    public long lost() {
        return lost.get();
    }

    /** Waits until Kafka has every frame, and returns how many there were. */
    public long flush() {
        producer.flush();
        requireNoFailure();
        return sequence;
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(10));
    }
}
