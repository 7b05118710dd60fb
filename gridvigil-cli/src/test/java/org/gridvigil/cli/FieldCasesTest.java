package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Honest recordings of grids that state estimators are known to get wrong. Each folder in {@code field-cases} has a grid,
 * its meters and a recording. Its {@code last-state.csv} is from an independent power flow, with tolerances of about three
 * standard errors of the estimate.
 */
class FieldCasesTest {
    static List<Path> cases() throws IOException {
        try (Stream<Path> folders = Files.list(Needs.ROOT.resolve("gridvigil-cli/src/test/resources/field-cases"))) {
            return folders.sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void givesTheTrueStateWithNoIncidentAndNoWarning(Path folder, @TempDir Path work) {
        for (String detector : List.of("vigil", "residual")) {
            Path states = work.resolve(detector + ".csv");
            Run run = Run.of(
                            "detect",
                            folder.resolve("rec.csv"),
                            "--grid",
                            folder.resolve("grid.m"),
                            "--meters",
                            folder.resolve("meters.csv"),
                            "--fail-on-alarm --detector " + detector + " --states",
                            states)
                    .succeeded();

            assertThat(run.err()).isEmpty();
            assertLastState(folder, states);
        }
    }

    /** Transformer 4-5 goes from 0.975 to 0.9875 at step 30. */
    @Test
    void aTapThatMovesIsOneNoticeAndNoIncident(@TempDir Path work) {
        Run run = watchMovingNetwork("tap-moves", work);

        assertThat(run.events("alarm")).isEmpty();
        assertThat(TextFiles.read(work.resolve("notices.jsonl")).lines().map(Run::parse))
                .singleElement()
                .satisfies(notice -> {
                    assertThat(notice.get("cause").asText()).isEqualTo("tap");
                    assertThat(notice.get("at").asText()).isEqualTo("4-5");
                    assertThat(notice.get("step").asInt()).isBetween(30, 36);
                    assertThat(notice.get("from").asDouble()).isCloseTo(0.975, within(1e-6));
                    assertThat(notice.get("to").asDouble()).isCloseTo(0.9875, within(1e-6));
                });
    }

    /** A 10 MVAr bank closes at bus 5 at step 30. The grid file has no shunt there, so the move is not routine. */
    @Test
    void aBankThatTheGridFileLacksIsAChangeOfTopologyAndAccusesNoMeter(@TempDir Path work) {
        Run run = watchMovingNetwork("bank-switches", work);

        assertThat(run.json().stream().filter(event -> event.has("incident")))
                .allMatch(event -> event.get("kind").asText().equals("topology")
                        && event.get("meters").isEmpty());
        assertThat(run.events("alarm")).singleElement().satisfies(alarm -> {
            assertThat(alarm.get("cause").asText()).isEqualTo("shunt");
            assertThat(alarm.get("buses")).map(JsonNode::asText).containsExactly("5");
            assertThat(alarm.get("step").asInt()).isBetween(30, 36);
        });
    }

    /** Watches a case in {@code moving-network}, and checks that the estimate has followed the move. */
    private static Run watchMovingNetwork(String name, Path work) {
        Path folder = Needs.ROOT.resolve("gridvigil-cli/src/test/resources/moving-network/" + name);
        Path states = work.resolve("vigil.csv");
        Run run = Run.of(
                        "detect",
                        folder.resolve("rec.csv"),
                        "--grid",
                        folder.resolve("grid.m"),
                        "--meters",
                        folder.resolve("meters.csv"),
                        "--format jsonl --states",
                        states,
                        "--notices",
                        work.resolve("notices.jsonl"))
                .succeeded();
        assertThat(run.err()).isEmpty();
        assertLastState(folder, states);
        return run;
    }

    private static void assertLastState(Path folder, Path states) {
        List<Map<String, String>> rows = Run.table(states);
        for (Map<String, String> right : Run.table(folder.resolve("last-state.csv"))) {
            assertThat(Double.parseDouble(rows.get(rows.size() - 1).get(right.get("column"))))
                    .as(folder.getFileName() + ", " + states.getFileName() + ", " + right.get("column"))
                    .isCloseTo(
                            Double.parseDouble(right.get("value")), within(Double.parseDouble(right.get("tolerance"))));
        }
    }
}
