package org.gridvigil.internal.vigil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.gridvigil.meter.Unit;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Event;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An attack that begins while the attacked meter's neighbours send nothing. */
class MissingReadingsTest {
    private static final int ONSET = 41;
    private static final int STEPS = 80;

    /** When each of two neighbours, 0 and 1, is absent. */
    enum Absence {
        BLOCK,
        ALTERNATING,
        RANDOM;

        boolean lacks(int neighbour, int step, SplittableRandom random) {
            return switch (this) {
                case BLOCK -> neighbour == 0 && step >= ONSET - 1 && step < ONSET + 15;
                case ALTERNATING -> step % 2 == neighbour;
                case RANDOM -> random.nextDouble() < 0.3;
            };
        }
    }

    @ParameterizedTest
    @CsvSource({
        "BLOCK,fdi:sigmas=20",
        "ALTERNATING,fdi:sigmas=20",
        "RANDOM,fdi:sigmas=20",
        "BLOCK,jamming:sigmas=30",
        "RANDOM,jamming:sigmas=30",
        "ALTERNATING,ramp:rate=5"
    })
    void namesOnlyTheFalseOneOfThreeVoltmeters(Absence absence, String attack) {
        Grid grid = TestGrids.chain(1);
        List<Meter> meters = Stream.of("N", "S", "X")
                .map(id -> new Meter(id, Site.atBus(Quantity.VOLTAGE, 0), Unit.PU, 1, 0.001))
                .toList();
        for (long seed = 1; seed <= 5; seed++) {
            check(Setup.builder(grid, meters).build(), attack, "X", List.of("S", "N"), absence, seed);
        }
    }

    static void check(Setup setup, String attack, String target, List<String> neighbours, Absence absence, long seed) {
        List<double[]> rows = TestGrids.rows(
                TestGrids.attacked(setup, attack + ",start=" + ONSET + ",meters=" + target), STEPS, seed);
        List<String> ids = setup.meters().stream().map(Meter::id).toList();
        SplittableRandom random = new SplittableRandom(seed);
        for (int step = 1; step <= STEPS; step++) {
            for (int neighbour = 0; neighbour < neighbours.size(); neighbour++) {
                if (absence.lacks(neighbour % 2, step, random)) {
                    rows.get(step - 1)[ids.indexOf(neighbours.get(neighbour))] = Double.NaN;
                }
            }
        }
        List<Event> events = Watch.of(setup, Detectors.DEFAULT, rows).events().stream()
                .filter(event -> event.finding().kind() == Finding.Kind.ATTACK)
                .toList();
        for (Event event : events) {
            List<Accusation> accused = event.finding().meters();
            assertThat(Watch.accused(event))
                    .as("seed %d, step %d", seed, event.step())
                    .contains(target);
            if (accused.size() > 1) {
                assertThat(accused.stream().map(Accusation::group).distinct())
                        .as("the groups of %s, seed %d, step %d", Watch.accused(event), seed, event.step())
                        .containsExactly(1);
            }
        }
        Event last = events.get(events.size() - 1);
        assertThat(Watch.accused(last)).as("seed %d", seed).containsExactly(target);
        if (attack.startsWith("fdi")) {
            assertThat(last.finding().meters().get(0).bias())
                    .isCloseTo(20 * setup.meters().get(ids.indexOf(target)).sigma(), withinPercentage(10));
        }
    }
}
