package org.gridvigil.stealth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.gridvigil.evaluation.Mean;
import org.gridvigil.evaluation.Runs;
import org.gridvigil.evaluation.Scores;
import org.gridvigil.evaluation.Workers;
import org.junit.jupiter.api.Test;

class StealthyDesignsTest {
    @Test
    void divergenceMatchesSampling() {
        Gaussian one = new Gaussian(new double[] {1, -1}, new double[][] {{2, 0.7}, {0.7, 1}});
        Gaussian other = Gaussian.pair(0.5, 3, -1);
        SplittableRandom random = new SplittableRandom(1);
        Mean sampled = Mean.of(Stream.generate(() -> one.sample(random))
                .limit(50_000)
                .mapToDouble(point -> one.logDensity(point) - other.logDensity(point))
                .toArray());
        assertThat(one.divergenceTo(other)).isCloseTo(sampled.value(), within(4 * sampled.error()));
    }

    @Test
    void theExampleDensityIsEquallyDivergentByThePapersFormula() {
        Gaussian halfway = StealthyDesigns.equallyDivergent(1, 4, 2, 1.2);
        double printed = 9.0 / (4 * 2) + Math.log(4 / (4 - 1.44)) / 2;
        assertThat(halfway.divergenceTo(Gaussian.pair(1, 2, 0))).isCloseTo(printed, within(1e-12));
        assertThat(halfway.divergenceTo(Gaussian.pair(4, 2, 0))).isCloseTo(printed, within(1e-12));
    }

    /** By hand, for variances 1 and 4: KL(f₁, f₀) = 3 − ln 4 = 1.614 and KL(f₀, f₁) = ln 4 − ¾ = 0.636. */
    @Test
    void onAndOffPeriodsFollowPropositionTwo() {
        Gaussian clean = Gaussian.pair(0, 1, 0);
        Gaussian jammed = Gaussian.pair(0, 4, 0);
        StealthyDesigns.OnOff design = StealthyDesigns.onOff(clean, jammed, 5);
        assertThat(design).isEqualTo(new StealthyDesigns.OnOff(3, 8));
        assertThat(StealthyDesigns.dutyBound(clean, jammed))
                .isCloseTo(0.636 / 2.25, within(1e-3))
                .isGreaterThan(design.duty());
    }

    /** The standard tables of one-sided CUSUM charts give a run length of 335 for k = 0.5 and h = 4. */
    @Test
    void theCusumHasItsTabulatedRunLength() {
        Gaussian clean = new Gaussian(new double[] {0}, new double[][] {{1}});
        Gaussian shifted = new Gaussian(new double[] {1}, new double[][] {{1}});
        Scores scores = seed -> {
            SplittableRandom random = new SplittableRandom(seed);
            KnownDensityTests tests = new KnownDensityTests(clean, shifted);
            return () -> {
                tests.add(clean.sample(random));
                return tests.cusum();
            };
        };
        assertThat(Runs.of(scores, 1600, 100_000, 4, Workers.inline(), "", 1)
                        .periodAt(4)
                        .mean())
                .isCloseTo(335, withinPercentage(10));
    }
}
