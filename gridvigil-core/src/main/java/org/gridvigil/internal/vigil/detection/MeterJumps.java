package org.gridvigil.internal.vigil.detection;

import static org.gridvigil.internal.vigil.detection.DetectionTuning.MAX_SCALE_CHANGE;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.MIN_JUMP_CORRELATION;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Baseline;
import org.gridvigil.internal.stats.Likelihood;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.residual.NormalizedResiduals;

/**
 * A one-frame test for meters whose noise is correlated from frame to frame. Their CUSUMs must be slow, because many
 * frames say the same thing. The start of an attack still stands out from what the frame before predicts.
 */
final class MeterJumps implements TestFamily {
    private final MeterTolerances tolerances;
    private final int[] meters;
    private final double[] lastResiduals;
    private final double[] lastScales;

    MeterJumps(MeterTolerances tolerances) {
        this.tolerances = tolerances;
        meters = correlatedMeters(tolerances);
        lastResiduals = new double[meters.length];
        lastScales = new double[meters.length];
    }

    /** Returns the meters that this test watches. */
    static int[] correlatedMeters(MeterTolerances tolerances) {
        return IntStream.range(0, tolerances.meters())
                .filter(meter -> tolerances.of(meter).correlation() >= MIN_JUMP_CORRELATION)
                .toArray();
    }

    @Override
    public TestName name() {
        return TestName.METER_JUMP;
    }

    @Override
    public boolean seesOnlyJumps() {
        return true;
    }

    @Override
    public double rateConstant() {
        return meters.length;
    }

    // u = (z(t) − ρ z(t−1)) / s, where s is the scale of what the correlation ρ does not predict
    @Override
    public double update(NormalizedResiduals residuals, long frame) {
        double largest = 0;
        for (int index = 0; index < meters.length; index++) {
            int meter = meters[index];
            Baseline.Residual usual = tolerances.of(meter);
            double z = residuals.of(meter);
            double scale = residuals.scale(meter);
            double jump = Math.abs(z - usual.correlation() * lastResiduals[index]);
            if (Math.abs(scale - lastScales[index]) < MAX_SCALE_CHANGE * scale && jump > residuals.slack(meter)) {
                largest = Math.max(largest, jump / usual.innovation());
            }
            lastResiduals[index] = z;
            lastScales[index] = scale;
        }
        return Likelihood.surpriseOfNormal(largest);
    }

    @Override
    public long onset(FittedFrame fit) {
        return fit.number();
    }

    /** No frame has a scale of zero, so the next one is compared with nothing. */
    @Override
    public void reset() {
        Arrays.fill(lastScales, 0);
    }

    @Override
    public void forgetLastFrame() {
        reset();
    }

    @Override
    public void archive(Archive archive) {
        archive.section(name().label(), 1, version -> {
            archive.keep(lastResiduals);
            archive.keep(lastScales);
        });
    }
}
