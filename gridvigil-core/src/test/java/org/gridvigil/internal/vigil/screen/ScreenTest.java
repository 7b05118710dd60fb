package org.gridvigil.internal.vigil.screen;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.internal.model.StatusChange;
import org.junit.jupiter.api.Test;

/** Each meter is judged by its own readings alone. */
class ScreenTest {
    private static final Grid GRID = TestGrids.chain(3);
    private static final Setup SETUP =
            Setup.builder(GRID, TestGrids.meters(GRID, "P:1-2 P:2-3 A:2 S:1-2")).build();

    private final Screen screen = new Screen(new CorrectedSetup(SETUP), 1e6, 0.01, 0.01);
    private final SplittableRandom random = new SplittableRandom(1);
    private long step;
    private Silence silence;

    private ScreenedFrame next(double... row) {
        Interval interval = new Interval(SETUP);
        interval.add(row);
        step++;
        silence = screen.silence(interval, step);
        return screen.frame(interval, 0, step, step);
    }

    private double noisy() {
        return random.nextGaussian(0.5, 0.01);
    }

    @Test
    void aHugePowerIsImpossibleButAHugeAngleIsOnlyUnwrapped() {
        assertThat(next(noisy(), -2e4, 2e4, 1).rejections())
                .containsExactly(new Rejection(1, Rejection.Reason.IMPOSSIBLE, 1));
    }

    @Test
    void aFrozenMeterIsRejectedSinceItsFirstRepeatAndUntilItMoves() {
        while (step < 200) {
            assertThat(next(noisy(), noisy(), noisy(), 1).rejections()).isEmpty();
        }
        List<Rejection> rejections = List.of();
        while (step < 215) {
            rejections = next(0.25, 0, noisy(), 1).rejections();
        }

        // The idle feeder and the status repeat themselves too, and that is normal.
        assertThat(rejections).containsExactly(new Rejection(0, Rejection.Reason.FROZEN, 202));
        assertThat(next(noisy(), 0, noisy(), 1).rejections()).isEmpty();
    }

    @Test
    void aMeterThatRoundsCoarselyIsNotFrozen() {
        while (step < 20_000) {
            assertThat(next(Math.rint(noisy() / 0.02) * 0.02, noisy(), noisy(), 1)
                            .rejections())
                    .isEmpty();
        }
    }

    /** Four meters that each lose a tenth of their readings miss n in a row 4·10⁻ⁿ times a step, and 10⁻⁸ is allowed. */
    @Test
    void aMeterIsSilentAfterTenStepsAndAStatusNever() {
        next(noisy(), noisy(), noisy(), 1);
        while (step < 10) {
            next(noisy(), Double.NaN, noisy(), Double.NaN);
            assertThat(silence.silent().isEmpty()).isTrue();
        }
        next(noisy(), Double.NaN, noisy(), Double.NaN);
        assertThat(silence.newlySilent()).containsExactly(new Silence.SilentMeter(1, 2));

        next(noisy(), Double.NaN, noisy(), Double.NaN);
        assertThat(silence.newlySilent()).isEmpty();
        assertThat(silence.silent().stream()).containsExactly(1);
        next(noisy(), noisy(), noisy(), Double.NaN);
        assertThat(silence.silent().isEmpty()).isTrue();
    }

    @Test
    void aSlowlyScannedMeterIsSilentAfterThreeOfItsGaps() {
        List<Long> found = new ArrayList<>();
        while (step < 200) {
            next(step % 8 == 0 && step <= 80 ? noisy() : Double.NaN, noisy(), noisy(), 1);
            silence.newlySilent().forEach(meter -> found.add(step));
        }
        assertThat(found).containsExactly(81L + 3 * 7);
    }

    @Test
    void onlyChangesOfAStatusAreHandedOn() {
        assertThat(next(noisy(), noisy(), noisy(), 1).statusChanges()).containsExactly(new StatusChange(0, true, true));
        assertThat(next(noisy(), noisy(), noisy(), Double.NaN).statusChanges()).isEmpty();
        assertThat(next(noisy(), noisy(), noisy(), 1).statusChanges()).isEmpty();
        assertThat(next(noisy(), noisy(), noisy(), 0).statusChanges())
                .containsExactly(new StatusChange(0, false, false));
    }
}
