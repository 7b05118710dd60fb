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
import org.apache.kafka.clients.producer.Producer;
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
    /** The columns are repeated this often, for a worker that missed the first frame or could not use it. */
    private static final int FRAMES_BETWEEN_COLUMNS = 1000;

    private final FleetSettings settings;
    private final String area;
    private final boolean live;
    private final Producer<String, byte[]> producer;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
    private final AtomicLong lost = new AtomicLong();
    private String stream;
    private @Nullable FrameColumns lastColumns;
    private long sequence;

    /**
     * Starts a stream.
     *
     * @param stream its name. If it is empty, the name is a hash of the first frame, so that the workers recognise a
     *     recording that is sent twice
     * @param live whether to go on after Kafka has failed to accept a frame in time. If false, no later frame is sent
     */
    public FrameSender(Cluster cluster, String area, String stream, boolean live) {
        this(cluster.settings(), createProducer(cluster.settings()), area, stream, live);
    }

    FrameSender(FleetSettings settings, Producer<String, byte[]> producer, String area, String stream, boolean live) {
        this.settings = settings;
        this.producer = producer;
        this.area = area;
        this.stream = stream;
        this.live = live;
    }

    private static Producer<String, byte[]> createProducer(FleetSettings settings) {
        Properties properties =
                settings.forClient("producer", Map.of("compression.type", "lz4", "batch.size", "262144"));
        return KafkaErrors.call(
                settings, () -> new KafkaProducer<>(properties, new StringSerializer(), new ByteArraySerializer()));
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
        boolean includeColumns = sequence++ % FRAMES_BETWEEN_COLUMNS == 0 || !columns.equals(lastColumns);
        lastColumns = columns;
        publish(new FrameRecord(
                stream,
                sequence,
                time,
                afterGap,
                Optional.of(columns).filter(all -> includeColumns),
                Optional.of(values)));
    }

    /** Sends the end marker of a recording. The monitor then tests the rows of its last, incomplete interval. */
    public void end() {
        publish(new FrameRecord(stream, sequence, "", false, Optional.empty(), Optional.empty()));
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void publish(FrameRecord frame) {
        try {
            frame.write()
                    .forEach(part -> producer.send(
                            new ProducerRecord<>(settings.framesTopic(), area, part),
                            (metadata, error) -> onAcknowledgement(error)));
        } catch (KafkaException | IllegalStateException e) {
            failure.compareAndSet(null, e);
        }
        requireNoFailure();
    }

    private void onAcknowledgement(@Nullable Exception error) {
        if (live && error instanceof RetriableException) {
            lost.incrementAndGet();
        } else if (error != null && failure.compareAndSet(null, error)) {
            // Stop at once. If later frames arrived, the lost one would count as a duplicate when it is sent again.
            producer.close(Duration.ZERO);
        }
    }

    private void requireNoFailure() {
        Exception error = failure.get();
        if (error != null) {
            throw KafkaErrors.explain(settings, error);
        }
    }

    /** Returns how many records of a live stream Kafka has not accepted. */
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
