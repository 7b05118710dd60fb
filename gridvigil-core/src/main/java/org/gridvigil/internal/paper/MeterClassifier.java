package org.gridvigil.internal.paper;

import java.util.Locale;

/**
 * Proposition 1: the most likely of no attack, false data, jamming and both for one meter in one interval, with the
 * maximum-likelihood bias and jamming variance. The paper's sums over samples all follow from their count n, mean m and
 * scatter S, since Σ(e − a)² = S + n(m − a)². Holds the last answer; not thread-safe.
 */
final class MeterClassifier {
    /** In the paper's order. */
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
    private final double minBias;
    private final double minJammedVariance;
    private final double logMinJammedVariance;

    private double cost;
    private double mean;
    private double variance;

    /** Takes the paper's σw², γ and σ². */
    MeterClassifier(double noise, double minBias, double minJammingVariance) {
        this.noise = noise;
        this.minBias = minBias;
        precision = 1 / noise;
        logNoise = Math.log(noise);
        minJammedVariance = noise + minJammingVariance;
        logMinJammedVariance = Math.log(minJammedVariance);
    }

    /** Classifies errors e = y − h x̂¹. With no samples the verdict is no attack, at no cost. */
    void classify(int count, double mean, double scatter) {

        // â = m, pushed out to ±γ, which leaves it short of m by max(0, γ − |m|). False data fits better than no attack
        // if that is less than |m|. A branch here would be mispredicted half of the time.
        double size = Math.abs(mean);
        double shortfall = (minBias - size + Math.abs(minBias - size)) * 0.5;
        double error = Math.min(shortfall, size);
        this.mean = mean;
        variance = 0;
        // This is the smaller of the paper's ζ = Σe² and Σ(e − â)². Every cost rises with it, so the same choice is
        // best under jamming.
        double squares = scatter + count * error * error;
        cost = cleanCost(count, squares);
        // No jammed class costs less than this, so most meters need no logarithm.
        if (cost > count * logMinJammedVariance) {
            considerJamming(count, squares);
        }
    }

    private void considerJamming(int count, double squares) {
        double jammed = jammedCost(count, squares);
        if (jammed < cost) {
            cost = jammed;
            variance = Math.max(squares / count, minJammedVariance) - noise;
        }
    }

    // u = n ln σw² + Σ/σw²
    double cleanCost(int count, double squares) {
        return count * logNoise + squares * precision;
    }

    // u = n ln v + Σ/v, at v = max(Σ/n, σw² + σ²)
    private double jammedCost(int count, double squares) {
        return squares >= count * minJammedVariance
                ? count * Math.log(squares / count) + count
                : count * logMinJammedVariance + squares / minJammedVariance;
    }

    Verdict verdict() {
        if (variance > 0) {
            return bias() == 0 ? Verdict.JAMMING : Verdict.HYBRID;
        }
        return bias() == 0 ? Verdict.NONE : Verdict.FDI;
    }

    /** Returns the paper's u for the verdict: −2 log-likelihood, less a constant. */
    double cost() {
        return cost;
    }

    double bias() {
        return Math.abs(mean) > minBias / 2 ? Math.copySign(Math.max(Math.abs(mean), minBias), mean) : 0;
    }

    double variance() {
        return variance;
    }
}
