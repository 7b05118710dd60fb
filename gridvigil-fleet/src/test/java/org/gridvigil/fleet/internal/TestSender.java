package org.gridvigil.fleet.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.gridvigil.io.internal.table.Dialect;
import org.gridvigil.io.internal.table.Table;

/** Runs the product's sender on Kafka's mock producer. */
public final class TestSender {
    /** No test that uses these settings opens a connection. */
    public static final FleetSettings SETTINGS = new FleetSettings("test", "127.0.0.1:0", Optional.empty());

    private TestSender() {}

    static MockProducer<String, byte[]> producer(boolean acknowledgesAtOnce) {
        return new MockProducer<>(acknowledgesAtOnce, null, new StringSerializer(), new ByteArraySerializer());
    }

    /** Returns the records that a sender publishes. */
    public static List<String> records(Consumer<FrameSender> sending) {
        MockProducer<String, byte[]> producer = producer(true);
        try (FrameSender sender = new FrameSender(SETTINGS, producer, "north", "", false)) {
            sending.accept(sender);
        }
        return producer.history().stream()
                .map(record -> new String(record.value(), UTF_8))
                .toList();
    }

    /** Returns the records of a recording. The last one is its end marker. */
    public static List<String> records(Path recording, Dialect dialect, Consumer<String> warnings) {
        return records(sender -> {
            try (Table table = Table.open(recording, dialect, List.of(), warnings)) {
                RecordingFrames frames = new RecordingFrames(table, sender, warnings);
                for (boolean more = true; more; ) {
                    more = frames.sendNext();
                }
                sender.end();
            }
        });
    }
}
