package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The traces come from Algorithms 1 and 2 as printed, computed with dense Kλ × Kλ matrices. */
class GoldenTraceTest {
    static Path golden(String name) {
        return Needs.ROOT.resolve("gridvigil-cli/src/test/resources/golden").resolve(name);
    }

    @ParameterizedTest
    @CsvSource({"unit,hybrid-stealth", "unit,hybrid-cusum", "susceptance,hybrid-stealth --model dc --param gamma=0.4"})
    void reproducesEveryClassAndNumber(String name, String options, @TempDir Path folder) {
        Path trace = folder.resolve("trace.csv");
        Run.of(
                        "detect",
                        golden(name + "/measurements.csv"),
                        "--grid paper14 --param h=1e300 --param phi=1e300 --param chi=1e300 --detector",
                        options,
                        "--trace",
                        trace)
                .succeeded();
        List<Map<String, String>> expected = Run.table(golden(name + "/expected.csv"));
        List<Map<String, String>> found = Run.table(trace);
        assertThat(found).hasSameSizeAs(expected).hasSize(159);
        for (int row = 0; row < expected.size(); row++) {
            for (Map.Entry<String, String> cell : expected.get(row).entrySet()) {
                String place = cell.getKey() + " at step " + (row + 2);
                String value = found.get(row).get(cell.getKey());
                if (cell.getKey().startsWith("class:")) {
                    assertThat(value).as(place).isEqualTo(cell.getValue());
                } else {
                    double wanted = Double.parseDouble(cell.getValue());
                    assertThat(Double.parseDouble(value))
                            .as(place)
                            .isCloseTo(wanted, within(1e-6 * Math.max(1, Math.abs(wanted))));
                }
            }
        }
    }
}
