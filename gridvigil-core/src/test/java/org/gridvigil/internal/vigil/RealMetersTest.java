package org.gridvigil.internal.vigil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.gridvigil.BadInputException;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.evaluation.HistoryCalibrator;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.meter.Quantity;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.monitor.Sink;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Meters that drop out, freeze, are coarse, or are not as stated. */
class RealMetersTest {
    private static final Grid GRID = TestGrids.meshed(20, 5);
    private static final Setup SETUP =
            TestGrids.fullyMetered(GRID, ModelKind.AC).build();
    private static final String FIRST = "P:1000-993";

    @Test
    void aSilentMeterIsDataLossAndItsBusIsReported() {
        Grid chain = TestGrids.chain(3);
        Setup setup = Setup.builder(chain, TestGrids.meters(chain, "P:1-2 P:1 P:2-1 P:2-3"))
                .build();
        Watch watch = Watch.of(
                TestGrids.attacked(
                        setup, "silence:meters=P:2-3,start=20,end=100", "fdi:meters=P:1,bias=0.1,start=50,end=70"),
                120,
                1);
        Event loss = watch.outcomes().get(0);
        assertThat(List.of(
                        loss.type(),
                        loss.finding().kind(),
                        loss.finding().since(),
                        loss.finding().buses()))
                .containsExactly(Event.Type.CLEAR, Finding.Kind.DATA_LOSS, 20L, List.of("3"));
        assertThat(loss.finding().meters())
                .extracting(accused -> accused.meter().id(), Accusation::attack)
                .containsExactly(tuple("P:2-3", Accusation.Type.SILENT));
        assertThat(watch.outcomes())
                .hasSize(2)
                .last()
                .satisfies(attack -> assertThat(Watch.accused(attack)).containsExactly("P:1"));
    }

    /** Without injection meters, a lost P flow leaves an angle that only its Q meter sees, and only through curvature. */
    @Test
    void dropoutsAndGapsInSparseAcMeteringAccuseNobody() {
        Grid chain = TestGrids.chain(5);
        Setup setup = Setup.builder(
                        chain,
                        Metering.scada(chain, 0.01).stream()
                                .filter(meter -> meter.site().onBranch() || meter.quantity() == Quantity.VOLTAGE)
                                .toList())
                .build();
        List<double[]> rows =
                TestGrids.rows(TestGrids.attacked(setup, "silence:meters=P:4-5,start=1000,end=1500"), 3000, 1);
        SplittableRandom random = new SplittableRandom(1);
        rows.forEach(row -> Arrays.setAll(row, meter -> random.nextDouble() < 0.05 ? Double.NaN : row[meter]));
        Watch watch = Watch.of(setup, "vigil", rows);
        assertThat(watch.outcomes())
                .extracting(
                        event -> event.finding().kind(),
                        event -> event.finding().buses())
                .containsExactly(tuple(Finding.Kind.DATA_LOSS, List.of("5")));
        assertThat(watch.state(1500)[8] - watch.state(1500)[6]).isCloseTo(-0.02, within(0.02));
    }

    @Test
    void pullingAnAccusedMeterEndsItsAttack() {
        Watch watch = Watch.of(
                TestGrids.attacked(
                        SETUP,
                        "fdi:bias=0.1,start=20,meters=" + FIRST,
                        "silence:start=40,meters=" + FIRST,
                        "fdi:meters=P:951,bias=0.1"),
                120,
                1);
        assertThat(watch.outcomes())
                .extracting(event -> event.finding().kind(), Event::type)
                .containsExactly(
                        tuple(Finding.Kind.ATTACK, Event.Type.CLEAR),
                        tuple(Finding.Kind.DATA_LOSS, Event.Type.ALARM),
                        tuple(Finding.Kind.ATTACK, Event.Type.UPDATE));
    }

    @Test
    void aFrozenMeterIsNamedButCoarseAndIdleOnesAreNot() {
        List<double[]> rows =
                TestGrids.rows(TestGrids.attacked(SETUP, "frozen:start=300,end=340,meters=" + FIRST), 400, 1);
        int idle = SETUP.meters().stream().map(Meter::id).toList().indexOf("P:979");
        for (int row = 0; row < rows.size(); row++) {
            rows.get(row)[idle] = row > 100 ? 0 : rows.get(row)[idle];
            rows.get(row)[5] = Math.rint(rows.get(row)[5] / 0.02) * 0.02;
        }
        assertThat(Watch.of(SETUP, "vigil", rows).outcomes()).singleElement().satisfies(event -> {
            assertThat(event.finding().meters())
                    .extracting(accused -> accused.meter().id(), Accusation::attack)
                    .containsExactly(tuple(FIRST, Accusation.Type.FROZEN));
            assertThat(event.finding().since()).isEqualTo(300);
            assertThat(event.type()).isEqualTo(Event.Type.CLEAR);
        });
    }

