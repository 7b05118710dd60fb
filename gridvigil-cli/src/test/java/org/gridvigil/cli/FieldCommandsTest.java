package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.internal.text.TextFiles;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FieldCommandsTest {
    @TempDir
    private Path folder;

    @Test
    void simulateWritesTheDayBeforeAndLeavesTheDayAsItIs() {
        String options = "simulate --grid ieee14 --field --steps 20 --out";
        Run.of(options, folder.resolve("day.csv"), "--history 30").succeeded();
        Run.of(options, folder.resolve("alone.csv")).succeeded();

        assertThat(folder.resolve("day.csv")).hasSameTextualContentAs(folder.resolve("alone.csv"));
        List<Map<String, String>> history = Run.table(folder.resolve("day.history.csv"));
        assertThat(history).hasSize(30);
        assertThat(history.get(29)).containsEntry("time", "2025-06-30T23:59:00Z");
        assertThat(Run.table(folder.resolve("day.csv")).get(1)).containsEntry("time", "2025-07-01T00:01:00Z");
        assertThat(Run.table(folder.resolve("day.history-meters.csv")))
                .hasSize(Run.table(folder.resolve("day.meters.csv")).size() + 1);
        assertThat(Run.table(folder.resolve("day.devices.csv")))
                .hasSize(20)
                .allMatch(row -> row.containsKey("TAP:4-7"));
        assertThat(Run.table(folder.resolve("day.events.csv")))
                .filteredOn(row -> "bad".equals(row.get("effect")))
                .hasSize(3)
                .allSatisfy(row ->
                        assertThat(row).containsEntry("first_step", "-29").containsEntry("last_step", "20"));

        Grid stated = Grids.load("ieee14");
        Grid earlier = Grids.read(folder.resolve("day.history-grid.m"));
        assertThat(IntStream.range(0, 20)
                        .filter(branch -> !earlier.branches()
                                .get(branch)
                                .model()
                                .equals(stated.branches().get(branch).model())))
                .hasSize(1);
        assertThat(earlier.buses().get(8).shunt().susceptance()).isCloseTo(0.19, within(1e-12));
    }

    @Test
    void inspectAllowsForTheDeadbandsThatARecordingShows() {
        Path recording = folder.resolve("measurements.csv");
        Run.of("simulate --grid ieee14 --effect deadband --steps 60 --out", recording)
                .succeeded();

        assertThat(Run.of("inspect", recording, "--grid ieee14 --meters", folder.resolve("meters.csv"))
                        .succeeded()
                        .out())
                .contains("allow for the deadbands of 82 meters", "until you calibrate", "Q:9 (SHUNT:9)");
    }

    @Test
    void aLoadFileIsInterpolatedToMinutes() {
        TextFiles.write(folder.resolve("load.csv"), "utc,all\n2019-07-01T00:00:00Z,50\n2019-07-01T00:04:00Z,100\n");
        Run.of(
                        "simulate --grid ieee14 --effect tap --steps 5 --sigma 1e-6 --load",
                        folder.resolve("load.csv"),
                        "--out",
                        folder.resolve("m.csv"))
                .succeeded();

        // Bus 3 has 94.2 MW, and fluctuates by 0.3%.
        assertThat(Run.table(folder.resolve("m.csv")).stream()
                        .mapToDouble(row -> Double.parseDouble(row.get("P:3")) / -0.942)
                        .toArray())
                .containsExactly(new double[] {0.5, 0.625, 0.75, 0.875, 1}, within(0.012));
    }

    @Test
    @Tag("slow")
    void evaluateCalibratesOnTheDayBefore() {
        JsonNode result = Run.of(
                        "evaluate --grid ieee14 --model dc --effect gain,bad --history 200 --trials 3 --alarms 1",
                        "--false-alarm 1000 --attack fdi:meters=P:6-13,sigmas=30,start=10 --format jsonl")
                .succeeded()
                .json()
                .get(0);

        assertThat(result.get("delay").asDouble()).isZero();
        assertThat(result.get("recall").asDouble()).isEqualTo(1);
    }

    @Test
    void optionsThatDoNotFitAreRefusedWithTheRemedy() {
        String simulate = "simulate --grid ieee14 --out " + folder.resolve("m.csv");
        Run.of(simulate, "--effect taps").refused("no effect named 'taps'", "tap, shunt");
        Run.of(simulate, "--history 10").refused("--history", "Add --field");
        Run.of(simulate, "--without tap").refused("--without", "Add --field");
        Run.of(simulate, "--deadband -1").refused("deadband", "positive");
        Run.of("evaluate --grid ieee14 --history 500").refused("--history", "Add --field");
    }
}
