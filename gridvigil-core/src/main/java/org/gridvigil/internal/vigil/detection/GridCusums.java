package org.gridvigil.internal.vigil.detection;

import static org.gridvigil.internal.vigil.detection.DetectionTuning.GRID_DIVERGENCES;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.MIN_GRID_FREEDOM;

import java.util.Arrays;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.internal.stats.CusumRate;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.NormalizedResiduals;

/** CUSUMs for a rise in the sum of squares over the whole grid. They find many meters that are each slightly wrong. */
final class GridCusums implements TestFamily {
    private final boolean withScatter;
    private final double nominalFreedom;
    private final double[] ratios;
    private final double[] slopes;
    private final double[] drifts;
    private final double[] sums;

    /** The first frame after each statistic was last zero. */
    private final long[] starts;

    private int leader;

    private GridCusums(boolean withScatter, double freedom) {
        this.withScatter = withScatter;
        nominalFreedom = Math.max(1, freedom);
        ratios = GRID_DIVERGENCES.stream()
                .mapToDouble(divergence -> CusumRate.ratioAtDivergence(divergence, nominalFreedom))
                .toArray();
        slopes = Arrays.stream(ratios).map(ratio -> (1 - 1 / ratio) / 2).toArray();
        drifts = Arrays.stream(ratios).map(ratio -> Math.log(ratio) / 2).toArray();
        sums = new double[ratios.length];
        starts = new long[ratios.length];
    }

    /** Watches the fit's χ², which has so many degrees of freedom when every meter reports. */
    static GridCusums ofResiduals(double freedom) {
        return new GridCusums(false, freedom);
    }

    /** Watches that χ² together with the scatter within frames. */
    static GridCusums ofResidualsAndScatter(double freedom) {
        return new GridCusums(true, freedom);
    }

    @Override
    public TestName name() {
        return withScatter ? TestName.GRID_JAMMING : TestName.GRID_RESIDUAL;
    }

    @Override
    public boolean isGridWide() {
        return true;
    }

    @Override
    public boolean readsScatter() {
        return withScatter;
    }

    @Override
    public double rateConstant() {
        return Arrays.stream(ratios)
                .map(ratio -> CusumRate.ofVarianceRatio(ratio, nominalFreedom))
                .sum();
    }

    // ℓ = ½ (χ² (1 − 1/ρ) − d ln ρ)
    @Override
    public double update(NormalizedResiduals residuals, long frame) {
        double squares = residuals.toleratedChiSquare() + (withScatter ? residuals.scatterSquares() : 0);
        double freedom = residuals.toleratedFreedom() + (withScatter ? residuals.scatterFreedom() : 0);
        leader = 0;
        for (int test = 0; test < sums.length; test++) {
            starts[test] = sums[test] == 0 ? frame : starts[test];
            if (residuals.freedom() + residuals.scatterFreedom() >= MIN_GRID_FREEDOM) {
                sums[test] = Vectors.positivePart(sums[test] + slopes[test] * squares - drifts[test] * freedom);
            }
            leader = sums[test] > sums[leader] ? test : leader;
        }
        return sums[leader];
    }

    @Override
    public long onset(FittedFrame fit) {
        return starts[leader];
    }

    @Override
    public void reset() {
        Arrays.fill(sums, 0);
    }

    @Override
    public void archive(Archive archive) {
        archive.section(name().label(), 1, version -> {
            archive.keep(sums);
            Arrays.setAll(starts, test -> archive.keep(starts[test]));
        });
    }
}
