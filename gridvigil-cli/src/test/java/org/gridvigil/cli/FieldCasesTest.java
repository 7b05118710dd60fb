package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gridvigil.testkit.Needs;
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
            List<Map<String, String>> rows = Run.table(states);
            for (Map<String, String> right : Run.table(folder.resolve("last-state.csv"))) {
                assertThat(Double.parseDouble(rows.get(rows.size() - 1).get(right.get("column"))))
                        .as(detector + " " + right.get("column"))
                        .isCloseTo(
                                Double.parseDouble(right.get("value")),
                                within(Double.parseDouble(right.get("tolerance"))));
            }
        }
    }
}
