package org.gridvigil.fleet.internal.worker;

import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.state.Stores;
import org.gridvigil.fleet.internal.Cluster;

/**
 * The topology. Kafka Streams has no hook for a commit, but it empties its caches just before one, within the
 * transaction. So each frame marks its area in a cached table, and an area is saved when its mark comes out.
 */
final class Wiring {
    static final String STATE = "state";

    /** Only closed segments are compacted, and a worker that takes over with no standby reads the rest. */
    private static final Map<String, String> CHANGELOG = Map.of("segment.bytes", Integer.toString(32 << 20));

    private Wiring() {}

    static Topology of(Cluster cluster, Function<String, Area> areas, WorkerCounts counts, Consumer<String> warnings) {
        StreamsBuilder builder = new StreamsBuilder()
                .addStateStore(new LiveAreas.Builder())
                .addStateStore(Stores.keyValueStoreBuilder(
                                Stores.inMemoryKeyValueStore(STATE), Serdes.String(), Serdes.ByteArray())
                        .withLoggingEnabled(CHANGELOG));
        // The usual extractor would stop the worker at a record that has no timestamp.
        KStream<String, FrameProcessor.Output> outputs = builder.stream(
                        cluster.frames(),
                        Consumed.with(Serdes.String(), Serdes.ByteArray())
                                .withTimestampExtractor(new WallclockTimestampExtractor()))
                .processValues(() -> new FrameProcessor(areas, counts, warnings), STATE, LiveAreas.NAME);
        Produced<String, byte[]> bytes = Produced.with(Serdes.String(), Serdes.ByteArray());
        only(outputs, FrameProcessor.Kind.EVENT).to(cluster.events(), bytes);
        // The key of a malformed record may itself fill a message.
        only(outputs, FrameProcessor.Kind.DEAD_LETTER)
                .selectKey((key, letter) -> "")
                .to(cluster.deadLetters(), bytes);
        only(outputs, FrameProcessor.Kind.CHANGE)
                .toTable(Materialized.<String, byte[]>as(Stores.inMemoryKeyValueStore("changed"))
                        .withKeySerde(Serdes.String())
                        .withValueSerde(Serdes.ByteArray())
                        .withCachingEnabled()
                        .withLoggingDisabled())
                .toStream()
                .processValues(Saver::new, STATE, LiveAreas.NAME);
        return builder.build();
    }

    private static KStream<String, byte[]> only(
            KStream<String, FrameProcessor.Output> outputs, FrameProcessor.Kind kind) {
        return outputs.filter((area, output) -> output.kind() == kind).mapValues(FrameProcessor.Output::bytes);
    }

    private static final class Saver implements FixedKeyProcessor<String, byte[], Void> {
        private Map<String, AreaWatch> areas = Map.of();

        @Override
        public void init(FixedKeyProcessorContext<String, Void> context) {
            areas = context.<LiveAreas>getStateStore(LiveAreas.NAME).areas();
        }

        @Override
        public void process(FixedKeyRecord<String, byte[]> mark) {
            Optional.ofNullable(areas.get(mark.key())).ifPresent(AreaWatch::save);
        }
    }
}
