package org.gridvigil.fleet.internal.worker;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Stores an area's named byte arrays in a Kafka state store. Each array is cut into chunks, so that every changelog
 * record fits into one Kafka message.
 */
final class ChunkedStore {
    /** Small chunks keep the changelog short, because a chunk that has not changed is not written again. */
    private static final int CHUNK_BYTES = 1 << 15;

    private final KeyValueStore<String, byte[]> store;
    private final String area;
    private final LongAdder bytesWritten;

    ChunkedStore(KeyValueStore<String, byte[]> store, String area, LongAdder bytesWritten) {
        this.store = store;
        this.area = area;
        this.bytesWritten = bytesWritten;
    }

    Optional<byte[]> get(String name) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Stream.iterate(0, chunk -> chunk + 1)
                .map(chunk -> store.get(key(name, chunk)))
                .takeWhile(Objects::nonNull)
                .forEach(bytes::writeBytes);
        return Optional.of(bytes.toByteArray()).filter(whole -> whole.length > 0);
    }

    /** Writes the chunks that have changed. */
    void put(String name, byte[] bytes) {
        int chunk = 0;
        for (; (long) chunk * CHUNK_BYTES < bytes.length; chunk++) {
            int end = Math.min(bytes.length, (chunk + 1) * CHUNK_BYTES);
            byte[] stored = store.get(key(name, chunk));
            if (stored == null || !Arrays.equals(bytes, chunk * CHUNK_BYTES, end, stored, 0, stored.length)) {
                store.put(key(name, chunk), Arrays.copyOfRange(bytes, chunk * CHUNK_BYTES, end));
                bytesWritten.add(end - (long) chunk * CHUNK_BYTES);
            }
        }
        for (; store.get(key(name, chunk)) != null; chunk++) {
            store.delete(key(name, chunk));
        }
    }

    private String key(String name, int chunk) {
        return area + "/" + name + "/" + chunk;
    }
}
