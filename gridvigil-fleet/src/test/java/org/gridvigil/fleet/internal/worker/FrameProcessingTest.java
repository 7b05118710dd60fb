package org.gridvigil.fleet.internal.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gridvigil.fleet.internal.TestSender;
import org.gridvigil.io.internal.table.Dialect;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which rows reach an area's detector, and in what order. */
class FrameProcessingTest {
    private static final String COLUMNS = ",'columns':['P:1-2','P:2']";

    private final SpyDetector spy = new SpyDetector();
    private TestWorker worker;

    @BeforeEach
    void start(@TempDir Path folder) {
        worker = new TestWorker(folder, TestArea.of(TestArea.IEEE14, 1, spy));
    }

    @AfterEach
    void stop() {
        worker.close();
    }

    private static String frame(String stream, int sequence, String values, String more) {
        return "{'version':1,'stream':'%s','sequence':%d,'values':[%s]%s}".formatted(stream, sequence, values, more);
    }

    /** Returns a frame of the stream "a" whose first value is its sequence number. The first has the columns. */
    private static String frame(int sequence) {
        return frame("a", sequence, sequence + ",0", sequence == 1 ? COLUMNS : "");
    }

    @Test
    void framesArriveInOrderWithTheirMissingReadings() {
        worker.send(frame(1), frame("a", 2, "null,0.5", ",'unknownField':1"), frame("a", 3, "3,'-9999,0'", ""));
        assertThat(spy.rows()).containsExactly("[1.0, 0.0]", "[NaN, 0.5]", "[3.0, NaN]");
        assertThat(worker.counts().frames().sum()).isEqualTo(3);
    }

    @Test
    void duplicatesAreDroppedAlsoAfterARestart() {
        worker.send(frame(1), frame(2), frame(2));
        worker.restart();
        worker.send(frame(1), frame(2), frame(3));
        assertThat(spy.rows()).containsExactly("[1.0, 0.0]", "[2.0, 0.0]", "[3.0, 0.0]");
        assertThat(worker.counts().repeated().sum()).isEqualTo(3);
        assertThat(worker.deadLetters()).isEmpty();
    }

    @Test
    void anotherRecordingUnderTheSameStreamNameIsReported() {
        worker.send(frame(1), frame(2));
        worker.restart();
        worker.send(frame(1), frame("a", 2, "7,7", ""));
        assertThat(spy.rows()).hasSize(2);
        assertThat(worker.counts().repeated().sum()).isEqualTo(2);
        assertThat(worker.reasons()).singleElement().asString().contains("frame 2, with other values", "new 'stream'");
    }

    @Test
    void aJumpInTheSequenceOrTheGapFieldIsAGapAndALateFrameIsDropped() {
        worker.send(frame(1), frame(3), frame(2), frame(4), frame("a", 5, "5,0", ",'gap':true"));
        assertThat(spy.rows()).containsExactly("[1.0, 0.0]", "gap [3.0, 0.0]", "[4.0, 0.0]", "gap [5.0, 0.0]");
    }

    @Test
    void betweenStreamsTheTimesDecideWhetherThereIsAGap() {
        String time = ",'time':'2025-07-01T00:%s:00Z'";
        worker.send(frame("a", 1, "1,0", COLUMNS + time.formatted("00")), frame("a", 2, "2,0", time.formatted("01")));
        worker.restart();
        worker.send(
                frame("b", 1, "3,0", COLUMNS + time.formatted("02")),
                frame("c", 1, "4,0", COLUMNS + time.formatted("50")));
        assertThat(spy.rows()).containsExactly("[1.0, 0.0]", "[2.0, 0.0]", "[3.0, 0.0]", "gap [4.0, 0.0]");
    }

    @Test
    void thePartsOfAFrameAreJoinedInTheirOwnOrderAcrossARestart() {
        worker.send(frame("a", 1, "2", ",'columns':['P:2'],'part':2,'parts':2"));
        assertThat(spy.rows()).isEmpty();
        worker.restart();
        worker.send(frame("a", 1, "1", ",'columns':['P:1-2'],'part':1,'parts':2"), frame(2));
        assertThat(spy.rows()).containsExactly("[1.0, 2.0]", "[2.0, 0.0]");
        assertThat(worker.deadLetters()).isEmpty();
    }

