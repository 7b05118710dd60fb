package org.gridvigil.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every detector must do, on one linear set-up that suits them all. */
class DetectorContractTest {
    private static final Grid GRID = CalibratedSetups.GRID;
    private static final String METER = "P:1000-993";

    static Stream<String> detectors() {
        return Detectors.all().stream().map(DetectorFactory::name);
    }

    private static List<double[]> rows(Setup setup, int steps, String... attacks) {
        return TestGrids.rows(TestGrids.attacked(setup, attacks), steps, 3);
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void oneAttackIsOneIncidentAndTheNextIsAnother(String detector) {
        Setup setup = CalibratedSetups.of(detector);
        Watch watch = Watch.of(
                setup,
                detector,
                rows(
                        setup,
                        900,
                        "hybrid:max=0.2,jam-min=0.02,start=100,end=180",
                        "hybrid:max=0.2,jam-min=0.02,start=550,end=630"));
        assertThat(watch.alarms()).hasSize(2);
        assertThat(watch.alarms().get(0).step()).isBetween(100L, 130L);
        assertThat(watch.alarms().get(1).step()).isBetween(550L, 580L);
        assertThat(watch.outcomes()).extracting(Event::type).containsOnly(Event.Type.CLEAR);
        assertThat(watch.outcomes().get(0).step()).isGreaterThan(180);
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void aRestoredMonitorGivesTheSameEvents(String detector) {
        Setup setup = CalibratedSetups.of(detector);
        List<double[]> rows = rows(
                setup,
                260,
                "hybrid:meters=" + METER + ",bias=0.3,jam-variance=0.05,start=60,end=120",
                "jamming:min=0.02,start=190,end=230");
        List<Event> events = new ArrayList<>();
        Monitor monitor = new Monitor(setup, Detectors.named(detector), events::add);
        for (int row = 0; row < rows.size(); row++) {
            monitor = row % 37 == 0
                    ? Monitor.restore(setup, Detectors.named(detector), events::add, monitor.save())
                    : monitor;
            monitor.accept("", rows.get(row));
        }
        monitor.finish();
        assertThat(events)
                .isNotEmpty()
                .isEqualTo(Watch.of(setup, detector, rows).events());
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void noValueSilencesIt(String detector) {
        Setup setup = CalibratedSetups.of(detector);
        for (double wild : new double[] {1e9, -1e155, Double.MAX_VALUE}) {
            List<double[]> rows = rows(setup, 700, "hybrid:max=0.2,jam-min=0.02,start=600");
            rows.subList(250, 400).forEach(row -> row[0] = wild);
            Watch watch = Watch.of(setup, detector, rows);
            assertThat(watch.alarms())
                    .extracting(Event::step)
                    .anyMatch(step -> step >= 51 && step <= 81)
                    .anyMatch(step -> step >= 600 && step <= 630);
            assertThat(Arrays.stream(watch.state(700))).allMatch(Double::isFinite);
        }
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void missingReadingsAreNoAttack(String detector) {
        Setup setup = CalibratedSetups.of(detector);
        List<double[]> rows = rows(setup, 200);
        SplittableRandom random = new SplittableRandom(1);
        double[] marks = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
        rows.forEach(row -> Arrays.setAll(row, meter -> random.nextDouble() < 0.05 ? marks[meter % 3] : row[meter]));
        rows.subList(500, 505).forEach(row -> Arrays.fill(row, Double.NaN));
        assertThat(Watch.of(setup, detector, rows).events()).isEmpty();
    }

    @Test
    void aCheckpointRefusesDamageAndOtherSetUps() {
        Setup setup = CalibratedSetups.of("vigil");
        DetectorFactory vigil = Detectors.named("vigil");
        byte[] saved = new Monitor(setup, vigil, event -> {}).save();
        assertThatThrownBy(() -> Monitor.restore(setup.toBuilder().samples(4).build(), vigil, event -> {}, saved))
                .hasMessageContaining("another grid, meter set");
        saved[saved.length / 2] ^= 1;
        assertThatThrownBy(() -> Monitor.restore(setup, vigil, event -> {}, saved))
                .hasMessageContaining("damaged");
    }

    @Test
    void thePapersDetectorsPointToVigilForAc() {
        Setup ac = TestGrids.fullyMetered(GRID, ModelKind.AC).processSigma(0.01).build();
        assertThatThrownBy(() -> Detectors.named("hybrid-cusum").create(ac))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("linear model", "vigil");
    }
}
