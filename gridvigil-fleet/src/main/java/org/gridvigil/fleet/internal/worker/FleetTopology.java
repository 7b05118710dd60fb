package org.gridvigil.fleet.internal.worker;

import java.nio.file.Path;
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
import org.gridvigil.fleet.internal.FleetSettings;

/**
 * The Kafka Streams topology of a worker.
 *
 * <p>Saving an area after every frame would be slow, so it is saved once for each commit. Kafka Streams has no callback
 * for a commit, but it flushes its caches just before one, inside the transaction. So each frame writes its area's name
 * to a cached table, and the area is saved when the cache passes that name on.
 */
final class FleetTopology {
    static final String STATE_STORE = "state";

    /**
     * Segments of 32 MiB. Kafka compacts only closed segments, and a worker that takes over with no standby replica
     * must read all of the open one.
     */
    private static final Map<String, String> CHANGELOG_CONFIG = Map.of("segment.bytes", Integer.toString(32 << 20));

    private FleetTopology() {}

    static Topology of(
            FleetSettings settings,
            Function<String, Area> areas,
            Path stateFolder,
            WorkerCounts counts,
            Consumer<String> warnings) {
        StreamsBuilder builder = new StreamsBuilder()
                .addStateStore(new LoadedAreasStore.Builder())
                .addStateStore(Stores.keyValueStoreBuilder(
                                Stores.inMemoryKeyValueStore(STATE_STORE), Serdes.String(), Serdes.ByteArray())
                        .withLoggingEnabled(CHANGELOG_CONFIG));
        // The default timestamp extractor would stop the worker at a record that has no timestamp.
        KStream<String, FrameProcessor.Output> outputs = builder.stream(
                        settings.framesTopic(),
                        Consumed.with(Serdes.String(), Serdes.ByteArray())
                                .withTimestampExtractor(new WallclockTimestampExtractor()))
                .processValues(
                        () -> new FrameProcessor(areas, stateFolder, counts, warnings),
                        STATE_STORE,
                        LoadedAreasStore.NAME);
        Produced<String, byte[]> bytes = Produced.with(Serdes.String(), Serdes.ByteArray());
        outputsOfKind(outputs, FrameProcessor.Kind.EVENT).to(settings.eventsTopic(), bytes);
        outputsOfKind(outputs, FrameProcessor.Kind.NOTICE).to(settings.noticesTopic(), bytes);
        outputsOfKind(outputs, FrameProcessor.Kind.STATUS).to(settings.statusesTopic(), bytes);
        // Dead letters get an empty key, because the key of a malformed record may be as large as a whole message.
        outputsOfKind(outputs, FrameProcessor.Kind.DEAD_LETTER)
                .selectKey((key, letter) -> "")
                .to(settings.deadLettersTopic(), bytes);
        outputsOfKind(outputs, FrameProcessor.Kind.STATE_CHANGED)
                .toTable(Materialized.<String, byte[]>as(Stores.inMemoryKeyValueStore("changed"))
                        .withKeySerde(Serdes.String())
                        .withValueSerde(Serdes.ByteArray())
                        .withCachingEnabled()
                        .withLoggingDisabled())
                .toStream()
                .processValues(StateSaver::new, STATE_STORE, LoadedAreasStore.NAME);
        return builder.build();
    }

    private static KStream<String, byte[]> outputsOfKind(
            KStream<String, FrameProcessor.Output> outputs, FrameProcessor.Kind kind) {
        return outputs.filter((area, output) -> output.kind() == kind).mapValues(FrameProcessor.Output::bytes);
    }

    private static final class StateSaver implements FixedKeyProcessor<String, byte[], Void> {
        private Map<String, AreaState> areas = Map.of();

        @Override
        public void init(FixedKeyProcessorContext<String, Void> context) {
            areas = context.<LoadedAreasStore>getStateStore(LoadedAreasStore.NAME)
                    .areas();
        }

        @Override
        public void process(FixedKeyRecord<String, byte[]> changed) {
            Optional.ofNullable(areas.get(changed.key())).ifPresent(AreaState::save);
        }
    }
}
