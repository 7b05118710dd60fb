package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.study.Charts;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperStudyTest {
    /**
     * The expected delays come from an independent implementation with 2,000 trials, at a period of 15,000. The
     * thresholds are the full study's, and the first assertion confirms them on fresh seeds.
     */
    @ParameterizedTest
    @CsvSource({"hybrid-cusum,9.1,1.36,86,0.88,54,0.17,31,93", "hybrid-stealth,9.8,1.42,62,0.92,18,0.18,31,21"})
    @Tag("slow")
    void delaysAgreeWithAnIndependentRun(org.junit.jupiter.params.aggregator.ArgumentsAccessor row) {
        List<JsonNode> lines = Run.of(
                        "evaluate --grid paper14 --alarms 100 --trials 600 --format jsonl --detector",
                        row.getString(0),
                        "--param h=" + row.getString(1),
                        "--attack fdi --attack fdi:max=0.009 --attack jamming --attack jamming:min=0.75e-4 --attack hybrid --attack on-off --attack small")
                .succeeded()
                .json();
        assertThat(Math.log(lines.get(0).get("falseAlarmPeriod").asDouble() / 15_000))
                .isCloseTo(0, within(4 / Math.sqrt(100)));
        for (int attack = 0; attack < 7; attack++) {
            double expected = row.getDouble(attack + 2);
            assertThat(lines.get(attack).get("delay").asDouble())
                    .as(lines.get(attack).toString())
                    .isCloseTo(
                            expected,
                            within(Math.max(
                                    0.2 * expected,
                                    3 * lines.get(attack).get("delayError").asDouble())));
        }
    }

    @Test
    @Tag("slow")
    void vigilMeetsItsDelayTargets() {
        double[] targets = {0.9, 12, 0.15, 1.6, 0.05, 3.2, 3.0, 75};
        List<JsonNode> lines = Run.of(
                        "evaluate --grid paper14 --alarms 100 --trials 600 --format jsonl --attack fdi --attack fdi:max=0.009 --attack jamming --attack jamming:min=0.75e-4",
                        "--attack hybrid --attack on-off --attack small --attack fdi:meters=P:1,bias=0.005")
                .succeeded()
                .json();
        assertThat(lines.get(0).get("falseAlarmPeriodHigh").asDouble()).isGreaterThan(15_000);
        for (int attack = 0; attack < targets.length; attack++) {
            assertThat(lines.get(attack).get("delay").asDouble())
                    .as(lines.get(attack).toString())
                    .isLessThan(targets[attack]
                            + 2 * lines.get(attack).get("delayError").asDouble());
        }
        assertThat(lines.subList(5, 7)).allMatch(line -> line.get("missed").asDouble() == 0);
    }

    /** A short false-alarm period makes the calibration quick, and runs all of the same code. */
    @Test
    @Tag("slow")
    void reproduceWritesEveryFigure(@TempDir Path folder) throws IOException {
        assertThat(reproduce(200, folder)).contains("The equal-divergence density", "The recovered");
    }

    /** Runs the quick study, checks that its files are there, and returns what it printed. */
    private static String reproduce(int period, Path folder) throws IOException {
        try {
            Charts.requireFonts();
        } catch (BadInputException e) {
            Needs.require(false, e.getMessage());
        }
        String printed = Run.of("reproduce --quick --false-alarm " + period, "--out", folder)
                .succeeded()
                .out();
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files.map(file -> file.toString().replaceAll(".*\\.", ""))
                            .collect(Collectors.groupingBy(ending -> ending, Collectors.counting())))
                    .isEqualTo(Map.of("png", 11L, "csv", 11L, "html", 1L));
        }
        return printed;
    }

    @Test
    @Tag("slow")
    void reproduceConfirmsThePapersClaims(@TempDir Path folder) throws IOException {
        assertThat(reproduce(5000, folder))
                .containsPattern("held +The equal-divergence density")
                .containsPattern("held +The recovered");
        Map<String, Double> errors = Run.table(folder.resolve("recovery.csv")).stream()
                .filter(row -> Integer.parseInt(row.get("Interval")) >= 100)
                .collect(Collectors.groupingBy(
                        row -> row.get("series"),
                        Collectors.averagingDouble(
                                row -> Double.parseDouble(row.get("Mean squared error of an angle")))));
        assertThat(errors.get("unrecovered"))
                .isGreaterThan(20 * errors.get("recovered"))
                .isGreaterThan(20 * errors.get("vigil"));
    }
}
