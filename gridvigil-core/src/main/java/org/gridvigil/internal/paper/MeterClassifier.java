package org.gridvigil.internal.paper;

import java.util.Locale;

/**
 * Proposition 1: the most likely of no attack, false data, jamming and both for one meter in one interval, with the
 * maximum-likelihood bias and jamming variance. The paper's sums over samples all follow from their count n, mean m and
 * scatter S, since Σ(e − a)² = S + n(m − a)². Holds the last answer; not thread-safe.
 */
final class MeterClassifier {
    /** In the paper's order, which also settles ties. */
    enum Verdict {
        NONE,
        FDI,
        JAMMING,
        HYBRID;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final double noise;
    private final double precision;
    private final double logNoise;
    private final double leastBias;
    private final double leastJammed;
    private final double logLeastJammed;
    private Verdict verdict = Verdict.NONE;
    private double cost;
    private double bias;
    private double variance;

    /** Takes the paper's σw², γ and σ². */
    MeterClassifier(double noise, double leastBias, double leastJamming) {
        this.noise = noise;
        this.leastBias = leastBias;
        precision = 1 / noise;
        logNoise = Math.log(noise);
        leastJammed = noise + leastJamming;
        logLeastJammed = Math.log(leastJammed);
    }

    /** Classifies errors e = y − h x̂¹. With no samples the verdict is no attack, at no cost. */
    void classify(int count, double mean, double scatter) {
        choose(Verdict.NONE, 0, 0, 0);
        if (count == 0) {
            return;
        }
        // â = m, pushed out to ±γ; ζ = Σe²; ξ = Σ(e − â)², which is the paper's ϖ, ϱ or centred sum
        double bestBias = Math.abs(mean) >= leastBias ? mean : mean >= 0 ? leastBias : -leastBias;
        double zeta = scatter + count * mean * mean;
        double xi = scatter + count * (mean - bestBias) * (mean - bestBias);
        cost = cleanCost(count, zeta);
        consider(Verdict.FDI, cleanCost(count, xi), bestBias, 0);
        // No jammed class costs less than this, so most meters need no logarithm.
        if (cost <= count * logLeastJammed) {
            return;
        }
        consider(Verdict.JAMMING, jammedCost(count, zeta), 0, Math.max(zeta / count, leastJammed) - noise);
        consider(Verdict.HYBRID, jammedCost(count, xi), bestBias, Math.max(xi / count, leastJammed) - noise);
    }

    // u = n ln σw² + Σ/σw²
    double cleanCost(int count, double squares) {
        return count * logNoise + squares * precision;
    }

    // u = n ln v + Σ/v, at v = max(Σ/n, σw² + σ²)
    private double jammedCost(int count, double squares) {
        return squares >= count * leastJammed
                ? count * Math.log(squares / count) + count
                : count * logLeastJammed + squares / leastJammed;
    }

    private void consider(Verdict candidate, double itsCost, double itsBias, double itsVariance) {
        if (itsCost < cost) {
            choose(candidate, itsCost, itsBias, itsVariance);
        }
    }

    private void choose(Verdict candidate, double itsCost, double itsBias, double itsVariance) {
        verdict = candidate;
        cost = itsCost;
        bias = itsBias;
        variance = itsVariance;
    }

    Verdict verdict() {
        return verdict;
    }

    /** Returns the paper's u for the verdict: −2 log-likelihood, less a constant. */
    double cost() {
        return cost;
    }

    double bias() {
        return bias;
    }

    double variance() {
        return variance;
    }
}
