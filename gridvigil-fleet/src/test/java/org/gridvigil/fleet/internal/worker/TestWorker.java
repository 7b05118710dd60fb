package org.gridvigil.fleet.internal.worker;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.TopologyTestDriver;
import org.gridvigil.BadInputException;
import org.gridvigil.fleet.internal.TestSender;
import org.gridvigil.fleet.internal.format.JsonRecords;

/**
 * A worker's topology in Kafka's test driver, which commits after every record. The names of the topics and the store
 * are written out here, because running fleets depend on them.
 */
final class TestWorker implements AutoCloseable {
    private final Path stateFolder;
    private final SortedMap<String, byte[]> changelog = new TreeMap<>();
    private final List<KeyValue<String, byte[]>> events = new ArrayList<>();
    private final List<JsonNode> deadLetters = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final WorkerCounts counts = new WorkerCounts();
    private Map<String, Area> areas;
    private TopologyTestDriver driver;

    /** Starts a worker with one area, "north", and no saved state. */
    TestWorker(Path stateFolder, Area north) {
        this(stateFolder, Map.of("north", north), Map.of());
    }

    TestWorker(Path stateFolder, Map<String, Area> areas, Map<String, byte[]> savedState) {
        this.stateFolder = stateFolder;
        this.areas = areas;
        changelog.putAll(savedState);
        start();
    }

    private void start() {
        driver = new TopologyTestDriver(
                FleetTopology.of(TestSender.SETTINGS, this::area, stateFolder, counts, warnings::add),
                TestSender.SETTINGS.forStreams(Map.of("state.dir", stateFolder.toString())));
        changelog.forEach(driver.<String, byte[]>getKeyValueStore("state")::put);
    }

    private Area area(String name) {
        return Optional.ofNullable(areas.get(name))
                .orElseThrow(() -> new BadInputException("there is no area '" + name + "'."));
    }

    /** Starts a new topology that knows only what the old one wrote to the changelog. */
    void restart() {
        close();
        start();
    }

    /** Restarts with other options for "north". */
    void restart(Area north) {
        areas = Map.of("north", north);
        restart();
    }

    /** Sends records for "north". Single quotes stand for double ones. */
    void send(String... records) {
        send("north", List.of(records));
    }

    void send(List<String> records) {
        send("north", records);
    }

    void send(String area, List<String> records) {
        records.forEach(record -> sendBytes(area, record.replace('\'', '"').getBytes(UTF_8)));
    }

    void sendBytes(String key, byte[] value) {
        driver.createInputTopic("test-frames", new StringSerializer(), new ByteArraySerializer())
                .pipeInput(key, value);
        events.addAll(read("test-events"));
        read("test-dead-letters").forEach(letter -> deadLetters.add(JsonRecords.read(letter.value)));
        read("test-state-changelog").forEach(chunk -> changelog.compute(chunk.key, (chunkKey, old) -> chunk.value));
    }

    /** Returns the records that a topic has got since it was last read, or since the last start. */
    List<String> newRecords(String topic) {
        return read(topic).stream()
                .map(record -> new String(record.value, UTF_8))
                .toList();
    }

    private List<KeyValue<String, byte[]>> read(String topic) {
        return driver.createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer())
                .readKeyValuesToList();
    }

    /** Returns the records of the event topic that have this key. */
    List<String> events(String area) {
        return events.stream()
                .filter(event -> event.key.equals(area))
                .map(event -> new String(event.value, UTF_8))
                .toList();
    }

    List<String> events() {
        return events("north");
    }

    /** Returns the events of "north" in short, such as "alarm 2". */
    List<String> eventSummaries() {
        return events().stream()
                .map(TestWorker::json)
                .map(event -> event.get("event").asText() + " " + event.get("incident"))
                .toList();
    }

    List<JsonNode> deadLetters() {
        return deadLetters;
    }

    List<String> reasons() {
        return deadLetters.stream().map(letter -> letter.get("reason").asText()).toList();
    }

    List<String> warnings() {
        return warnings;
    }

    /** Returns the counts since the first start. */
    WorkerCounts counts() {
        return counts;
    }

    /** Returns the latest value of each key in the changelog. */
    SortedMap<String, byte[]> state() {
        return new TreeMap<>(changelog);
    }

    /** Returns the entries whose keys have a prefix, without it, and as text so that they can be compared. */
    static Map<String, String> under(String prefix, Map<String, byte[]> state) {
        Map<String, String> found = new TreeMap<>();
        state.forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                found.put(key.substring(prefix.length()), new String(value, ISO_8859_1));
            }
        });
        return found;
    }

    static JsonNode json(String text) {
        return JsonRecords.parse(text.getBytes(UTF_8));
    }

    @Override
    public void close() {
        driver.close();
    }
}
