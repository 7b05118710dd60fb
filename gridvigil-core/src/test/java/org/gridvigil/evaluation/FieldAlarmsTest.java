package org.gridvigil.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.meter.Metering;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Field;
import org.gridvigil.simulation.FieldEffect;
import org.gridvigil.simulation.LoadShape;
import org.gridvigil.simulation.Scenario;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Evaluation on an operated grid, where some incidents are true and no attack. */
class FieldAlarmsTest {
    private static final DetectorFactory VIGIL = Detectors.named(Detectors.DEFAULT);
    private static final Setup SETUP =
            TestGrids.fullyMetered(TestGrids.meshed(20, 1), ModelKind.DC).build();

    private static Scenario operated(FieldEffect effect) {
        return Scenario.operated(SETUP, LoadShape.synthetic(), Field.of(1, effect));
    }

    @Test
    void aSilentDeviceIsAnIncidentButNoFalseAlarm() {
        Scenario scenario = operated(FieldEffect.SILENT_DEVICES);
        assertThat(Watch.of(scenario, 360, 1).alarms()).hasSize(1);

        DoubleSupplier alarms = Scores.ofAlarms(scenario, VIGIL, SETUP).start(1);
        assertThat(DoubleStream.generate(alarms).limit(360)).containsOnly(0.0);
    }

    @Test
    void aMismatchFromTheStartIsNoFalseAlarm() {
        Setup precise = Setup.builder(SETUP.grid(), Metering.activePower(SETUP.grid(), 1e-4))
                .build();
        Scenario scenario =
                Scenario.operated(precise, LoadShape.synthetic(), Field.of(1, FieldEffect.PARAMETER_ERRORS));
        assertThat(Watch.of(scenario, 8, 1).alarms()).hasSize(1);

        assertThat(DoubleStream.generate(
                                Scores.ofAlarms(scenario, VIGIL, precise).start(1))
                        .limit(8))
                .containsOnly(0.0);
    }

    @Test
    void anAttackCountsAsOneAlarmAmongSuchIncidents() {
        Scenario attacked = operated(FieldEffect.SILENT_DEVICES)
                .with(Attack.parse("fdi:sigmas=30,start=300,meters="
                        + SETUP.meters().get(3).id()));

        double[] alarms = DoubleStream.generate(
                        Scores.ofAlarms(attacked, VIGIL, SETUP).start(1))
                .limit(360)
                .toArray();
        assertThat(IntStream.rangeClosed(1, 360).filter(step -> alarms[step - 1] > 0))
                .containsExactly(300);
    }

    @Test
    @Tag("slow")
    void theDayBeforeTeachesTheBrokenMetersToTheTrials() {
        Scenario scenario = operated(FieldEffect.BROKEN_METERS);
        Evaluator evaluator = new Evaluator(Workers.inline(), 1);
        Setup calibrated = evaluator.afterHistory(scenario, SETUP, 300, remark -> {});

        assertThat(Watch.of(SETUP, Detectors.DEFAULT, scenario.start(2).rows(60))
                        .alarms())
                .isNotEmpty();
        assertThat(Watch.of(calibrated, Detectors.DEFAULT, scenario.start(2).rows(60))
                        .alarms())
                .isEmpty();
    }
}
