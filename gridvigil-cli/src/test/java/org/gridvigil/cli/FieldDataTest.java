package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.HistoryCalibrator;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.internal.recording.LoadFile;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.meter.Metering;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;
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
    void aWeekOfRealLoadOnAWrongModelCalibratesTheNext() throws IOException {
        Grid stated = Grids.load("ieee118");
        SplittableRandom random = new SplittableRandom(1);
        Grid real = CorrectedSetup.correct(
                stated,
                branch -> new Baseline.Correction(random.nextDouble(0.97, 1.03), random.nextDouble(0.97, 1.03), 1, 1));
        Setup setup = Setup.builder(stated, Metering.scada(stated, 0.01)).build();
        double[] gains = random.doubles(setup.meters().size(), 0.995, 1.005).toArray();
        Path loads;
        try (Stream<Path> files = Files.list(Needs.shared("load"))) {
            loads = files.filter(file -> file.toString().endsWith(".csv"))
                    .findFirst()
                    .orElseThrow();
        }
        Simulation simulation = Scenario.movingLoad(
                        setup.toBuilder(real, setup.meters()).build(),
                        LoadFile.read(loads).shape())
                .with(Attack.parse("fdi:meters=P:23-25,sigmas=6,start=4033"))
                .start(1);
        List<double[]> rows = Stream.generate(simulation::next)
                .limit(4043)
                .map(interval -> IntStream.range(0, gains.length)
                        .mapToDouble(meter -> gains[meter] * interval.reading(0, meter))
                        .toArray())
                .toList();

        Baseline baseline = HistoryCalibrator.calibrate(setup, rows.subList(0, 2016))
                .baseline()
                .orElseThrow();
        List<Event> events = new ArrayList<>();
        Monitor monitor =
                new Monitor(setup.toBuilder().baseline(baseline).build(), Detectors.named("vigil"), events::add);
        rows.subList(2016, rows.size()).forEach(row -> monitor.accept("", row));
        assertThat(events.stream().filter(event -> event.finding().kind() != Finding.Kind.MOVEMENT))
                .isNotEmpty()
                .allMatch(event -> event.step() > 2016)
                .last()
                .satisfies(event -> assertThat(event.finding().meters())
                        .extracting(accused -> accused.meter().id())
                        .containsExactly("P:23-25"));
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
