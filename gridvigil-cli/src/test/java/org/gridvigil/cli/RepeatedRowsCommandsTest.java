package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An export that has every other row three times gives the same results as one that has each row once. */
class RepeatedRowsCommandsTest {
    @TempDir
    Path folder;

    private Path single;
    private Path repeated;

    @BeforeEach
    void writeRecordings() throws IOException {
        single = folder.resolve("single.csv");
        Run.of("simulate --grid ieee14 --steps 300 --out", single).succeeded();
        List<String> lines = Files.readAllLines(single);
        repeated = Files.write(
                folder.resolve("repeated.csv"),
                IntStream.range(0, lines.size())
                        .boxed()
                        .flatMap(line -> Collections.nCopies(line % 2 == 1 ? 3 : 1, lines.get(line)).stream())
                        .toList());
    }

    @Test
    void detectCountsEachRowOnce() {
        Run run = Run.of("detect --grid ieee14", repeated).succeeded();

        assertThat(run.out())
                .isEqualTo(Run.of("detect --grid ieee14", single).out())
                .contains("300 steps: no incidents");
        assertThat(run.err().lines())
                .singleElement()
                .asString()
                .startsWith("warning: ")
                .contains("counts once");
    }

    @Test
    void calibrateLearnsTheSameProfile() {
        Run.of("calibrate --grid ieee14", single, "--out", folder.resolve("single.json"))
                .succeeded();
        Run run = Run.of("calibrate --grid ieee14", repeated, "--out", folder.resolve("repeated.json"))
                .succeeded();

        assertThat(folder.resolve("repeated.json")).hasSameTextualContentAs(folder.resolve("single.json"));
        assertThat(run.err()).contains("leaving out 300 rows");
    }
}
