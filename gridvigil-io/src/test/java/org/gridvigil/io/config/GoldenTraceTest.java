package org.gridvigil.io.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.io.internal.output.TraceFile;
import org.gridvigil.testkit.Csv;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The traces come from Algorithms 1 and 2 as printed, computed with dense Kλ × Kλ matrices. */
class GoldenTraceTest {
    private static Path golden(String name) {
        return Needs.ROOT.resolve("gridvigil-io/src/test/resources/golden").resolve(name);
    }

    @ParameterizedTest
    @CsvSource({"unit,hybrid-stealth", "unit,hybrid-cusum", "susceptance,hybrid-stealth"})
    void reproducesEveryClassAndNumber(String name, String detector, @TempDir Path folder) {
        // The traces were made with thresholds that are never reached.
        MonitorConfig.Builder config = MonitorConfig.builder()
                .grid("paper14")
                .detector(detector)
                .parameter("h", 1e300)
                .parameter("phi", 1e300)
                .parameter("chi", 1e300);
        if (name.equals("susceptance")) {
            config.model(ModelKind.DC).parameter("gamma", 0.4);
        }
        Path trace = folder.resolve("trace.csv");
        try (RecordingMonitor monitor = config.build().open(golden(name + "/measurements.csv"), warning -> {});
                TraceFile sink = new TraceFile(trace)) {
            monitor.watch(sink);
        }
        List<Map<String, String>> expected = Csv.read(golden(name + "/expected.csv"));
        List<Map<String, String>> found = Csv.read(trace);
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
