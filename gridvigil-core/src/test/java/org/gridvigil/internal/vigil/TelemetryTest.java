package org.gridvigil.internal.vigil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.gridvigil.internal.vigil.OperatedRuns.FLOW;
import static org.gridvigil.internal.vigil.OperatedRuns.GRID;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Notice;
import org.gridvigil.detect.Setup;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Telemetry;
import org.gridvigil.monitor.Event;
import org.gridvigil.simulation.Field;
import org.gridvigil.simulation.FieldEffect;
import org.gridvigil.simulation.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** SCADA as it is: deadbands, scan skew, lagging statuses, split buses, stale devices, spikes and dead feeds. */
class TelemetryTest {
    private static final Setup PLAIN =
            TestGrids.fullyMetered(GRID, ModelKind.AC).build();

    @ParameterizedTest
    @CsvSource({"2.5, false, 8", "6, false, 25", "6, true, 25"})
    void heldValuesAccuseNobodyAndAnAttackAmongThemIsNamed(double band, boolean stated, int sigmas) {
        Setup setup = stated ? OperatedRuns.withTelemetry(PLAIN, new Telemetry("", band * 0.01, 0)) : PLAIN;
        Field field = new Field(Set.of(FieldEffect.DEADBANDS), 1, band);
        Watch watch = Watch.of(
                OperatedRuns.scenario(setup, field, "fdi:start=700,sigmas=" + sigmas + ",meters=" + FLOW), 720, 1);

        assertThat(watch.alarms()).singleElement().extracting(Event::step).matches(step -> step >= 700 && step <= 706);
        assertThat(watch.events()).allMatch(event -> Watch.accused(event).equals(List.of(FLOW)));
    }

