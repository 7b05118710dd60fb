package org.gridvigil.internal.stats;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * How often a CUSUM of true log-likelihood ratios alarms on clean data: about C·e^(−h) a step, where
 * C = exp(−2 Σ (P₀(Sₙ > 0) + P₁(Sₙ ≤ 0)) / n) / KL(f₁, f₀) corrects for overshoot (Siegmund, Sequential Analysis).
 */
public final class CusumRate {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    /** A simulation makes thousands of detectors with the same few tests, and each constant is a long sum. */
    private static final Map<List<Double>, Double> CACHE = new ConcurrentHashMap<>();

    private CusumRate() {}

    /** Returns C for N(shift, 1) against N(0, 1). */
    public static double ofShift(double shift) {
        return CACHE.computeIfAbsent(
                List.of(shift),
                key -> constant(shift * shift / 2, n -> 2 * NORMAL.survivalProbability(shift * Math.sqrt(n) / 2)));
    }

    /** Returns C for ratio · χ² against χ², both with the given degrees of freedom. */
    public static double ofVarianceRatio(double ratio, double freedom) {
        return CACHE.computeIfAbsent(
                List.of(ratio, freedom),
                key -> constant(divergence(ratio, freedom), n -> {
                    ChiSquaredDistribution sum = ChiSquaredDistribution.of(n * freedom);
                    double breakEven = n * freedom * Math.log(ratio) / (1 - 1 / ratio);
                    return sum.survivalProbability(breakEven) + sum.cumulativeProbability(breakEven / ratio);
                }));
    }

    /** Returns the variance ratio that lies {@code wanted} nats from χ² with the given degrees of freedom. */
    public static double ratioAtDivergence(double wanted, double freedom) {
        double ratio = 2 + 4 * wanted / freedom;
        for (int iteration = 0; iteration < 60; iteration++) {
            ratio -= (divergence(ratio, freedom) - wanted) / (freedom / 2 * (1 - 1 / ratio));
        }
        return ratio;
    }

    private static double divergence(double ratio, double freedom) {
        return freedom / 2 * (ratio - 1 - Math.log(ratio));
    }

    private static double constant(double divergence, IntToDoubleFunction errorsAfter) {
        double sum = 0;
        double term = 1;
        for (int n = 1; term > 1e-5; n++) {
            term = errorsAfter.applyAsDouble(n) / n;
            sum += term;
        }
        return Math.exp(-2 * sum) / divergence;
    }
}
