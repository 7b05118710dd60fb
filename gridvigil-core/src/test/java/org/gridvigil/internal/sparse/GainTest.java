package org.gridvigil.internal.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.inspection.Coverage;
import org.junit.jupiter.api.Test;

class GainTest {
    @Property(tries = 60, seed = "11")
    void agreesWithTheDenseInverse(
            @ForAll @IntRange(min = 1, max = 40) int size, @ForAll boolean paired, @ForAll long seed) {
        int states = paired ? 2 * size : size;
        SplittableRandom random = new SplittableRandom(seed);
        int[][] rows = new int[3 * states][];
        Arrays.setAll(
                rows,
                row -> row < states
                        ? new int[] {row}
                        : random.ints(3, 0, states).distinct().toArray());
        RowPattern pattern = new RowPattern(rows, states);
        double[] values = random.doubles(pattern.entries(), 0.5, 2)
                .map(value -> random.nextBoolean() ? value : -value)
                .toArray();
        double[] weights = IntStream.range(0, rows.length)
                .mapToDouble(row -> row >= states && row % 5 == 0 ? 0 : random.nextDouble(1e8, 1e9))
                .toArray();
        GainMatrix gain = new GainMatrix(new FactorPattern(pattern, paired));
        gain.factor(values, weights);

        DMatrixRMaj h = new DMatrixRMaj(rows.length, states);
        for (int row = 0; row < rows.length; row++) {
            for (int entry = pattern.start(row); entry < pattern.end(row); entry++) {
                h.set(row, pattern.column(entry), values[entry]);
            }
        }
        DMatrixRMaj inverse =
                CommonOps_DDRM.multTransA(h, CommonOps_DDRM.mult(CommonOps_DDRM.diag(weights), h, null), null);
        CommonOps_DDRM.invert(inverse);
        DMatrixRMaj fitted = CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(h, inverse, null), h, null);
        for (int row = 0; row < rows.length; row++) {
            assertThat(gain.fitVariance(row)).isCloseTo(fitted.get(row, row), withinPercentage(1e-6));
        }
        double[] solved = random.doubles(states, -1e8, 1e8).toArray();
        double[] expected = CommonOps_DDRM.mult(inverse, new DMatrixRMaj(solved), null).data;
        gain.solve(solved);
        assertThat(solved).containsExactly(expected, within(1e-8));
    }

    @Property(tries = 40, seed = "12")
    void reweightingAFewRowsAgreesWithAFreshFit(@ForAll @IntRange(min = 3, max = 30) int states, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int[][] rows = new int[2 * states][];
        Arrays.setAll(
                rows,
                row -> row < states
                        ? new int[] {row}
                        : random.ints(3, 0, states).distinct().toArray());
        RowPattern pattern = new RowPattern(rows, states);
        double[] values = random.doubles(pattern.entries(), 0.5, 2).toArray();
        double[] weights = random.doubles(rows.length, 1e8, 1e9).toArray();
        GainMatrix gain = new GainMatrix(new FactorPattern(pattern, false));
        gain.factor(values, weights);
        double[] residuals = random.doubles(rows.length, -1e-3, 1e-3).toArray();
        gain.project(residuals);
        int[] lowered = random.ints(5, 0, rows.length).distinct().toArray();
        Reweighting change = new Reweighting(gain, Arrays.stream(lowered), 0.01, residuals, row -> residuals[row]);

        double[] newWeights = weights.clone();
        Arrays.stream(lowered).forEach(row -> newWeights[row] *= 0.01);
        GainMatrix fresh = new GainMatrix(new FactorPattern(pattern, false));
        fresh.factor(values, newWeights);
        double[] move = new double[states];
        pattern.gradient(values, newWeights, residuals, move);
        fresh.solve(move);
        double[] left = residuals.clone();
        fresh.project(left);
        double decrease = IntStream.range(0, rows.length)
                .mapToDouble(
                        row -> weights[row] * residuals[row] * residuals[row] - newWeights[row] * left[row] * left[row])
                .sum();
        assertThat(change.move()).containsExactly(move, within(1e-6));
        assertThat(change.decrease()).isCloseTo(decrease, withinPercentage(1e-3));
    }

    @Test
    void findsTheBusesThatMetersLeaveUnobserved() {
        Grid chain = TestGrids.chain(5);
        // As many meters as states, but two of them say the same.
        Setup setup = Setup.builder(chain, TestGrids.meters(chain, "P:1-2 P:1 P:2-3 P:4-5"))
                .build();
        assertThat(new Coverage(setup).unobservedBuses()).containsExactly(3, 4);
        assertThat(new Coverage(TestGrids.fullyMetered(chain, ModelKind.AC).build()).unobservedBuses())
                .isEmpty();
    }
}
