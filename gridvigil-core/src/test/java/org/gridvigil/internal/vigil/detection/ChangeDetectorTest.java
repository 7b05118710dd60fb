package org.gridvigil.internal.vigil.detection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.vigil.DenseDc;
import org.gridvigil.internal.vigil.FirstStages;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the detection stage says of a change: which tests fire, since when, and whether it is only movement. */
class ChangeDetectorTest {
    private static final Setup SETUP = TestGrids.fullyMetered(TestGrids.meshed(10, 1), ModelKind.UNIT)
            .samples(5)
            .processSigma(0.01)
            .build();
    private static final SimpleMatrix H = DenseDc.jacobian(SETUP, Set.of());

    private final FirstStages stages = new FirstStages(SETUP);
    private final SplittableRandom random = new SplittableRandom(1);
    private final FalseAlarmBudget budget = new FalseAlarmBudget(SETUP, stages.tolerances());
    private final ChangeDetector tests = new ChangeDetector(
            new TestBank(SETUP, stages.model().nominalSensitivity(), 1e-3, stages.tolerances(), budget),
            new StateJumpDetector(SETUP, stages.model().fittedState(), budget),
            SETUP.samples());
    private final double[] angles = new double[H.getNumCols()];
    private Optional<Movement> jump;

    private record Context(boolean mayCauseScatter, boolean isFitUnsettled) implements TestContext {
        static final Context QUIET = new Context(false, false);

        @Override
        public OptionalLong movingSince(String test) {
            return OptionalLong.empty();
        }
    }

    private Detection next(Context context, Consumer<double[]> eachRow) {
        double[][] rows = new double[SETUP.samples()][];
        for (int row = 0; row < rows.length; row++) {
            rows[row] = DenseDc.readings(H, angles, 0.01, random);
            eachRow.accept(rows[row]);
        }
        FittedFrame fit = stages.add(rows);
        Detection detection = tests.testResiduals(stages.frame(), fit, context);
        jump = tests.testState(stages.frame(), fit, context);
        return detection;
    }

    private void cleanFrames(int count) {
        for (int frame = 0; frame < count; frame++) {
            assertThat(next(Context.QUIET, row -> {})).isEqualTo(Detection.NONE);
            assertThat(jump).isEmpty();
        }
    }

    private Detection firstDetection(Context context, Consumer<double[]> eachRow) {
        return Stream.generate(() -> next(context, eachRow))
                .limit(30)
                .filter(found -> !found.equals(Detection.NONE))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aWeakBiasAlarmsLaterButIsDatedFromItsStart() {
        cleanFrames(40);
        Alarm alarm =
                firstDetection(Context.QUIET, row -> row[4] += 0.014).alarm().orElseThrow();

        assertThat(stages.frame().number()).isGreaterThan(42);
        assertThat(alarm.tests()).contains(TestName.METER_BIAS);
        assertThat(alarm.pointsAtMeter()).isTrue();
        assertThat(alarm.onset()).isBetween(39L, 43L);
    }

    @Test
    void scatterThatAStateExplainsIsMovement() {
        cleanFrames(10);
        Detection detection = firstDetection(Context.QUIET, this::moveState);

        assertThat(detection.alarm()).isEmpty();
        assertThat(detection.movement()).contains(new Movement("state-scatter", 11, List.of()));
        assertThat(detection.scatterExplainedFrom()).hasValue(11);
    }

    @Test
    void theSameScatterIsAnAlarmWhileMetersMayBeJammed() {
        cleanFrames(10);
        assertThat(firstDetection(new Context(true, false), this::moveState).alarm())
                .isPresent();
    }

    private void moveState(double[] row) {
        double[] moved =
                DenseDc.readings(H, random.doubles(angles.length, -0.2, 0.2).toArray(), 0, random);
        Arrays.setAll(row, meter -> row[meter] + moved[meter]);
    }

    @Test
    void scatterOfEachMeterAloneIsAnAlarm() {
        cleanFrames(10);
        Detection detection = firstDetection(
                Context.QUIET, row -> Arrays.setAll(row, meter -> random.nextGaussian(row[meter], 0.03)));

        assertThat(detection.alarm().orElseThrow().tests()).contains(TestName.GRID_JAMMING);
        assertThat(detection.movement()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aJumpOfTheStateIsMovementAtItsBusUnlessTheFitIsUnsettled(boolean unsettled) {
        cleanFrames(10);
        angles[3] += 0.5;

        assertThat(next(new Context(false, unsettled), row -> {})).isEqualTo(Detection.NONE);
        assertThat(jump.isPresent()).isNotEqualTo(unsettled);
        jump.ifPresent(movement -> assertThat(movement.buses())
                .contains(SETUP.grid().buses().get(4).id()));
    }
}
