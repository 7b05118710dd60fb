package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Columns that are misdeclared on purpose, by arithmetic of the test's own. */
class HintsTest {
    @TempDir
    Path folder;

    private Path simulate(String options) {
        Path file = folder.resolve("clean.csv");
        Run.of("simulate --steps 30 --seed 4", options, "--out", file).succeeded();
        return file;
    }

    private Path multiplied(Path clean, String columns, double factor) {
        List<String> names =
                List.of(TextFiles.read(clean).lines().findFirst().orElseThrow().split(","));
        Path file = folder.resolve("wrong.csv");
        TextFiles.write(
                file,
                Run.table(clean).stream()
                        .map(row -> names.stream()
                                .map(name -> name.matches(columns)
                                        ? Double.toString(factor * Double.parseDouble(row.get(name)))
                                        : row.get(name))
                                .collect(Collectors.joining(",")))
                        .collect(Collectors.joining("\n", String.join(",", names) + "\n", "\n")));
        return file;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ieee14 --model dc  | P:.*    | 100  | to be in MW, not per unit
            ieee14 --model dc  | P:1-5   | 100  | the column P:1-5 seems to be in MW
            ieee30 --model dc  | P:2-6   | -1   | the column P:2-6 seems to have a reversed sign
            ieee30 --model dc  | P:\\d+  | -1   | an injection is generation minus load
            ieee30 --model ac  | Q:.*    | 100  | to be in MVAr, not per unit
            ieee118 --model ac | P:8-9   | -1   | the column P:8-9 seems to have a reversed sign
            ieee118 --model ac | P:.*    | 1e5  | to be in kW, not per unit
            """)
    void namesTheMistake(String grid, String columns, double factor, String hint) {
        Path wrong = multiplied(simulate("--grid " + grid), columns, factor);

        assertThat(Run.of("detect", wrong, "--grid " + grid).succeeded().err()).contains(hint);
        assertThat(Run.of("inspect", wrong, "--grid " + grid).succeeded().err()).contains(hint);
    }

    @Test
    void tellsDegreesFromRadians() {
        Path meters = folder.resolve("meters.csv");
        TextFiles.write(
                meters,
                IntStream.rangeClosed(1, 14)
                        .mapToObj(bus -> "A:%d,A:%1$d,rad,0.002\nP:%1$d,P:%1$d,pu,0.01\n".formatted(bus))
                        .collect(Collectors.joining("", "column,meter,unit,sigma\n", "")));
        Path wrong = multiplied(simulate("--grid ieee14 --meters " + meters), "A:.*", 180 / Math.PI);

        assertThat(Run.of("detect", wrong, "--grid ieee14 --meters", meters)
                        .succeeded()
                        .err())
                .contains("to be in degrees, not radians");
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper14", "ieee14 --model dc", "ieee57 --model ac", "ieee300 --model ac"})
    void saysNothingOfCleanDataOrOfAnAttackThatStartsLater(String grid) {
        Path attacked = simulate("--grid " + grid + " --attack fdi:count=2,bias=0.5,start=3");
        Run run = Run.of("detect", attacked, "--format jsonl --grid " + grid).succeeded();

        assertThat(run.err()).doesNotContain("seem");
        assertThat(run.events("alarm")).isNotEmpty();
    }

    @Test
    void aGuessedMeterFilePutsWrongUnitsRight() {
        Path wrong = multiplied(simulate("--grid ieee30 --model dc"), "P:.*", 100);
        Path meters = folder.resolve("guessed.csv");

        Run.of("inspect", wrong, "--grid ieee30 --write-meters", meters).succeeded();

        assertThat(Run.table(meters))
                .hasSize(71)
                .allSatisfy(
                        row -> assertThat(row).containsEntry("unit", "MW").containsEntry("meter", row.get("column")));
        Run.of("inspect", wrong, "--grid ieee30 --write-meters", meters).refused("the file exists");
    }

    @Test
    void guessesTheMetersOfAHistoriansNames() {
        Path meters = folder.resolve("guessed.csv");
        Path truth = Needs.shared("streams/case118/meters.csv");

        Run.of(
                        "inspect",
                        truth.resolveSibling("measurements.csv"),
                        "--grid",
                        Needs.shared("cases/matpower/case118.m"),
                        "--write-meters",
                        meters)
                .succeeded();

        Function<Path, List<String>> meanings = file -> Run.table(file).stream()
                .map(row -> row.get("column") + " " + row.get("meter") + " " + row.get("unit"))
                .toList();
        assertThat(meanings.apply(meters)).containsExactlyInAnyOrderElementsOf(meanings.apply(truth));
    }

    @Test
    void aNameThatIsNotUnderstoodIsLeftForTheUserAndStaysText() {
        Path recording = folder.resolve("named.csv");
        TextFiles.write(recording, "time,LINE_1_TO_2.MW,=cmd|x,Oil temperature\n1,150,1,40\n2,151,1,41\n");
        Path meters = folder.resolve("guessed.csv");

        Run run = Run.of("inspect", recording, "--grid ieee14 --write-meters", meters)
                .succeeded();

        assertThat(run.out()).contains("Guessed a meter for 1 of 3 columns");
        assertThat(TextFiles.read(meters).lines().skip(1))
                .containsExactly("LINE_1_TO_2.MW,P:1-2,MW,,", "\"# =cmd|x\",,,,", "\"# Oil temperature\",,,,");
    }
}
