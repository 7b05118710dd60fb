package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Calibration on real devices and real load. */
class FieldDataTest {
    @TempDir
    private Path folder;

    @ParameterizedTest
    @CsvSource({"1,1.001,0,395", "3,1.001,0,287", "2,1,0.5,287", "4,1,0.5,412", "4,1,-0.5,437"})
    void twoRealPmusAreQuietUntilOneIsShifted(int column, double factor, double shift, int start) {
        Path stream = Needs.shared("streams/two-pmu");
        Object[] options = {"--grid", stream.resolve("grid.m"), "--meters", stream.resolve("meters.csv")};
        Path profile = folder.resolve("p.json");
        assertThat(Run.of("calibrate", stream.resolve("history.csv"), options, "--out", profile)
                        .succeeded()
                        .out())
                .contains("no alarm", "too short");
        assertThat(Run.of("detect", stream.resolve("measurements.csv"), options, "--fail-on-alarm --profile", profile)
                        .succeeded()
                        .err())
                .isEmpty();

        List<String> lines = new ArrayList<>(
                TextFiles.read(stream.resolve("measurements.csv")).lines().toList());
        for (int row = start; row < lines.size(); row++) {
            String[] cells = lines.get(row).split(",");
            cells[column] = Double.toString(factor * Double.parseDouble(cells[column]) + shift);
            lines.set(row, String.join(",", cells));
        }
        TextFiles.write(folder.resolve("shifted.csv"), String.join("\n", lines) + "\n");
        assertThat(Run.of("detect", folder.resolve("shifted.csv"), options, "--format jsonl --profile", profile)
                        .succeeded()
                        .events("alarm"))
                .singleElement()
                .satisfies(alarm -> {
                    assertThat(alarm.get("kind").asText()).isEqualTo("attack");
                    assertThat(alarm.get("step").asInt()).isBetween(start, start + 5);
                });
    }

    @Test
    void fiveRowsOfRealLoadAnIntervalAccuseNoInnocentMeter() {
        Path stream = Needs.shared("streams/case118");
        Run run = Run.of(
                        "detect",
                        stream.resolve("measurements.csv"),
                        "--grid ieee118 --samples 5 --format jsonl --meters",
                        stream.resolve("meters.csv"))
                .succeeded();
        assertThat(run.events("clear").stream().flatMap(event -> event.findValuesAsText("id").stream()))
                .containsExactlyInAnyOrderElementsOf(Run.table(stream.resolve("attacks.csv")).stream()
                        .map(row -> row.get("column"))
                        .toList());
    }
}
