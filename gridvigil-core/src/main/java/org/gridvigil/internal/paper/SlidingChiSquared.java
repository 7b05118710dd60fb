package org.gridvigil.internal.paper;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.gridvigil.detect.Archive;

/** Pearson's test of whether the last L values of c fall evenly into M equally likely bins of its χ² law. */
public final class SlidingChiSquared {
    /** The probability that a clean window exceeds the paper's threshold. */
    private static final double SIGNIFICANCE = 5e-5;
    /**
     * How many sets of bin edges are cached. Missing readings can give many degrees of freedom, so memory needs a
     * limit.
     */
    private static final int MAX_CACHED_EDGES = 256;

    private final int[] window;
    private final int[] counts;
    private final Map<Integer, double[]> edgesByFreedom = new HashMap<>();
    private double[] edges = {};
    private int edgesFreedom;
    private int oldest;

    public SlidingChiSquared(int length, int bins) {
        window = new int[length];
        counts = new int[bins];
        refill();
    }

    /** Returns the paper's threshold for this many bins. */
    public static double defaultThreshold(int bins) {
        return threshold(bins, 1);
    }

    /** Returns the threshold that a clean window exceeds {@code rarer} times less often than the paper's. */
    static double threshold(int bins, double rarer) {
        return ChiSquaredDistribution.of(bins - 1).inverseSurvivalProbability(SIGNIFICANCE / rarer);
    }

    static double[] edges(int freedom, int bins) {
        ChiSquaredDistribution law = ChiSquaredDistribution.of(freedom);
        return IntStream.range(1, bins)
                .mapToDouble(bin -> law.inverseCumulativeProbability((double) bin / bins))
                .toArray();
    }

    /** Fills the window evenly, so that runs repeat exactly. */
    void refill() {
        Arrays.fill(counts, 0);
        for (int index = 0; index < window.length; index++) {
            window[index] = index % counts.length;
            counts[window[index]]++;
        }
        oldest = 0;
    }

    /** Adds a value of c. Missing readings change its degrees of freedom, and the edges follow them. */
    public void add(double value, int freedom) {
        if (freedom == 0) {
            return;
        }
        if (freedom != edgesFreedom) {
            if (edgesByFreedom.size() >= MAX_CACHED_EDGES) {
                edgesByFreedom.clear();
            }
            edges = edgesByFreedom.computeIfAbsent(freedom, key -> edges(key, counts.length));
            edgesFreedom = freedom;
        }
        int bin = 0;
        for (double edge : edges) {
            bin += value >= edge ? 1 : 0;
        }
        counts[window[oldest]]--;
        counts[bin]++;
        window[oldest] = bin;
        oldest = oldest + 1 == window.length ? 0 : oldest + 1;
    }

    // χ = Σ (N_i − L/M)² / (L/M) = (M Σ N_i² − L²) / L
    public double statistic() {
        long squares = 0;
        for (int count : counts) {
            squares += (long) count * count;
        }
        return (double) (squares * counts.length - (long) window.length * window.length) / window.length;
    }

    void archive(Archive archive) {
        archive.section("chi-squared-window", 1, version -> {
            archive.keep(window);
            archive.keep(counts);
            oldest = archive.keep(oldest);
        });
    }
}
