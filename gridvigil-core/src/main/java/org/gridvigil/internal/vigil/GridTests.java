package org.gridvigil.internal.vigil;

import java.util.Arrays;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.internal.stats.CusumRate;

/** CUSUMs for a rise in a sum of squares over the whole grid: many meters, each slightly wrong. */
final class GridTests extends TestFamily {
    /** The alternatives' distances from clean data, in nats a frame. */
    private static final double[] DIVERGENCES = {0.7, 3.5, 16};

    private final boolean withScatter;
    private final double nominalFreedom;
    private final double[] slopes = new double[DIVERGENCES.length];
    private final double[] drifts = new double[DIVERGENCES.length];
    private final double[] ratios;
    private final double[] sums = new double[DIVERGENCES.length];
    private final long[] starts = new long[DIVERGENCES.length];
    private int leader;

    GridTests(String name, double share, boolean withScatter, double freedom) {
        super(name, share);
        this.withScatter = withScatter;
        nominalFreedom = Math.max(1, freedom);
        ratios = Arrays.stream(DIVERGENCES)
                .map(divergence -> CusumRate.ratioAtDivergence(divergence, nominalFreedom))
                .toArray();
        Arrays.setAll(slopes, test -> (1 - 1 / ratios[test]) / 2);
        Arrays.setAll(drifts, test -> Math.log(ratios[test]) / 2);
    }

    @Override
    boolean readsScatter() {
        return withScatter;
    }

    @Override
    double rateConstant() {
        return Arrays.stream(ratios)
                .map(ratio -> CusumRate.ofVarianceRatio(ratio, nominalFreedom))
                .sum();
    }

    // ℓ = ½ (χ² (1 − 1/ρ) − d ln ρ)
    @Override
    double update(Evidence evidence, long frame) {
        double squares = evidence.residualSquares() + (withScatter ? evidence.scatterSquares() : 0);
        double freedom = evidence.residualFreedom() + (withScatter ? evidence.scatterFreedom() : 0);
        leader = 0;
        for (int test = 0; test < sums.length; test++) {
            starts[test] = sums[test] == 0 ? frame : starts[test];
            if (evidence.rawFreedom() + evidence.scatterFreedom() >= 0.5) {
                sums[test] = Vectors.positivePart(sums[test] + slopes[test] * squares - drifts[test] * freedom);
            }
            leader = sums[test] > sums[leader] ? test : leader;
        }
        return sums[leader];
    }

    @Override
    long onset(History history, GainMatrix gain) {
        return starts[leader];
    }

    @Override
    void reset() {
        Arrays.fill(sums, 0);
    }

    @Override
    void archive(Archive archive) {
        archive.keep(sums);
        Arrays.setAll(starts, test -> archive.keep(starts[test]));
    }
}
