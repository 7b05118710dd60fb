package org.gridvigil.fleet.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.errors.TimeoutException;
import org.gridvigil.BadInputException;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.fleet.internal.format.JsonRecords;
import org.gridvigil.io.internal.table.Dialect;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FrameSenderTest {
    @TempDir
    Path folder;

    private static void send(FrameSender sender, String column) {
        sender.send(
                new FrameColumns(List.of(column), List.of(), OptionalDouble.empty(), false),
                "",
                false,
                FrameSender.values(new double[] {1}));
    }

    private static String cells(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).collect(Collectors.joining(","));
    }

    /** The stream's name must stay the same too, or a recording that is sent again would count twice. */
    @Test
    void aRecordingGivesTheRecordsThatTheFirstReleaseSent() throws IOException {
        List<String> released = Sample.THREE_ATTACKS.frames();
        List<JsonNode> frames = released.stream()
                .<JsonNode>map(frame -> JsonRecords.read(frame.getBytes(UTF_8)))
                .filter(frame -> frame.has("values"))
                .toList();
        List<String> lines =
                new ArrayList<>(List.of("time," + cells(frames.get(0).get("columns"))));
        frames.forEach(frame -> lines.add(frame.get("time").asText() + "," + cells(frame.get("values"))));
        assertThat(TestSender.records(Files.write(folder.resolve("north.csv"), lines), Dialect.UNSTATED, warning -> {}))
                .isEqualTo(released);
    }

    @Test
    void wordsAreSentAsTheyAreWithOneWarningForEachColumn() throws IOException {
        List<String> warnings = new ArrayList<>();
        Path file = Files.writeString(folder.resolve("words.csv"), "time,P:1,P:2\n1,0.5,0.5\n2,,oops\n3,0.5,again\n");
        assertThat(TestSender.records(file, Dialect.UNSTATED, warnings::add).get(1))
                .contains("\"values\":[null,\"oops\"]");
        assertThat(warnings).singleElement().asString().contains("'oops' is not a number");
    }

    @Test
    void theColumnsAreSentAtFirstAtAChangeAndEveryThousandFrames() {
        List<String> records = TestSender.records(sender ->
                IntStream.range(0, 2001).forEach(frame -> send(sender, frame < 5 ? "P:1" : "P:2")));
        assertThat(IntStream.range(0, records.size())
                        .filter(frame -> records.get(frame).contains("columns")))
                .containsExactly(0, 5, 1000, 2000);
    }

    @Test
    void aRecordingStopsAtTheFirstLostFrame() {
        MockProducer<String, byte[]> producer = TestSender.producer(false);
        try (FrameSender sender = new FrameSender(TestSender.SETTINGS, producer, "north", "", false)) {
            send(sender, "P:1");
            producer.errorNext(new TimeoutException());
            assertThatThrownBy(() -> send(sender, "P:1"))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("did not answer in time");
            assertThat(producer.history()).hasSize(1);
        }
    }

    @Test
    void aLiveStreamCountsALostFrameAndContinues() {
        MockProducer<String, byte[]> producer = TestSender.producer(false);
        try (FrameSender sender = new FrameSender(TestSender.SETTINGS, producer, "north", "live", true)) {
            send(sender, "P:1");
            producer.errorNext(new TimeoutException());
            send(sender, "P:1");
            assertThat(sender.flush()).isEqualTo(2);
            assertThat(sender.lost()).isOne();
            assertThat(producer.history())
                    .hasSize(2)
                    .allMatch(record ->
                            record.topic().equals("test-frames") && record.key().equals("north"));
        }
    }
}
