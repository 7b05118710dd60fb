package org.gridvigil.internal.vigil;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Baseline;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.stats.Likelihood;

/**
 * A one-frame test for meters whose noise is correlated. Their CUSUMs must be slow, since many frames say the same, but
 * the start of an attack stands out from what the frame before predicts.
 */
final class JumpTests extends TestFamily {
    static final String NAME = "meter-jump";
    static final double MIN_CORRELATION = 0.5;

    /** If a residual's scale changes by more than this share, other meters are behind it, and the frames differ. */
    private static final double SAME_SCALE = 0.02;

    private final Tolerances tolerances;
    private final int[] meters;
    private final double[] last;
    private final double[] lastScales;

    JumpTests(double share, Tolerances tolerances, int count) {
        super(NAME, share);
        this.tolerances = tolerances;
        meters = IntStream.range(0, count)
                .filter(meter -> tolerances.of(meter).correlation() >= MIN_CORRELATION)
                .toArray();
        last = new double[meters.length];
        lastScales = new double[meters.length];
    }

    boolean isEmpty() {
        return meters.length == 0;
    }

    @Override
    double rateConstant() {
        return meters.length;
    }

    // u = (z(t) − ρ z(t−1)) / s
    @Override
    double update(Evidence evidence, long frame) {
        double largest = 0;
        for (int index = 0; index < meters.length; index++) {
            int meter = meters[index];
            Baseline.Residual habit = tolerances.of(meter);
            double z = evidence.standardised(meter);
            double scale = evidence.scale(meter);
            double jump = Math.abs(z - habit.correlation() * last[index]);
            if (Math.abs(scale - lastScales[index]) < SAME_SCALE * scale && jump > evidence.slack(meter)) {
                largest = Math.max(largest, jump / habit.innovation());
            }
            last[index] = z;
            lastScales[index] = scale;
        }
        return Likelihood.surpriseOfNormal(largest);
    }

    @Override
    long onset(History history, GainMatrix gain) {
        return history.newest();
    }

    @Override
    void reset() {
        Arrays.fill(lastScales, 0);
    }

    @Override
    void archive(Archive archive) {
        archive.keep(last);
        archive.keep(lastScales);
    }
}