    @Test
    void noiseThatGrowsWithTheReadingIsAllowedForWhereItIsStated() {
        List<double[]> rows = TestGrids.rows(Scenario.of(PLAIN), 300, 1);
        SplittableRandom random = new SplittableRandom(2);
        rows.forEach(row -> Arrays.setAll(row, meter -> row[meter] * (1 + 0.03 * random.nextGaussian())));

        assertThat(Watch.of(OperatedRuns.withTelemetry(PLAIN, new Telemetry("", 0, 0.03)), "vigil", rows)
                        .events())
                .isEmpty();
        assertThat(Watch.of(PLAIN, "vigil", rows).events()).isNotEmpty();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void scanSkewAndLaggingStatusesAccuseNobody(long seed) {
        Scenario scenario = OperatedRuns.scenario(
                Field.of(seed, FieldEffect.SCAN_SKEW, FieldEffect.BREAKERS, FieldEffect.REDISPATCH));
        Watch watch = Watch.of(scenario, 720, seed);

        assertThat(watch.events()).allMatch(event -> event.finding().kind() == Finding.Kind.MOVEMENT);
        Map<Long, String> openings = OperatedRuns.starts(scenario, FieldEffect.BREAKERS, 720, seed);
        assertThat(watch.notices())
                .isNotEmpty()
                .allMatch(notice -> notice.cause() == Notice.Cause.STATUS && openings.containsValue(notice.at()));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void aSplitBusIsOneIncidentOfThatBus(long seed) {
        Scenario scenario = OperatedRuns.scenario(Field.of(seed, FieldEffect.BUS_SPLITS));
        Map<Long, String> splits = OperatedRuns.starts(scenario, FieldEffect.BUS_SPLITS, 720, seed);
        Watch watch = Watch.of(scenario, 720, seed);

        assertThat(splits).isNotEmpty();
        assertThat(watch.events()).allMatch(event -> event.finding().cause().equals(Optional.of(Finding.Cause.SPLIT)));
        assertThat(watch.outcomes().stream()
                        .collect(Collectors.toMap(
                                event -> event.finding().since(),
                                event -> event.finding().buses().get(0))))
                .isEqualTo(splits);
        assertThat(watch.outcomes().get(0).type()).isEqualTo(Event.Type.CLEAR);
    }

    @Test
    void aDeviceThatHoldsAllItsValuesIsStaleUntilItMoves() {
        List<double[]> rows = TestGrids.rows(Scenario.of(PLAIN), 120, 1);
        int[] own = IntStream.range(0, PLAIN.meters().size())
                .filter(meter -> PLAIN.meters().get(meter).device(GRID).equals("972"))
                .toArray();
        rows.subList(50, 90).forEach(row -> Arrays.stream(own).forEach(meter -> row[meter] = rows.get(49)[meter]));
        Watch watch = Watch.of(PLAIN, "vigil", rows);

        assertThat(watch.events()).extracting(Event::type).containsExactly(Event.Type.ALARM, Event.Type.CLEAR);
        Event clear = watch.outcomes().get(0);
        assertThat(clear.step()).isEqualTo(91);
        assertThat(clear.finding())
                .extracting(Finding::kind, Finding::cause, Finding::since, Finding::devices)
                .containsExactly(Finding.Kind.DATA_LOSS, Optional.of(Finding.Cause.STALE), 51L, List.of("972"));
        assertThat(clear.finding().note()).contains("replay");
        assertThat(watch.watchedShare(80))
                .isCloseTo(1 - (double) own.length / PLAIN.meters().size(), within(0.02));
    }

    @ParameterizedTest
    @EnumSource(
            value = ModelKind.class,
            names = {"AC", "DC"})
    void aFeedOfZerosIsOpenForAsLongAsItLasts(ModelKind model) {
        Setup setup = TestGrids.fullyMetered(GRID, model).build();
        List<double[]> rows = TestGrids.rows(Scenario.of(setup), 400, 1);
        rows.subList(50, 350).forEach(row -> Arrays.fill(row, 0));
        Watch watch = Watch.of(setup, "vigil", rows);

        assertThat(watch.events())
                .extracting(Event::type, Event::step)
                .containsExactly(tuple(Event.Type.ALARM, 51L), tuple(Event.Type.CLEAR, 351L));
        assertThat(watch.watchedShare(200)).isZero();
    }

    /** Returns a run whose history had spikes of up to 30 sigma, with spikes of some size on one meter at some steps. */
    private static Watch withSpikes(double sigmas, int... steps) {
        Map<String, Baseline.Habit> habits = PLAIN.meters().stream()
                .collect(Collectors.toMap(
                        Meter::id, meter -> new Baseline.Habit(0, 1, meter.sigma(), 0.005, Baseline.Residual.WHITE)));
        Baseline.Routine routine = new Baseline.Routine(Map.of(), Set.of(), 30, Map.of(), Set.of(), Set.of(), Set.of());
        Setup setup = PLAIN.toBuilder()
                .baseline(new Baseline(habits, Map.of(), 1000, routine))
                .build();
        List<double[]> rows = TestGrids.rows(Scenario.of(PLAIN), 150, 1);
        Arrays.stream(steps).forEach(step -> rows.get(step - 1)[OperatedRuns.meter(PLAIN, FLOW)] += sigmas * 0.01);
        return Watch.of(setup, "vigil", rows);
    }

    @Test
    void aSpikeLikeThoseInTheHistoryIsANotice() {
        Watch watch = withSpikes(30, 50, 130);

        assertThat(watch.events()).isEmpty();
        assertThat(watch.notices())
                .extracting(Notice::cause, Notice::at, Notice::since)
                .containsExactly(tuple(Notice.Cause.SPIKE, FLOW, 50L), tuple(Notice.Cause.SPIKE, FLOW, 130L));
    }

    @Test
    void aLargerSpikeOrARepeatedOneIsAnAttack() {
        assertThat(withSpikes(200, 50).outcomes())
                .singleElement()
                .extracting(Watch::accused)
                .isEqualTo(List.of(FLOW));
        assertThat(withSpikes(30, 50, 60).outcomes())
                .singleElement()
                .extracting(Watch::accused)
                .isEqualTo(List.of(FLOW));
    }

    @Test
    void aMonitorThatIsRestoredAtEveryStepOfAnOperatedDayGivesTheSameResults() {
        Scenario scenario = OperatedRuns.scenario(Field.all(1), "fdi:sigmas=10,start=120,end=150,meters=" + FLOW);
        List<double[]> rows = TestGrids.rows(scenario, 330, 1);
        Watch unbroken = Watch.of(scenario.setup(), "vigil", rows);
        Watch restored = Watch.restoredAtEachStep(scenario.setup(), rows);

        assertThat(unbroken.notices()).isNotEmpty();
        assertThat(restored.events()).isEqualTo(unbroken.events());
        assertThat(restored.notices()).isEqualTo(unbroken.notices());
        assertThat(restored.state(330)).isEqualTo(unbroken.state(330));
    }
}
