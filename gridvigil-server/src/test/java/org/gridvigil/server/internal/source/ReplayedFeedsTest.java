package org.gridvigil.server.internal.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Setup;
import org.gridvigil.meter.Metering;
import org.gridvigil.server.internal.TestSource;
import org.gridvigil.simulation.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The feeds that can be read again after a restart: recordings and the simulation. */
class ReplayedFeedsTest {
    @TempDir
    Path folder;

    private Feed recordings(String... texts) throws IOException {
        Path[] files = new Path[texts.length];
        for (int index = 0; index < texts.length; index++) {
            files[index] = Files.writeString(folder.resolve(index + ".csv"), texts[index]);
        }
        return TestSource.recordings(TestSource.ON_IEEE14, files).feed();
    }

    private static List<Row> take(Feed feed, int limit) throws InterruptedException {
        List<Row> rows = new ArrayList<>();
        while (rows.size() < limit && !feed.hasEnded()) {
            feed.poll().ifPresent(rows::add);
        }
        return rows;
    }

    private static String describe(Row row) {
        return row.time() + " " + Arrays.toString(row.readings());
    }

    private static FeedPosition after(List<Row> rows) {
        FeedPosition position = FeedPosition.START;
        for (Row row : rows) {
            position = position.after(row);
        }
        return position;
    }

    @Test
    void rowsWithTheSameTimeAreJoinedAndTheFirstFileWinsWhereBothHaveAMeter() throws Exception {
        try (Feed feed = recordings(
                "time,P:1,P:2\n1,0.1,0.2\n2,0.3,\n3,0.5,0.6\n", "time,P:2,P:3\n2,0.7,0.8\n3,0.9,1\n4,1.1,1.2\n")) {
            assertThat(take(feed, 10))
                    .extracting(ReplayedFeedsTest::describe)
                    .containsExactly(
                            "1 [0.1, 0.2, NaN]", "2 [0.3, 0.7, 0.8]", "3 [0.5, 0.6, 1.0]", "4 [NaN, 1.1, 1.2]");
            assertThat(feed.health()).extracting(SourceHealth::state).containsOnly(SourceHealth.State.ENDED);
        }
    }

    @Test
    void recordingsWithoutTimesCannotBeMerged() throws IOException {
        try (Feed feed = recordings("P:1,P:2\n0.1,0.2\n", "P:3,P:4\n0.3,0.4\n")) {
            assertThatThrownBy(() -> take(feed, 1))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll(".csv, line", "merged by time");
        }
    }

    /** The first two rows were played before the restart. Only a recording that still begins with them is resumed. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1,0.1;2,0.2;3,0.3|true|3 [0.3]",
                "1,0.1;2,0.25;3,0.3|false|1 [0.1]",
                "2,0.1;3,0.2|false|2 [0.1]",
                "1,0.1|false|1 [0.1]"
            })
    void aRecordingMayGrowButOneThatHasChangedStartsAgain(String rows, boolean resumes, String next) throws Exception {
        FeedPosition saved;
        try (Feed feed = recordings("time,P:1\n1,0.1\n2,0.2\n")) {
            saved = after(take(feed, 2));
        }
        try (Feed feed = recordings("time,P:1\n" + rows.replace(';', '\n') + "\n")) {
            assertThat(feed.resume(saved)).isEqualTo(resumes);
            assertThat(describe(take(feed, 1).get(0))).isEqualTo(next);
        }
    }

    /** A round has 5 steps of 2 rows. */
    @ParameterizedTest
    @ValueSource(ints = {3, 10, 17})
    void aResumedSimulationGivesTheRowsOfAnUnbrokenOne(int played) throws InterruptedException {
        Scenario scenario =
                Scenario.of(Setup.builder(TestSource.IEEE14, Metering.activePower(TestSource.IEEE14, TestSource.SIGMA))
                        .samples(2)
                        .build());
        List<Row> unbroken = take(new SimulationFeed(scenario, 5, TestSource.ROWS_PER_SECOND), 25);
        Feed resumed = new SimulationFeed(scenario, 5, TestSource.ROWS_PER_SECOND);

        assertThat(resumed.resume(after(unbroken.subList(0, played)))).isTrue();
        assertThat(take(resumed, 25 - played))
                .usingRecursiveComparison()
                .ignoringFields("arrivalNanos")
                .isEqualTo(unbroken.subList(played, 25));
        assertThat(IntStream.range(0, 25).filter(row -> unbroken.get(row).afterGap()))
                .containsExactly(10, 20);
        assertThat(unbroken.get(10).readings()).isNotEqualTo(unbroken.get(0).readings());
    }
}
