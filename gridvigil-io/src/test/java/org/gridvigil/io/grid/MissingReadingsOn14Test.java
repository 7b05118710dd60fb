package org.gridvigil.io.grid;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** IEEE 14, with an attack that begins while the meters that could check it come and go. */
@Tag("slow")
class MissingReadingsOn14Test {
    private static final Grid GRID = Grids.load("ieee14");
    private static final int ONSET = 41;

    @ParameterizedTest
    @CsvSource({
        "block,P:7-8,P:8 P:7", "alternating,P:7-8,P:8 P:7", "random,P:7-8,P:8 P:7",
        "block,P:9-14,P:14 P:9 P:13-14 P:13", "alternating,P:9-14,P:14 P:9 P:13-14 P:13",
                "random,P:9-14,P:14 P:9 P:13-14 P:13"
    })
    void noHonestMeterIsNamedOutsideTheFalseOnesGroup(String pattern, String target, String neighbours) {
        for (long seed = 4; seed <= 7; seed++) {
            List<Meter> meters = seed % 2 == 0 ? Metering.activePower(GRID, 0.01) : Metering.scada(GRID, 0.01);
            List<List<Accusation>> findings =
                    watch(Setup.builder(GRID, meters).build(), pattern, target, neighbours.split(" "), seed);

            for (List<Accusation> accused : findings) {
                assertThat(accused).extracting(one -> one.meter().id()).contains(target);
                assertThat(accused).extracting(Accusation::group).containsOnly(accused.size() == 1 ? 0 : 1);
            }
            assertThat(findings.get(findings.size() - 1)).as("seed %d", seed).hasSize(1);
        }
    }

    private static List<List<Accusation>> watch(
            Setup setup, String pattern, String target, String[] neighbours, long seed) {
        List<List<Accusation>> findings = new ArrayList<>();
        Monitor monitor = new Monitor(setup, Detectors.named("vigil"), event -> {
            if (event.finding().kind() == Finding.Kind.ATTACK) {
                findings.add(event.finding().meters());
            }
        });
        Simulation simulation = Scenario.of(setup)
                .with(Attack.parse("fdi:sigmas=20,start=" + ONSET + ",meters=" + target))
                .start(seed);
        List<String> ids = setup.meters().stream().map(Meter::id).toList();
        SplittableRandom random = new SplittableRandom(seed);
        double[] row = new double[ids.size()];
        for (int step = 1; step <= 80; step++) {
            simulation.next().copyRow(0, row);
            for (int index = 0; index < neighbours.length; index++) {
                boolean absent = switch (pattern) {
                    case "block" -> index % 2 == 0 && step >= ONSET - 1 && step < ONSET + 15;
                    case "alternating" -> step % 2 == index % 2;
                    default -> random.nextDouble() < 0.3;
                };
                if (absent) {
                    row[ids.indexOf(neighbours[index])] = Double.NaN;
                }
            }
            monitor.accept("", row);
        }
        monitor.finish();
        return findings;
    }
}
