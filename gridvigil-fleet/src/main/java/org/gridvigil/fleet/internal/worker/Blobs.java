package org.gridvigil.fleet.internal.worker;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.apache.kafka.streams.state.KeyValueStore;

/** An area's state in a changelogged store, as named runs of bytes. Each is cut into chunks, which fit a message. */
final class Blobs {
    private static final int CHUNK = 1 << 15;

    private final KeyValueStore<String, byte[]> store;
    private final String area;
    private final LongAdder written;

    Blobs(KeyValueStore<String, byte[]> store, String area, LongAdder written) {
        this.store = store;
        this.area = area;
        this.written = written;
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
        for (; (long) chunk * CHUNK < bytes.length; chunk++) {
            int end = Math.min(bytes.length, (chunk + 1) * CHUNK);
            byte[] stored = store.get(key(name, chunk));
            if (stored == null || !Arrays.equals(bytes, chunk * CHUNK, end, stored, 0, stored.length)) {
                store.put(key(name, chunk), Arrays.copyOfRange(bytes, chunk * CHUNK, end));
                written.add(end - (long) chunk * CHUNK);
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
