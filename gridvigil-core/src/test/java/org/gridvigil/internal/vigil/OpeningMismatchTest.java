package org.gridvigil.internal.vigil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gridvigil.internal.vigil.OperatedRuns.FLOW;
import static org.gridvigil.internal.vigil.OperatedRuns.GRID;

import java.util.List;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Notice;
import org.gridvigil.detect.Setup;
import org.gridvigil.meter.Metering;
import org.gridvigil.monitor.Event;
import org.gridvigil.simulation.Field;
import org.gridvigil.simulation.FieldEffect;
import org.gridvigil.simulation.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Readings that do not fit from the first step are reported once, and must not blind the detector. */
class OpeningMismatchTest {
    private static final Setup PLAIN =
            TestGrids.fullyMetered(GRID, ModelKind.AC).build();

    private static void assertOneOpeningIncidentAndThen(Watch watch, long latestStep) {
        assertThat(watch.alarms()).hasSize(2);
        Event opening = watch.outcomes().get(0);
        assertThat(opening.type()).isEqualTo(Event.Type.CLEAR);
        assertThat(opening.finding().since()).isEqualTo(1);
        assertThat(watch.alarms().get(1).step()).isBetween(180L, latestStep);
        assertThat(watch.events())
                .allMatch(event -> Watch.accused(event).equals(event.incident() == 1 ? List.of() : List.of(FLOW)));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void wrongGainsAndImpedancesAreReportedOnceAndALaterAttackIsNamed(long seed) {
        Setup precise = Setup.builder(GRID, Metering.scada(GRID, 0.003)).build();
        Field field = Field.of(seed, FieldEffect.GAIN_ERRORS, FieldEffect.PARAMETER_ERRORS);
        Watch watch = Watch.of(
                OperatedRuns.scenario(precise, field, "fdi:sigmas=8,start=180,end=200,meters=" + FLOW), 720, seed);

        assertOneOpeningIncidentAndThen(watch, 186);
    }

    @ParameterizedTest
    @CsvSource({"1, 10", "2, 10", "3, 30", "4, 100"})
    void anAttackFromTheStartThatEndsIsARecoveryAndAccusesNobody(long seed, int sigmas) {
        Watch watch = Watch.of(
                TestGrids.attacked(
                        PLAIN,
                        "fdi:count=10,start=1,end=100,sigmas=" + sigmas,
                        "fdi:sigmas=100,start=180,meters=" + FLOW),
                200,
                seed);

        assertOneOpeningIncidentAndThen(watch, 181);
        assertThat(watch.notices())
                .filteredOn(notice -> notice.cause() == Notice.Cause.RECOVERY)
                .extracting(Notice::since)
                .containsExactly(101L);
    }

    @Test
    void noiseThatIsUnderstatedIsLearned() {
        Setup noisy = Setup.builder(GRID, Metering.scada(GRID, 0.03)).build();
        List<double[]> rows =
                TestGrids.rows(TestGrids.attacked(noisy, "fdi:sigmas=8,start=180,end=200,meters=" + FLOW), 500, 1);

        assertOneOpeningIncidentAndThen(Watch.of(PLAIN, "vigil", rows), 186);
    }

    @Test
    void aMismatchThatLeavesMostMetersUnwatchedStaysOpen() {
        Setup noisy = Setup.builder(GRID, Metering.activePower(GRID, 0.5)).build();
        Watch watch = Watch.of(
                TestGrids.fullyMetered(GRID, ModelKind.DC).build(),
                "vigil",
                TestGrids.rows(Scenario.of(noisy), 300, 1));

        assertThat(watch.outcomes(Finding.Kind.ATTACK))
                .singleElement()
                .extracting(Event::type)
                .isNotEqualTo(Event.Type.CLEAR);
        assertThat(watch.watchedShare(300)).isLessThan(0.5);
    }
}
