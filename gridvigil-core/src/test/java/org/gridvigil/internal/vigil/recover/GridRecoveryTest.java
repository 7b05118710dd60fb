package org.gridvigil.internal.vigil.recover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.internal.vigil.FirstStages;
import org.gridvigil.internal.vigil.residual.Distrust;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.KnownErrors;
import org.gridvigil.internal.vigil.track.DistrustedMeters;
import org.junit.jupiter.api.Test;

/** The trusted state, on a line of three buses whose last bus only two meters see. */
class GridRecoveryTest {
    private static final Grid GRID = TestGrids.chain(3);
    private static final Setup SETUP = Setup.builder(GRID, TestGrids.meters(GRID, "P:1-2 P:2-1 P:1 P:2-3 P:3-2"))
            .model(ModelKind.UNIT)
            .build();
    private static final double[] HONEST = {0.4, -0.4, 0.4, 0.2, -0.2};

    private final FirstStages stages = new FirstStages(SETUP);
    private final Recovery recovery = new GridRecovery(new CorrectedSetup(SETUP), stages.model());

    private void attackLastMeter(int dropped, List<Integer> alternatives) {
        FittedFrame clean = stages.add(HONEST);
        recovery.update(stages.frame(), clean, Optional.empty());
        double[] row = HONEST.clone();
        row[4] += 0.3;
        KnownErrors known = KnownErrors.of(List.of(Distrust.total(dropped)));
        FittedFrame fit = stages.add(known, row);
        recovery.update(
                stages.frame(),
                fit,
                Optional.of(new DistrustedMeters(7, known.suspected(), alternatives, false, true)));
    }

    @Test
    void withTheRightMeterDroppedItIsTheFit() {
        attackLastMeter(4, List.of());

        assertThat(recovery.angle(2)).isCloseTo(-0.6, within(1e-5));
        assertThat(recovery.reading(4)).isCloseTo(-0.2, within(1e-5));
        assertThat(recovery.busesUnobservedBy(7)).isEmpty();
    }

    @Test
    void withTheWrongOneOfTwoDroppedItKeepsTheLastStateAndSaysWhichBusThatIs() {
        attackLastMeter(3, List.of(4));

        assertThat(stages.model().fittedState().angle(2)).isCloseTo(-0.3, within(1e-5));
        assertThat(recovery.angle(2)).isCloseTo(-0.6, within(1e-3));
        assertThat(recovery.busesUnobservedBy(7)).containsExactly("3");
        assertThat(recovery.busesUnobservedBy(8)).isEmpty();
    }
}