    @Test
    void anIncompleteFrameBecomesADeadLetterAndAGap() {
        String part = frame("a", 2, "2", ",'part':1,'parts':2");
        worker.send(frame(1), part, frame(3));
        assertThat(spy.rows()).containsExactly("[1.0, 0.0]", "gap [3.0, 0.0]");
        assertThat(worker.deadLetters()).singleElement().satisfies(letter -> {
            assertThat(letter.get("reason").asText()).contains("before all parts");
            assertThat(letter.get("frame").asText()).isEqualTo(part.replace('\'', '"'));
        });
    }

    @Test
    void reorderedOrFewerColumnsKeepTheMonitor() {
        worker.send(frame(1), frame("a", 2, "5,6", ",'columns':['P:2','P:1-2']"));
        worker.restart();
        worker.send(frame("a", 3, "7,8", ""), frame("a", 4, "9", ",'columns':['P:2']"));
        assertThat(spy.rows()).containsExactly("[1.0, 0.0]", "[6.0, 5.0]", "[8.0, 7.0]", "[NaN, 9.0]");
        assertThat(worker.warnings()).isEmpty();
    }

    @Test
    void aNewMeterStartsANewMonitor() {
        worker.send(frame(1), frame("a", 2, "1,2,3", ",'columns':['P:1-2','P:2','P:3']"));
        assertThat(spy.rows()).containsExactly("[1.0, 0.0]", "[1.0, 2.0, 3.0]");
        assertThat(worker.warnings()).singleElement().asString().contains("'north'", "a new monitor starts");
    }

    @Test
    void aRefusedFirstFrameStillGivesItsColumnsToTheNextWorker() {
        worker.send(frame("a", 1, "1,'oops'", COLUMNS));
        worker.restart();
        worker.send(frame(2), frame(3));
        assertThat(worker.reasons()).singleElement().asString().contains("'oops'");
        assertThat(spy.rows()).containsExactly("[2.0, 0.0]", "[3.0, 0.0]");
        assertThat(worker.counts().frames().sum()).isEqualTo(2);
    }

    @Test
    void onlyTheEndMarkerOfTheLatestFrameEndsAnIncompleteInterval() {
        worker.restart(TestArea.of(TestArea.IEEE14, 5, spy));
        worker.send(frame(1), frame(2), "{'version':1,'stream':'a','sequence':1,'end':true}");
        assertThat(spy.rows()).isEmpty();
        worker.send("{'version':1,'stream':'a','sequence':2,'end':true}");
        assertThat(spy.rows()).containsExactly("[1.0, 0.0]", "[2.0, 0.0]");
    }

    @Test
    void aDetectorThatThrowsIsReplaced() {
        worker.send(frame(1), frame("a", 2, SpyDetector.CRASH + ",0", ""), frame(3));
        assertThat(worker.reasons()).singleElement().asString().contains("this is a bug", "crashed on purpose");
        assertThat(worker.warnings()).anyMatch(warning -> warning.contains("its monitor has failed"));
        assertThat(spy.rows()).containsExactly("[1.0, 0.0]", "[3.0, 0.0]");
    }

    @Test
    void aDetectorThatCannotReadItsCheckpointDoesNotOverwriteIt() {
        worker.send(frame(1));
        Map<String, String> saved = TestWorker.under("", worker.state());
        spy.failToRestore();
        worker.restart();
        worker.send(frame(2));
        assertThat(worker.reasons()).singleElement().asString().contains("is damaged", "create the file");
        assertThat(TestWorker.under("", worker.state())).isEqualTo(saved);
    }

    @Test
    void aLongFormExportIsGatheredAndItsMarksOfMissingReadingsHold(@TempDir Path folder) throws IOException {
        List<String> lines = new ArrayList<>(List.of("time;tag;value"));
        List<String> expected = new ArrayList<>();
        for (int row = 0; row < 40; row++) {
            Instant time = Instant.parse("2025-07-01T00:00:00Z").plusSeconds(300L * row);
            lines.add(time.plusMillis(1) + ";P:1-2;" + row + ",5");
            lines.add(time.plusMillis(2) + ";P:2;" + (row == 30 ? "-9999,0" : "0,25"));
            expected.add("[" + row + ".5, " + (row == 30 ? "NaN" : "0.25") + "]");
        }
        Dialect gathered = new Dialect(
                Optional.empty(),
                Optional.empty(),
                List.of(),
                Optional.empty(),
                List.of(),
                Optional.empty(),
                OptionalDouble.of(300));
        worker.send(TestSender.records(Files.write(folder.resolve("long.csv"), lines), gathered, warning -> {}));
        assertThat(spy.rows()).isEqualTo(expected);
    }
}