    @Test
    void aBiasWellBelowTheSmallestThatMattersIsLeftAlone() {
        Setup lenient = SETUP.toBuilder().parameter("gamma", 0.1).build();
        Watch watch = Watch.of(
                TestGrids.attacked(
                        lenient, "fdi:bias=0.04,start=10,meters=" + FIRST, "fdi:meters=P:951,bias=0.1,start=200"),
                240,
                1);
        assertThat(watch.alarms())
                .singleElement()
                .satisfies(event -> assertThat(event.step()).isBetween(200L, 210L));
        assertThat(Watch.accused(watch.outcomes().get(0))).containsExactly("P:951");
    }

    /** Rows from a grid whose impedances are off by up to 3%, through meters with gain errors, offsets and half the stated noise. */
    private static List<double[]> fieldRows(int steps, double correlation, String... attacks) {
        SplittableRandom random = new SplittableRandom(7);
        Grid real = CorrectedSetup.correct(
                GRID,
                branch -> new Baseline.Correction(random.nextDouble(0.97, 1.03), random.nextDouble(0.97, 1.03), 1, 1));
        List<double[]> rows = TestGrids.rows(
                TestGrids.attacked(
                        Setup.builder(real, Metering.scada(real, 1e-6)).build(), attacks),
                steps,
                1);
        for (int meter = 0; meter < SETUP.meters().size(); meter++) {
            double gain = random.nextDouble(0.995, 1.005);
            double offset = random.nextDouble(-0.02, 0.02);
            double noise = 0;
            for (double[] row : rows) {
                noise = correlation * noise + Math.sqrt(1 - correlation * correlation) * 0.005 * random.nextGaussian();
                row[meter] = gain * row[meter] + offset + noise;
            }
        }
        return rows;
    }

    @Test
    void dataThatDoesNotFitFromTheStartGetsOneIncidentAndOnePieceOfAdvice() {
        List<String> advice = new ArrayList<>();
        List<Event> events = new ArrayList<>();
        Monitor monitor = new Monitor(SETUP, Detectors.named("vigil"), new Sink() {
            @Override
            public void event(Event event) {
                events.add(event);
            }

            @Override
            public void advice(String message) {
                advice.add(message);
            }
        });
        fieldRows(500, 0).forEach(row -> monitor.accept("", row));
        assertThat(advice).singleElement().asString().contains("calibrate");
        assertThat(events)
                .hasSizeLessThan(6)
                .allMatch(event -> event.incident() == 1)
                .last()
                .matches(event -> event.finding().meters().isEmpty());
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.8})
    void aBaselineMakesFieldDataQuietEvenThroughEventsThatItNeverSaw(double correlation) {
        List<double[]> rows = fieldRows(
                2400, correlation, "trip:bus=972,start=1700,end=1900", "fdi:bias=0.05,start=2300,meters=" + FIRST);
        List<double[]> history = rows.subList(0, 1200);
        history.get(100)[3] += 1e5;
        history.get(1000)[40] -= 0.5;
        Calibration calibration = HistoryCalibrator.calibrate(
                SETUP.toBuilder().falseAlarmPeriod(1e6).build(), history);
        Baseline baseline = calibration.baseline().orElseThrow();
        assertThat(calibration.measured().alarms()).isZero();
        assertThat(calibration.remarks())
                .anyMatch(remark -> remark.contains("row 101"))
                .anyMatch(remark -> remark.contains("too short"));
        assertThat(SETUP.meters().stream()
                        .mapToDouble(meter -> baseline.of(meter).sigma())
                        .average()
                        .orElseThrow())
                .isCloseTo(0.005, withinPercentage(3));
        assertThat(baseline.of(SETUP.meters().get(0)).residual().correlation()).isCloseTo(correlation, within(0.08));

        List<Event> accusing =
                Watch.of(SETUP.toBuilder().baseline(baseline).build(), "vigil", rows.subList(1200, 2400))
                        .events()
                        .stream()
                        .filter(event -> event.finding().kind() != Finding.Kind.MOVEMENT)
                        .toList();
        assertThat(accusing.get(0).step()).isBetween(1100L, 1110L);
        assertThat(Watch.accused(accusing.get(accusing.size() - 1))).containsExactly(FIRST);
    }

    @Test
    void aHistoryThatIsTooShortOrHoldsAnAttackIsSaidToBe() {
        assertThatThrownBy(() -> HistoryCalibrator.calibrate(SETUP, fieldRows(40, 0)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("too short");
        assertThat(HistoryCalibrator.calibrate(
                                SETUP, fieldRows(600, 0, "fdi:bias=0.1,start=500,end=560,meters=" + FIRST))
                        .remarks())
                .anyMatch(remark -> remark.contains("The check failed"));
    }
}
