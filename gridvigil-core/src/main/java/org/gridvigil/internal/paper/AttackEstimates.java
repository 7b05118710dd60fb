package org.gridvigil.internal.paper;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Archive;
import org.gridvigil.meter.Meter;

/**
 * Proposition 1's estimates, averaged since the change point. Half of all clean meter intervals are classed as
 * attacked, so only a meter whose average stands out from the prediction's own error is named.
 */
final class AttackEstimates {
    /** A mean bias is reported only above this many standard deviations, which a clean meter seldom reaches. */
    private static final double MIN_BIAS_SIGMAS = 4;
    /** Jamming is reported only if more than this share of the steps show it, since single steps do so by chance. */
    private static final double MIN_JAMMED_SHARE = 0.3;

    private final List<Meter> meters;
    private final double[] biasSums;
    private final double[] varianceSums;
    private final int[] jammedSteps;
    private int steps;

    AttackEstimates(List<Meter> meters) {
        this.meters = meters;
        biasSums = new double[meters.size()];
        varianceSums = new double[meters.size()];
        jammedSteps = new int[meters.size()];
    }

    void add(FilterPair filters) {
        steps++;
        for (int meter = 0; meter < biasSums.length; meter++) {
            MeterClassifier classifier = filters.classifier(meter);
            biasSums[meter] += classifier.bias();
            varianceSums[meter] += classifier.variance();
            jammedSteps[meter] += classifier.variance() > 0 ? 1 : 0;
        }
    }

    void clear() {
        if (steps > 0) {
            steps = 0;
            Arrays.fill(biasSums, 0);
            Arrays.fill(varianceSums, 0);
            Arrays.fill(jammedSteps, 0);
        }
    }

    /** Keeps only the significant estimates, given the covariance of the pre-attack filter. */
    void keepSignificant(Covariance covariance, int samples) {
        for (int meter = 0; meter < biasSums.length; meter++) {
            boolean jammed = jammedSteps[meter] > MIN_JAMMED_SHARE * steps;
            varianceSums[meter] = jammed ? varianceSums[meter] : 0;
            double noise = meters.get(meter).variance() + varianceSums[meter] / Math.max(1, steps);
            double spread = Math.sqrt(steps * (covariance.predictionVariance(meter) + noise / samples));
            biasSums[meter] = Math.abs(biasSums[meter]) > MIN_BIAS_SIGMAS * spread ? biasSums[meter] : 0;
        }
    }

    List<Accusation> accusations() {
        return IntStream.range(0, biasSums.length)
                .filter(meter -> biasSums[meter] != 0 || varianceSums[meter] != 0)
                .mapToObj(meter -> Accusation.ofPerUnit(
                        meters.get(meter), biasSums[meter] / steps, varianceSums[meter] / steps, 0))
                .toList();
    }

    void archive(Archive archive) {
        archive.section("attack-estimates", 1, version -> {
            archive.keep(biasSums);
            archive.keep(varianceSums);
            archive.keep(jammedSteps);
            steps = archive.keep(steps);
        });
    }
}
