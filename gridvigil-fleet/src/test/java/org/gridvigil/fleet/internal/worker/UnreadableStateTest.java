package org.gridvigil.fleet.internal.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gridvigil.fleet.internal.Sample.THREE_ATTACKS;
import static org.gridvigil.fleet.internal.worker.TestWorker.under;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each test spoils a state that has incident 2 open, and was saved after frame 161. */
class UnreadableStateTest {
    private static final List<String> FRAMES = THREE_ATTACKS.frames();
    private static final Map<String, Area> AREAS = Map.of("north", TestArea.ieee14(2), "south", TestArea.ieee14(2));
    private static final String DAMAGED = "is damaged";
    private static final String NEWER = "Upgrade the workers";

    @TempDir
    Path folder;

    private static Map<String, byte[]> changed(String part, UnaryOperator<byte[]> change) {
        Map<String, byte[]> state = THREE_ATTACKS.state();
        state.compute("north/" + part + "/0", (key, bytes) -> change.apply(bytes));
        return state;
    }

    private static Map<String, byte[]> replaced(String part, String text, String replacement) {
        return changed(
                part,
                bytes -> new String(bytes, UTF_8).replace(text, replacement).getBytes(UTF_8));
    }

    private static Map<String, byte[]> flippedBit() {
        return changed("monitor", bytes -> {
            bytes[bytes.length / 2] ^= 1;
            return bytes;
        });
    }

    /** The format number is the second 8-byte word of a checkpoint, and the last word is a CRC-32 of the others. */
    private static Map<String, byte[]> newerCheckpoint() {
        return changed("monitor", bytes -> {
            ByteBuffer buffer = ByteBuffer.wrap(bytes).putLong(8, 99);
            CRC32 crc = new CRC32();
            crc.update(bytes, 0, bytes.length - 8);
            return buffer.putLong(bytes.length - 8, crc.getValue()).array();
        });
    }

    static Stream<Arguments> unreadableStates() {
        Map<String, byte[]> lostFirstChunk = THREE_ATTACKS.state();
        lostFirstChunk.put("north/monitor/1", lostFirstChunk.remove("north/monitor/0"));
        return Stream.concat(
                Stream.of(
                        arguments("monitor", DAMAGED, flippedBit()),
                        arguments("monitor", DAMAGED, lostFirstChunk),
                        arguments("monitor", NEWER, newerCheckpoint()),
                        arguments("intake", DAMAGED, replaced("intake", "\"sequence\"", "\"sequencd\"")),
                        arguments("incidents", DAMAGED, replaced("incidents", "\"total\"", "\"tntal\"")),
                        arguments("incidents", DAMAGED, replaced("incidents", "\"open\":[", "\"open\":[7,")),
                        arguments("columns", DAMAGED, replaced("columns", "\"latest\"", "\"latesu\"")),
                        arguments("intake", NEWER, replaced("intake", "\"version\":1", "\"version\":3")),
                        arguments("incidents", NEWER, replaced("incidents", "\"version\":1", "\"version\":3")),
                        arguments("columns", NEWER, replaced("columns", "\"version\":1", "\"version\":3"))),
                Stream.of("intake", "incidents", "columns", "monitor")
                        .flatMap(part -> Stream.of(
                                arguments(part, DAMAGED, changed(part, bytes -> null)),
                                arguments(part, DAMAGED, changed(part, bytes -> Arrays.copyOf(bytes, 40))))));
    }

    private static Path resetFile(TestWorker worker) {
        Matcher file = Pattern.compile("create the file (.+) on the worker")
                .matcher(worker.warnings().get(0));
        assertThat(file.find()).as(worker.warnings().get(0)).isTrue();
        return Path.of(file.group(1));
    }

