package org.gridvigil.internal.vigil.residual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ejml.simple.SimpleMatrix;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.vigil.DenseDc;
import org.gridvigil.internal.vigil.FirstStages;
import org.junit.jupiter.api.Test;

/** The residual stage against dense least squares. */
class FitterTest {
    private static final Setup SETUP =
            TestGrids.fullyMetered(TestGrids.meshed(10, 1), ModelKind.UNIT).build();
    private static final SimpleMatrix H = DenseDc.jacobian(SETUP, Set.of());
    private static final int METERS = SETUP.meters().size();

    private final FirstStages stages = new FirstStages(SETUP);
    private final SplittableRandom random = new SplittableRandom(1);

    private double[] row() {
        return DenseDc.readings(H, random.doubles(H.getNumCols(), -0.2, 0.2).toArray(), 0.01, random);
    }

    @Test
    void residualsAreNormalisedAsInTheTextbook() {
        double[] row = row();
        SimpleMatrix s = DenseDc.projection(H);
        SimpleMatrix r = s.mult(new SimpleMatrix(row));

        NormalizedResiduals residuals = stages.add(row).residuals();

        for (int meter = 0; meter < METERS; meter++) {
            assertThat(residuals.of(meter))
                    .isCloseTo(r.get(meter) / (0.01 * Math.sqrt(s.get(meter, meter))), within(1e-3));
        }
        assertThat(residuals.chiSquare()).isCloseTo(r.dot(r) / 1e-4, within(1e-3));
        assertThat(residuals.freedom()).isCloseTo(METERS - H.getNumCols(), within(1e-3));
    }

    @Test
    void aSampleIsWhatAFitWithoutItsMeterLeavesWhetherOrNotTheMeterIsDropped() {
        double[] row = row();
        row[3] += 0.5;
        SimpleMatrix without = H.copy();
        without.setRow(3, 0, new double[H.getNumCols()]);
        SimpleMatrix prediction = H.getRow(3).mult(without.pseudoInverse());

        MeterSample trusted = stages.add(row).sample(1, 3).orElseThrow();
        FittedFrame refitted = stages.refit(KnownErrors.of(List.of(Distrust.total(3))));

        for (MeterSample sample : List.of(trusted, refitted.sample(1, 3).orElseThrow())) {
            assertThat(sample.deviation())
                    .isCloseTo(row[3] - prediction.mult(new SimpleMatrix(row)).get(0), within(1e-5));
            assertThat(sample.variance()).isCloseTo(1e-4 * (1 + prediction.dot(prediction)), within(1e-8));
        }
        assertThat(refitted.residuals().of(3)).isZero();
        assertThat(refitted.residuals().freedom()).isCloseTo(METERS - H.getNumCols() - 1, within(1e-3));
    }

    @Test
    void nothingThatHappensLaterChangesAWindowOfEvidence() {
        IntStream.range(0, 5).forEach(frame -> stages.add(row()));
        EvidenceWindow evidence = stages.evidence();
        List<double[]> before = contents(evidence);

        stages.refit(KnownErrors.of(List.of(Distrust.total(0))));
        stages.fitter().forgetMeter(2);
        stages.fitter().toggleBranches(List.of(1));
        IntStream.range(0, 2 * ResidualTuning.MAX_HISTORY_FRAMES).forEach(frame -> stages.add(row()));
        contents(evidence).forEach(array -> Arrays.fill(array, 7));

        assertThat(contents(evidence)).containsExactlyElementsOf(before);
    }

    private static List<double[]> contents(EvidenceWindow evidence) {
        NetworkEvidence network = evidence.network().orElseThrow();
        List<double[]> contents = new ArrayList<>(List.of(
                network.readings(),
                network.deviations(),
                network.weights(),
                network.state(),
                network.stateBefore(4, 5).orElseThrow(),
                new double[] {network.isClosed(1) ? 1 : 0},
                evidence.model().trustedWeights(),
                evidence.model().sensitivity(evidence.model().trustedWeights()).residualsOf(1, 1)));
        LongStream.rangeClosed(1, 5)
                .forEach(frame -> contents.add(evidence.residuals().frame(frame).toArray()));
        return contents;
    }

    @Test
    void whatIsForgottenIsNoLongerEvidence() {
        IntStream.range(0, 6).forEach(frame -> stages.add(row()));
        stages.fitter().forgetBefore(4);
        stages.fitter().forgetMeter(2);

        FittedFrame fit = stages.add(row());

        assertThat(fit.oldestFrame()).isEqualTo(4);
        assertThat(stages.evidence().residuals().samples(4, 2, fit.sensitivity()))
                .extracting(Optional::isPresent)
                .containsExactly(false, false, false, true);
    }
}
