package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.internal.stats.CusumRate;

/** CUSUMs on each meter alone, which find a few wrong meters among thousands.  */
final class MeterTests extends TestFamily {
    /** Shifts of the standardised residual. Neighbours differ threefold, which costs a quarter of the speed at worst. */
    private static final double[] SHIFTS = {0.65, -0.65, 1.8, -1.8, 4, -4};

    private static final double[] VARIANCE_RATIOS = {3, 15};

    private final boolean ofBias;
    private final double[] slopes;
    private final double[] drifts;
    private final double rateConstant;
    private final double[][] sums;
    private int leadingTest;
    private int leadingMeter;

    private MeterTests(String name, double share, boolean ofBias, int meters, double rateConstant) {
        super(name, share);
        this.ofBias = ofBias;
        this.rateConstant = rateConstant;
        // Bias: ℓ = δ z − δ²/2.  Jamming: ℓ = ½ (χ² (1 − 1/ρ) − d ln ρ).
        slopes = ofBias
                ? SHIFTS
                : Arrays.stream(VARIANCE_RATIOS)
                        .map(ratio -> (1 - 1 / ratio) / 2)
                        .toArray();
        drifts = ofBias
                ? Arrays.stream(SHIFTS).map(shift -> shift * shift / 2).toArray()
                : Arrays.stream(VARIANCE_RATIOS)
                        .map(ratio -> Math.log(ratio) / 2)
                        .toArray();
        sums = new double[slopes.length][meters];
    }

    static DoubleStream shifts() {
        return Arrays.stream(SHIFTS).filter(shift -> shift > 0);
    }

    static MeterTests ofBias(double share, int meters, int testedMeters) {
        double each = Arrays.stream(SHIFTS)
                .map(shift -> CusumRate.ofShift(Math.abs(shift)))
                .sum();
        return new MeterTests("meter-bias", share, true, meters, each * Math.max(1, testedMeters));
    }

    static MeterTests ofJamming(double share, int meters, int testedMeters, int freedom) {
        double each = Arrays.stream(VARIANCE_RATIOS)
                .map(ratio -> CusumRate.ofVarianceRatio(ratio, freedom))
                .sum();
        return new MeterTests("meter-jamming", share, false, meters, each * Math.max(1, testedMeters));
    }

    @Override
    boolean readsScatter() {
        return !ofBias;
    }

    @Override
    double rateConstant() {
        return rateConstant;
    }

    @Override
    double update(Evidence evidence, long frame) {
        double[] signal = ofBias ? evidence.signals : evidence.squares;
        double[] exposure = ofBias ? evidence.exposures : evidence.freedoms;
        for (int test = 0; test < sums.length; test++) {
            if (ofBias && evidence.excusesAny()) {
                Vectors.addScaled(sums[test], -Math.abs(slopes[test]), evidence.excused);
            }
            add(sums[test], slopes[test], signal, drifts[test], exposure);
        }
        findLeader();
        return sums[leadingTest][leadingMeter];
    }

    // g ← max(0, g + ℓ), in a loop plain enough for the JIT to vectorise
    private static void add(double[] sums, double slope, double[] signal, double drift, double[] exposure) {
        for (int meter = 0; meter < sums.length; meter++) {
            sums[meter] = Vectors.positivePart(sums[meter] + slope * signal[meter] - drift * exposure[meter]);
        }
    }

    /** The last leader is seldom beaten, so starting from it makes the comparisons predictable. */
    private void findLeader() {
        double largest = sums[leadingTest][leadingMeter];
        for (int test = 0; test < sums.length; test++) {
            double[] sum = sums[test];
            for (int meter = 0; meter < sum.length; meter++) {
                if (sum[meter] > largest) {
                    largest = sum[meter];
                    leadingTest = test;
                    leadingMeter = meter;
                }
            }
        }
    }

    /** Change points are not kept for every meter on every frame; the leader's is read from the history. */
    @Override
    long onset(History history, GainMatrix gain) {
        int leader = 0;
        double largest = 0;
        for (double[] sum : sums) {
            for (int meter = 0; meter < sum.length; meter++) {
                if (sum[meter] > largest) {
                    largest = sum[meter];
                    leader = meter;
                }
            }
        }
        List<Optional<Sample>> series = new ArrayList<>();
        for (long frame = history.oldest(); frame <= history.newest(); frame++) {
            series.add(history.sample(frame, leader, gain));
        }
        return history.oldest() + Onset.best(Onset.profile(series));
    }

    @Override
    void reset() {
        for (double[] sum : sums) {
            Arrays.fill(sum, 0);
        }
    }

    @Override
    void archive(Archive archive) {
        for (double[] sum : sums) {
            archive.keep(sum);
        }
    }
}
