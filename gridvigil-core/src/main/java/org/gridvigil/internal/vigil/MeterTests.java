package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.sparse.Gain;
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

    // The strengths go in pairs, which halves the passes over the meters.
    @Override
    double update(Evidence evidence, long frame) {
        double[] signal = ofBias ? evidence.signals : evidence.squares;
        double[] exposure = ofBias ? evidence.exposures : evidence.freedoms;
        double[] excused = evidence.excused;
        double largest = 0;
        for (int test = 0; test < sums.length; test += 2) {
            double[] first = sums[test];
            double[] second = sums[test + 1];
            double firstSlope = slopes[test];
            double secondSlope = slopes[test + 1];
            double firstDrift = drifts[test];
            double secondDrift = drifts[test + 1];
            double excuse = ofBias ? firstSlope : 0;
            for (int meter = 0; meter < first.length; meter++) {
                double toll = excuse * excused[meter];
                double one = first[meter] + firstSlope * signal[meter] - firstDrift * exposure[meter] - toll;
                double other = second[meter] + secondSlope * signal[meter] - secondDrift * exposure[meter] - toll;
                // max(0, sum) without a branch, which would be mispredicted half of the time
                first[meter] = (one + Math.abs(one)) * 0.5;
                second[meter] = (other + Math.abs(other)) * 0.5;
                if (one > largest || other > largest) {
                    largest = Math.max(one, other);
                }
            }
        }
        return largest;
    }

    /** Change points are not kept for every meter on every frame; the leader's is read from the history. */
    @Override
    long onset(History history, Gain gain) {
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
