package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.gridvigil.testkit.Await;
import org.gridvigil.testkit.LocalBroker;

/** A fleet with topics and areas of its own. */
record TestFleet(LocalBroker broker, String name, Path folder) {
    Object[] options() {
        return new Object[] {"--bootstrap", broker.address(), "--partitions 4 --name", name};
    }

    /** Writes an area's options, one word a line, and returns its folder. */
    Path area(String area, String words) throws IOException {
        Path place = Files.createDirectories(folder.resolve("areas").resolve(area));
        Files.writeString(place.resolve("options"), words.replace(' ', '\n'));
        return place;
    }

    /** Starts a worker, and waits until it has joined. */
    Daemon worker(Object... more) throws IOException {
        Daemon worker = new Daemon(
                folder,
                "fleet run --threads 1 --areas",
                folder.resolve("areas"),
                "--state-dir",
                Files.createTempDirectory(folder, "state"),
                more.length > 0 ? more : options());
        try {
            Await.until(
                    "its partitions",
                    () -> worker.log().contains("Watching") || worker.log().contains("error"));
            assertThat(worker.log()).contains("Watching");
        } catch (AssertionError e) {
            worker.close();
            throw new AssertionError(worker.log(), e);
        }
        return worker;
    }

    void send(String area, Object... what) {
        Run.of("fleet send --area", area, options(), what).succeeded();
    }

    /** Publishes records as another program would. */
    void produce(String key, byte[]... values) {
        produceTo("frames", key, values);
    }

    void produceTo(String topic, String key, byte[]... values) {
        try (KafkaProducer<String, byte[]> producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", broker.address()), new StringSerializer(), new ByteArraySerializer())) {
            Stream.of(values).forEach(value -> producer.send(new ProducerRecord<>(name + "-" + topic, key, value)));
        }
    }

    /** Returns each area's events, or dead letters, without their field {@code area}. */
    Map<String, List<JsonNode>> events(Object... more) {
        return Run.of("fleet events --until-idle 200ms", options(), more).succeeded().json().stream()
                .collect(Collectors.groupingBy(
                        event -> ((ObjectNode) event).remove("area").asText()));
    }

    /** Returns the incident events that {@code detect} gives, of which there must be some. */
    static List<JsonNode> detect(Object... arguments) {
        List<JsonNode> events =
                Run.of("detect --format jsonl", arguments).succeeded().json();
        assertThat(events).hasSizeGreaterThan(1);
        return events.subList(0, events.size() - 1);
    }
}
