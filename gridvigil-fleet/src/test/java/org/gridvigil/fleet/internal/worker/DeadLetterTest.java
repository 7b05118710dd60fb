package org.gridvigil.fleet.internal.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gridvigil.fleet.internal.Sample.THREE_ATTACKS;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A record that cannot be used becomes a dead letter, and stops nothing. */
class DeadLetterTest {
    private TestWorker worker;

    @BeforeEach
    void start(@TempDir Path folder) {
        worker = new TestWorker(folder, TestArea.ieee14(2));
    }

    @AfterEach
    void stop() {
        worker.close();
    }

    @Test
    void eachMalformedFrameIsKeptWithItsReasonAndTheEventsAreUnchanged() {
        Map<String, String> reasonsByRecord = new LinkedHashMap<>();
        reasonsByRecord.put("[1, 2", "not JSON");
        reasonsByRecord.put("[]", "not a JSON object");
        reasonsByRecord.put("{'sequence':1,'values':[]}", "'version' must be");
        reasonsByRecord.put("{'version':2,'sequence':1,'values':[]}", "format 2");
        reasonsByRecord.put("{'version':1,'sequence':1.5,'values':[]}", "'sequence' must be");
        reasonsByRecord.put("{'version':1,'sequence':1,'values':[1]}", "columns of this stream are not known");
        reasonsByRecord.put("{'version':1,'sequence':1,'columns':['P:1-2'],'values':[1,2]}", "as long as 'columns'");
        reasonsByRecord.put(
                "{'version':1,'sequence':1,'columns':['P:1-2'],'values':['high']}", "(P:1-2): 'high' is not");
        reasonsByRecord.put("{'version':1,'sequence':1,'columns':['P:1-99'],'values':[1]}", "'columns', item 1");
        reasonsByRecord.put("{'version':1,'sequence':1,'part':3,'parts':2,'values':[1]}", "'part' must be");
        reasonsByRecord.put("{'version':1,'sequence':1,'part':1,'parts':2,'values':[1]}", "before all parts");
        worker.send(List.copyOf(reasonsByRecord.keySet()));
        worker.send(THREE_ATTACKS.frames());

        assertThat(worker.events()).isEqualTo(THREE_ATTACKS.eventsWithCause());
        assertThat(worker.deadLetters()).zipSatisfy(reasonsByRecord.entrySet(), (letter, expected) -> {
            assertThat(letter.get("area").asText()).isEqualTo("north");
            assertThat(letter.get("reason").asText()).contains(expected.getValue());
            assertThat(letter.get("frame").asText()).isEqualTo(expected.getKey().replace('\'', '"'));
            assertThat(letter.has("suspended")).isFalse();
        });
        assertThat(worker.counts().deadLetters().sum()).isEqualTo(reasonsByRecord.size());
        assertThat(worker.counts().suspendedAreas().sum()).isZero();
    }

    @Test
    void aFrameOfAnUnknownAreaOrWithNoKeyLeavesNoState() {
        byte[] frame = THREE_ATTACKS.frames().get(0).getBytes(UTF_8);
        worker.sendBytes("south", frame);
        worker.sendBytes(null, frame);
        assertThat(worker.reasons()).containsExactly("there is no area 'south'.", "there is no area ''.");
        assertThat(worker.deadLetters())
                .extracting(letter -> letter.get("area").asText())
                .containsExactly("south", "");
        assertThat(worker.state()).isEmpty();
        assertThat(worker.warnings()).first().asString().contains("'south' became a dead letter");
    }

    @Test
    void aValueThatIsNoTextOrTooLargeCanStillBeFound() {
        worker.sendBytes("north", null);
        worker.sendBytes("north", new byte[] {-1});
        worker.sendBytes("north", new byte[1_000_000]);
        List<JsonNode> letters = worker.deadLetters();
        assertThat(letters).extracting(letter -> letter.get("offset").asInt()).containsExactly(0, 1, 2);
        assertThat(letters.get(0).get("frame").asText()).isEmpty();
        assertThat(letters.get(1).get("frameBase64").asText()).isEqualTo("/w==");
        assertThat(letters.get(2).fieldNames())
                .toIterable()
                .containsExactly("version", "area", "reason", "partition", "offset");
    }
}