    @ParameterizedTest(name = "{index}: {0}, {1}")
    @MethodSource("unreadableStates")
    void theStateIsKeptAndEveryFrameIsADeadLetterUntilTheOperatorResetsIt(
            String part, String diagnosis, Map<String, byte[]> state) throws IOException {
        try (TestWorker worker = new TestWorker(folder, AREAS, state)) {
            List<String> refused = FRAMES.subList(161, 164);
            worker.send(refused.subList(0, 2));
            worker.restart();
            worker.send(refused.get(2));
            assertThat(under("", worker.state())).isEqualTo(under("", state));
            assertThat(worker.events()).isEmpty();
            assertThat(worker.warnings().get(0)).contains("area 'north'", "part '" + part + "'", diagnosis);
            assertThat(worker.deadLetters()).zipSatisfy(refused, (letter, frame) -> {
                assertThat(letter.get("frame").asText()).isEqualTo(frame);
                assertThat(letter.get("reason").asText()).contains(diagnosis);
                assertThat(letter.get("suspended").asBoolean()).isTrue();
            });
            assertThat(worker.counts().suspendedAreas().sum()).isOne();
            assertThat(worker.counts().areas().sum()).isZero();

            Path file = Files.writeString(resetFile(worker), part.equals("incidents") ? "2\n" : "");
            worker.send(FRAMES.subList(0, 175));
            worker.restart();
            worker.send(FRAMES.get(175));
            assertThat(worker.eventSummaries()).contains("alarm 3").doesNotContain("alarm 1", "alarm 2");
            assertThat(worker.deadLetters()).hasSameSizeAs(refused);
            assertThat(worker.counts().suspendedAreas().sum()).isZero();
            String keptUnder = file.getFileName().toString().replace("reset-", "north/unreadable-") + "/";
            assertThat(under(keptUnder, worker.state())).isEqualTo(under("north/", state));
        }
    }

    @Test
    void otherAreasContinue() {
        try (TestWorker worker = new TestWorker(folder, AREAS, flippedBit())) {
            worker.send(FRAMES.get(161));
            worker.send("south", FRAMES);
            assertThat(worker.events("south"))
                    .isEqualTo(THREE_ATTACKS.eventsWithCause().stream()
                            .map(event -> event.replace("north", "south"))
                            .toList());
            assertThat(under("north/", worker.state())).isEqualTo(under("north/", flippedBit()));
            assertThat(worker.counts().suspendedAreas().sum()).isOne();
        }
    }

    @Test
    void afterAResetALiveStreamContinuesAndTheOpenIncidentIsClosedWithTheTrueReason() throws IOException {
        try (TestWorker worker = new TestWorker(folder, AREAS, flippedBit())) {
            worker.send(FRAMES.get(161));
            Files.createFile(resetFile(worker));
            worker.send(FRAMES.subList(162, 180));
            assertThat(worker.eventSummaries()).containsExactly("clear 2", "alarm 3");
            assertThat(worker.events().get(0)).contains("saved state was reset");
            assertThat(worker.events().get(1)).contains("P:2-4");
            assertThat(worker.deadLetters()).hasSize(1);
        }
    }

    @Test
    void ifTheIncidentNumbersAreLostAResetWaitsForTheHighestOne() throws IOException {
        try (TestWorker worker = new TestWorker(folder, AREAS, changed("incidents", bytes -> null))) {
            worker.send(FRAMES.get(161));
            Files.writeString(resetFile(worker), "two");
            worker.send(FRAMES.get(162));
            assertThat(worker.reasons()).hasSize(2).allMatch(reason -> reason.contains("highest incident number"));
            Files.writeString(resetFile(worker), "41");
            worker.send(FRAMES.subList(163, 180));
            assertThat(worker.eventSummaries()).containsExactly("alarm 42");
        }
    }

    @Test
    void aResetFileThatIsLeftBehindDoesNotResetOtherDamage() throws IOException {
        try (TestWorker worker = new TestWorker(folder, AREAS, flippedBit())) {
            worker.send(FRAMES.get(161));
            Files.createFile(resetFile(worker));
        }
        try (TestWorker worker = new TestWorker(folder, AREAS, newerCheckpoint())) {
            worker.send(FRAMES.get(161));
            assertThat(worker.counts().suspendedAreas().sum()).isOne();
        }
    }

    @Test
    void aChangedSetupDoesNotHideANewerCheckpoint() {
        try (TestWorker worker = new TestWorker(folder, Map.of("north", TestArea.ieee14(5)), newerCheckpoint())) {
            worker.send(FRAMES.get(161));
            assertThat(worker.reasons()).singleElement().asString().contains(NEWER);
            assertThat(under("", worker.state())).isEqualTo(under("", newerCheckpoint()));
        }
    }
}
