package org.gridvigil.fleet.internal.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import org.apache.kafka.streams.TopologyTestDriver;
import org.gridvigil.fleet.internal.TestSender;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChunkedStoreTest {
    private static final int CHUNK = 32_768;

    private final LongAdder written = new LongAdder();
    private TopologyTestDriver driver;
    private ChunkedStore store;

    @BeforeEach
    void start(@TempDir Path folder) {
        driver = new TopologyTestDriver(
                FleetTopology.of(
                        TestSender.SETTINGS, name -> TestArea.ieee14(1), folder, new WorkerCounts(), warning -> {}),
                TestSender.SETTINGS.forStreams(Map.of("state.dir", folder.toString())));
        store = new ChunkedStore(driver.getKeyValueStore("state"), "north", written);
    }

    @AfterEach
    void stop() {
        driver.close();
    }

    private static byte[] random(int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(length).nextBytes(bytes);
        return bytes;
    }

    @Test
    void eachValueReplacesALongerOrShorterOne() {
        for (int length : new int[] {3 * CHUNK + 1, CHUNK, CHUNK + 1, 1, 2 * CHUNK, 0}) {
            store.put("monitor", random(length));
            assertThat(store.get("monitor")).isEqualTo(random(length));
            assertThat(store.contains("monitor")).isEqualTo(length > 0);
        }
    }

    @Test
    void onlyChangedChunksAreWritten() {
        byte[] bytes = random(5 * CHUNK);
        store.put("monitor", bytes);
        bytes[2 * CHUNK] ^= 1;
        store.put("monitor", bytes);
        assertThat(written.sum()).isEqualTo(6 * CHUNK);
    }

    @Test
    void aCopyReplacesALongerValue() {
        store.put("source", random(11 * CHUNK));
        store.put("target", random(13 * CHUNK));
        store.copy("source", "target");
        assertThat(store.get("target")).isEqualTo(random(11 * CHUNK));
    }
}
