package org.gridvigil.fleet.internal.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Stores an area's named byte arrays in a Kafka state store. Each array is cut into chunks, so that every changelog
 * record fits into one Kafka message. The key of a chunk is {@code area/name/number}, with numbers from 0.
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

    /** Returns whether any chunk has this name. */
    boolean contains(String name) {
        return !chunks(name).isEmpty();
    }

    /** Returns the bytes up to the first missing chunk. */
    byte[] get(String name) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Stream.iterate(0, chunk -> chunk + 1)
                .map(chunk -> store.get(key(name, chunk)))
                .takeWhile(Objects::nonNull)
                .forEach(bytes::writeBytes);
        return bytes.toByteArray();
    }

    /** Writes the chunks that have changed. */
    void put(String name, byte[] bytes) {
        int chunk = 0;
        for (; (long) chunk * CHUNK_BYTES < bytes.length; chunk++) {
            int start = chunk * CHUNK_BYTES;
            int end = Math.min(bytes.length, start + CHUNK_BYTES);
            byte[] stored = store.get(key(name, chunk));
            if (stored == null || !Arrays.equals(bytes, start, end, stored, 0, stored.length)) {
                write(key(name, chunk), Arrays.copyOfRange(bytes, start, end));
            }
        }
        for (; store.get(key(name, chunk)) != null; chunk++) {
            store.delete(key(name, chunk));
        }
    }

    /** Replaces the chunks of {@code target} with those of {@code source}, including any after a missing one. */
    void copy(String source, String target) {
        delete(target);
        int prefixLength = prefix(source).length();
        chunks(source).forEach(chunk -> write(prefix(target) + chunk.key.substring(prefixLength), chunk.value));
    }

    void delete(String name) {
        chunks(name).forEach(chunk -> store.delete(chunk.key));
    }

    /** Returns eight hexadecimal digits that depend on the keys and the bytes of all chunks with these names. */
    String hash(List<String> names) {
        CRC32 crc = new CRC32();
        for (String name : names) {
            for (KeyValue<String, byte[]> chunk : chunks(name)) {
                crc.update(chunk.key.getBytes(UTF_8));
                crc.update(chunk.value);
            }
        }
        return HexFormat.of().toHexDigits((int) crc.getValue());
    }

    /** Returns how the keys of this name's chunks begin. */
    String prefix(String name) {
        return area + "/" + name + "/";
    }

    private String key(String name, int chunk) {
        return prefix(name) + chunk;
    }

    private List<KeyValue<String, byte[]>> chunks(String name) {
        List<KeyValue<String, byte[]>> chunks = new ArrayList<>();
        try (KeyValueIterator<String, byte[]> found = store.prefixScan(prefix(name), new StringSerializer())) {
            found.forEachRemaining(chunks::add);
        }
        return chunks;
    }

    private void write(String key, byte[] chunk) {
        store.put(key, chunk);
        bytesWritten.add(chunk.length);
    }
}
