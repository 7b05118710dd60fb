package org.gridvigil.internal.vigil.detection;

import static org.gridvigil.internal.vigil.detection.DetectionTuning.BIAS_SHIFTS;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.JAMMING_RATIOS;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.internal.stats.CusumRate;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.MeterSample;
import org.gridvigil.internal.vigil.residual.NormalizedResiduals;

/** CUSUMs on each meter alone, for a bias or for jamming. They find a few wrong meters among thousands. */
final class MeterCusums implements TestFamily {
    private final TestName name;
    private final boolean ofBias;
    private final double[] slopes;
    private final double[] drifts;
    private final double rateConstant;

    /** The statistic of each strength for each meter. */
    private final double[][] sums;

    private int leadingTest;
    private int leadingMeter;

    private MeterCusums(TestName name, double[] slopes, double[] drifts, int meters, double rateConstant) {
        this.name = name;
        this.slopes = slopes;
        this.drifts = drifts;
        this.rateConstant = rateConstant;
        ofBias = name == TestName.METER_BIAS;
        sums = new double[slopes.length][meters];
    }

    // ℓ = δ z − δ²/2 for a shift δ
    static MeterCusums ofBias(int meters, int testedMeters) {
        double[] shifts = BIAS_SHIFTS.stream()
                .flatMapToDouble(shift -> DoubleStream.of(shift, -shift))
                .toArray();
        double eachMeter = Arrays.stream(shifts)
                .map(shift -> CusumRate.ofShift(Math.abs(shift)))
                .sum();
        return new MeterCusums(
                TestName.METER_BIAS,
                shifts,
                Arrays.stream(shifts).map(shift -> shift * shift / 2).toArray(),
                meters,
                eachMeter * Math.max(1, testedMeters));
    }

    // ℓ = ½ (χ² (1 − 1/ρ) − d ln ρ) for ρ times the variance, with d degrees of freedom
    static MeterCusums ofJamming(int meters, int testedMeters, int freedom) {
        double eachMeter = JAMMING_RATIOS.stream()
                .mapToDouble(ratio -> CusumRate.ofVarianceRatio(ratio, freedom))
                .sum();
        return new MeterCusums(
                TestName.METER_JAMMING,
                JAMMING_RATIOS.stream()
                        .mapToDouble(ratio -> (1 - 1 / ratio) / 2)
                        .toArray(),
                JAMMING_RATIOS.stream()
                        .mapToDouble(ratio -> Math.log(ratio) / 2)
                        .toArray(),
                meters,
                eachMeter * Math.max(1, testedMeters));
    }

    @Override
    public TestName name() {
        return name;
    }

    @Override
    public boolean readsScatter() {
        return !ofBias;
    }

    @Override
    public double rateConstant() {
        return rateConstant;
    }

    @Override
    public double update(NormalizedResiduals residuals, long frame) {
        double[] signals = ofBias ? residuals.signals() : residuals.squares();
        double[] samples = ofBias ? residuals.sampleShares() : residuals.freedoms();
        for (int test = 0; test < sums.length; test++) {
            if (ofBias && residuals.toleratesShifts()) {
                boolean largest = test >= sums.length - 2;
                Vectors.addScaled(
                        sums[test],
                        -Math.abs(slopes[test]),
                        largest ? residuals.toleratedLargeShifts() : residuals.toleratedShifts());
            }
            add(sums[test], slopes[test], signals, drifts[test], samples);
        }
        findLeader();
        return sums[leadingTest][leadingMeter];
    }

    // g ← max(0, g + ℓ), in a loop that is plain enough for the JIT to vectorise
    private static void add(double[] sums, double slope, double[] signals, double drift, double[] samples) {
        for (int meter = 0; meter < sums.length; meter++) {
            sums[meter] = Vectors.positivePart(sums[meter] + slope * signals[meter] - drift * samples[meter]);
        }
    }

    /** Finds the largest statistic. It starts from the last one, which is seldom beaten, so that the branch predicts well. */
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

    /** Keeping a change point for every meter would slow every frame, so the leader's is found in the history instead. */
    @Override
    public long onset(FittedFrame fit) {
        // A search from the first meter settles ties in the same way whether or not the detector was restored.
        leadingTest = 0;
        leadingMeter = 0;
        findLeader();
        List<Optional<MeterSample>> series = LongStream.rangeClosed(fit.oldestFrame(), fit.number())
                .mapToObj(frame -> fit.sample(frame, leadingMeter))
                .toList();
        return fit.oldestFrame()
                + ChangePoint.best(
                        ChangePoint.logLikelihoods(series, fit.residuals().slack(leadingMeter)));
    }

    @Override
    public void reset() {
        for (double[] sum : sums) {
            Arrays.fill(sum, 0);
        }
    }

    @Override
    public void reset(BitSet meters) {
        for (double[] sum : sums) {
            meters.stream().forEach(meter -> sum[meter] = 0);
        }
    }

    @Override
    public void addMetersAt(double threshold, BitSet meters) {
        for (double[] sum : sums) {
            IntStream.range(0, sum.length)
                    .filter(meter -> sum[meter] >= threshold)
                    .forEach(meters::set);
        }
    }

    @Override
    public void archive(Archive archive) {
        archive.section(name.label(), 1, version -> Arrays.stream(sums).forEach(archive::keep));
    }
}
