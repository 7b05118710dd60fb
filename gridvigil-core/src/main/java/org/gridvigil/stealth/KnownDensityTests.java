package org.gridvigil.stealth;

import java.util.Arrays;
import org.gridvigil.internal.paper.SlidingChiSquared;

/**
 * The statistics of three tests on one stream whose densities before and after an attack are known: Page's CUSUM, the
 * Shewhart test on a single log-likelihood ratio, and the paper's sliding χ² test. Not thread-safe.
 */
public final class KnownDensityTests {
    /** The samples in the χ² test's window. This and the number of bins are the paper's values. */
    private static final int WINDOW = 80;

    private static final int BINS = 5;

    private final Gaussian clean;
    private final Gaussian attacked;
    private final SlidingChiSquared window = new SlidingChiSquared(WINDOW, BINS);
    private double logRatio;
    private double cusum;

    /** Starts the tests between two densities. */
    public KnownDensityTests(Gaussian clean, Gaussian attacked) {
        this.clean = clean;
        this.attacked = attacked;
    }

    /** Takes the next sample. */
    public void add(double[] sample) {
        // ℓ = ln f₁(y)/f₀(y) and g = max(0, g + ℓ)
        double ratio = attacked.logDensity(sample) - clean.logDensity(sample);
        if (!Double.isFinite(ratio)) {
            throw new IllegalArgumentException("sample must be finite: " + Arrays.toString(sample));
        }
        logRatio = ratio;
        cusum = Math.max(0, cusum + ratio);
        window.add(clean.squaredDistance(sample), clean.dimensions());
    }

    /** Returns g, the CUSUM of the log-likelihood ratios. */
    public double cusum() {
        return cusum;
    }

    /** Returns the last sample's log-likelihood ratio. */
    public double shewhart() {
        return logRatio;
    }

    /** Returns the χ² statistic of the last 80 samples, in 5 bins. */
    public double chiSquared() {
        return window.statistic();
    }
}
