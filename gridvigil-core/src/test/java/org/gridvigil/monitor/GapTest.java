package org.gridvigil.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Metering;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Simulated streams with a long stretch cut out, so that the state jumps between two rows. */
class GapTest {
    private static final Grid GRID = CalibratedSetups.GRID;
    private static final String METER = "P:1000-993";
    private static final int SAMPLES = CalibratedSetups.SAMPLES;
    private static final int STEPS_CUT = 1000;
    private static final int NO_GAP = -1;

    static Stream<String> detectors() {
        return Detectors.all().stream().map(DetectorFactory::name);
    }

    private static List<double[]> cut(Setup setup, int firstRow, int stepsCut, String... attacks) {
        List<double[]> rows = TestGrids.rows(TestGrids.attacked(setup, attacks), 160 + stepsCut, 3);
        rows.subList(firstRow, firstRow + stepsCut * setup.samples()).clear();
        return rows;
    }

    private static List<Event> events(Setup setup, String detector, List<double[]> rows, int gap) {
        return events(setup, detector, rows, gap, row -> false);
    }

    private static List<Event> events(
            Setup setup, String detector, List<double[]> rows, int gap, IntPredicate restoresAt) {
        List<Event> events = new ArrayList<>();
        Monitor monitor = new Monitor(setup, Detectors.named(detector), events::add);
        for (int row = 0; row < rows.size(); row++) {
            if (row == gap) {
                monitor.gap();
            }
            if (restoresAt.test(row)) {
                monitor = Monitor.restore(setup, Detectors.named(detector), events::add, monitor.save());
            }
            monitor.accept("", rows.get(row));
        }
        monitor.finish();
        return events;
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void aGapIsNoIncidentWhereverItFallsInAnInterval(String detector) {
        Setup setup = CalibratedSetups.of(detector);
        for (int gap : new int[] {1, 2, 5, 7, 10, 300, 301, 302, 303, 304}) {
            assertThat(events(setup, detector, cut(setup, gap, STEPS_CUT), gap))
                    .as("a gap before row %d", gap)
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"vigil", "hybrid-cusum", "shewhart", "euclidean"})
    void theSameJumpIsAnIncidentWhereNoTimeIsMissing(String detector) {
        Setup setup = CalibratedSetups.of(detector);
        assertThat(events(setup, detector, cut(setup, 302, STEPS_CUT), NO_GAP)).isNotEmpty();
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void anAttackThatStartsInAGapIsFoundAfterIt(String detector) {
        Setup setup = CalibratedSetups.of(detector);
        List<double[]> rows = cut(setup, 300, STEPS_CUT, "hybrid:max=0.2,jam-min=0.02,start=500");
        assertThat(events(setup, detector, rows, 300).get(0).step()).isBetween(61L, 91L);
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void anAttackAcrossAGapIsOneIncidentAndACheckpointChangesNothing(String detector) {
        Setup setup = CalibratedSetups.of(detector);
        for (int gap : new int[] {300, 302}) {
            List<double[]> rows = cut(setup, gap, STEPS_CUT, "hybrid:max=0.2,jam-min=0.02,start=30,end=1090");
            List<Event> events = events(setup, detector, rows, gap);
            assertThat(events).extracting(Event::incident).containsOnly(1);
            assertThat(events).noneMatch(event -> event.type() == Event.Type.CLEAR && event.step() <= 90);
            assertThat(events(setup, detector, rows, gap, row -> row >= gap && row <= gap + 2 * SAMPLES))
                    .isEqualTo(events);
        }
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void aCheckpointRemembersAGapThatIsStillAhead(String detector) {
        Setup setup = CalibratedSetups.of(detector);
        assertThat(events(setup, detector, cut(setup, 302, STEPS_CUT), 302, row -> row == 302 || row == 303))
                .isEmpty();
    }

    /** The synthetic day has 288 rows, so these gaps run from its night to its peak or back. */
    @ParameterizedTest
    @ValueSource(strings = {"dc", "ac", "phasors"})
    void hoursCutFromAMovingLoadAreNoMovementAndHideNoBias(String meters) {
        Setup setup = switch (meters) {
            case "dc" -> Setup.builder(GRID, Metering.activePower(GRID, 0.002)).build();
            case "ac" -> Setup.builder(GRID, Metering.scada(GRID, 0.002)).build();
            default -> Setup.builder(GRID, Metering.phasors(GRID, 0.0002)).build();
        };
        assertThat(events(setup, "vigil", cut(setup, 60, 130), NO_GAP))
                .extracting(event -> event.finding().kind())
                .contains(Finding.Kind.MOVEMENT);
        for (int gap : new int[] {1, 3, 20, 60, 150}) {
            assertThat(events(setup, "vigil", cut(setup, gap, 130), gap)).isEmpty();
        }
        String meter = meters.equals("phasors") ? "V:993" : METER;
        List<double[]> rows = cut(setup, 60, 130, "fdi:meters=" + meter + ",sigmas=10,start=40,end=220");
        List<Event> events = events(setup, "vigil", rows, 60);
        assertThat(events).extracting(Event::incident).containsOnly(1);
        assertThat(Watch.accused(events.get(events.size() - 1))).containsExactly(meter);
    }

    @Test
    void metersThatComeBackLateAfterAGapAreNoIncident() {
        for (String detector : detectors().toList()) {
            Setup setup = CalibratedSetups.of(detector);
            List<double[]> rows = cut(setup, 300, STEPS_CUT);
            rows.subList(300, 315).forEach(row -> Arrays.fill(row, 3, row.length, Double.NaN));
            assertThat(events(setup, detector, rows, 300)).as(detector).isEmpty();
        }
    }
}
