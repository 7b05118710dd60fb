package org.gridvigil.io.profile;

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
import org.gridvigil.meter.Metering;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Calibration on a history of real load, with errors in the grid model and in the gains of the meters. */
@Tag("slow")
class RealLoadCalibrationTest {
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
}
