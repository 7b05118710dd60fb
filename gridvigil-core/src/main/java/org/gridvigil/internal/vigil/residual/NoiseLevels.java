package org.gridvigil.internal.vigil.residual;

import static org.gridvigil.internal.vigil.residual.ResidualTuning.MAX_NOISE_CORRELATION;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.MIN_NOISE_RISE;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.NOISE_CLIP;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.NOISE_MEMORY;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.NOISE_STANDARD_ERRORS;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.OWN_NOISE_MEMORY;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;

/**
 * Learns by how much the noise is above the stated one, after a mismatch at the start. Meters of one quantity share a
 * factor, because a few frames say little of a single meter. Noise that carries over from frame to frame adds up like a
 * bias, so the factor is that of its long-run variance.
 */
final class NoiseLevels {
    private final List<Meter> meters;
    private final int[] groups;
    private final double[] factors;
    private final double[] squares;
    private final double[] products;
    private final double[] counts;
    private final double[] lastResiduals;

    /** The variance of single meters that were plainly noisier than the rest. */
    private final double[] own;

    NoiseLevels(List<Meter> meters) {
        this.meters = meters;
        List<Quantity> quantities =
                meters.stream().map(Meter::quantity).distinct().toList();
        groups = meters.stream()
                .mapToInt(meter -> quantities.indexOf(meter.quantity()))
                .toArray();
        factors = new double[quantities.size()];
        squares = new double[factors.length];
        products = new double[factors.length];
        counts = new double[factors.length];
        lastResiduals = new double[groups.length];
        own = new double[groups.length];
        forget();
    }

    void forget() {
        Arrays.fill(factors, 1);
        Stream.of(squares, products, counts, lastResiduals, own).forEach(values -> Arrays.fill(values, 0));
    }

    /** Returns whether no meter has turned out much noisier than stated. */
    boolean isAsStated() {
        return IntStream.range(0, own.length)
                .allMatch(meter -> addedVariance(meter) < meters.get(meter).variance() * (MIN_NOISE_RISE - 1));
    }

    void raise(int meter, double variance) {
        own[meter] += variance;
    }

    double addedVariance(int meter) {
        return (factors[groups[meter]] - 1) * meters.get(meter).variance() + own[meter];
    }

    /** Learns from a frame's residuals. {@code held} gives the meters whose deadbands explain their correlation. */
    void learn(NormalizedResiduals residuals, IntPredicate held) {
        for (double[] sums : List.of(squares, products, counts)) {
            Arrays.setAll(sums, group -> sums[group] * (1 - 1.0 / NOISE_MEMORY));
        }
        for (int meter = 0; meter < groups.length; meter++) {
            int group = groups[meter];
            double z = Math.max(-NOISE_CLIP, Math.min(NOISE_CLIP, residuals.of(meter))) * Math.sqrt(factors[group]);
            if (residuals.scale(meter) > 0) {
                squares[group] += z * z;
                products[group] += held.test(meter) ? 0 : z * lastResiduals[meter];
                counts[group]++;
                own[meter] *= 1 + (z * z / factors[group] - 1) / OWN_NOISE_MEMORY;
            }
            lastResiduals[meter] = z;
        }
        for (int group = 0; group < factors.length; group++) {
            // The long-run variance is s² (1 + ρ) / (1 − ρ).
            double error = NOISE_STANDARD_ERRORS / Math.sqrt(counts[group]);
            double correlation = Math.min(MAX_NOISE_CORRELATION, products[group] / squares[group]);
            double level =
                    squares[group] / counts[group] * (correlation > error ? (1 + correlation) / (1 - correlation) : 1);
            factors[group] = level > MIN_NOISE_RISE + error ? level * (1 + Math.min(1, error)) : 1;
        }
    }

    void archive(Archive archive) {
        Stream.of(factors, squares, products, counts, lastResiduals, own).forEach(archive::keep);
    }
}
