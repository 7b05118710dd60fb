package org.gridvigil.internal.vigil;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Layout;

/**
 * Finds meters that repeat one value for longer than their own past makes likely. A coarse meter, or one that is sent
 * only on change, repeats itself often and is given that much more room. Exact zero is what an idle feeder reads.
 */
final class Freezes {
    private static final double SHARE = 0.01;
    private static final int SHORTEST_RUN = 3;
    private static final int TIMES_LONGEST_RUN = 5;

    /** Two readings agree with about the probability of their resolution over this many standard deviations. */
    private static final double SPREAD = 2.5;

    private final double[] sigmas;
    private final double[] last;
    private final double[] finestStep;

    /** A step larger than this changes nothing but the last value. */
    private final double[] usualStep;
    /** Rows in which a meter's reading was the same as before, or missing. */
    private final double[] unchanged;

    private final double[] repeats;
    private final double[] surprise;
    private final int[] runs;
    private final int[] longestRuns;
    private final BitSet frozen = new BitSet();
    private final double threshold;
    private long rows;

    Freezes(Setup setup, Layout layout, double period) {
        sigmas = IntStream.range(0, layout.meters())
                .mapToDouble(meter ->
                        layout.isModelled(meter) ? setup.meters().get(meter).sigma() : 0)
                .toArray();
        last = new double[sigmas.length];
        finestStep = new double[sigmas.length];
        Arrays.fill(last, Double.NaN);
        Arrays.fill(finestStep, Double.POSITIVE_INFINITY);
        usualStep = finestStep.clone();
        unchanged = new double[sigmas.length];
        repeats = new double[sigmas.length];
        surprise = new double[sigmas.length];
        runs = new int[sigmas.length];
        longestRuns = new int[sigmas.length];
        threshold = Math.log(period * setup.samples() * sigmas.length / SHARE);
    }

    void add(double[] row) {
        rows++;
        for (int meter = skipUsual(row, 0); meter < row.length; meter = skipUsual(row, meter + 1)) {
            addUnusual(meter, row[meter]);
        }
    }

    /** Takes readings from {@code first} on, and returns the first meter that needs more. This loop is hot, and calls nothing. */
    private int skipUsual(double[] row, int first) {
        int meter = first;
        for (; meter < row.length && Math.abs(row[meter] - last[meter]) > usualStep[meter]; meter++) {
            last[meter] = row[meter];
        }
        return meter;
    }

    private void addUnusual(int meter, double reading) {
        double step = Math.abs(reading - last[meter]);
        if (step > 0) {
            finestStep[meter] = Math.min(step, finestStep[meter]);
            endRun(meter);
        } else {
            unchanged[meter]++;
            if (step == 0 && reading != 0 && sigmas[meter] > 0) {
                repeat(meter);
            }
        }
        last[meter] = Double.isNaN(reading) ? last[meter] : reading;
        usualStep[meter] = runs[meter] == 0 ? finestStep[meter] : Double.POSITIVE_INFINITY;
    }

    private void repeat(int meter) {
        double changes = (double) rows - unchanged[meter];
        double repeated = repeats[meter] + runs[meter];
        double chance = Math.max(
                (repeated + 0.5) / (changes + repeated + 1), Math.min(1, finestStep[meter] / (SPREAD * sigmas[meter])));
        surprise[meter] -= Math.log(chance);
        runs[meter] += runs[meter] < Integer.MAX_VALUE ? 1 : 0;
        if (surprise[meter] >= threshold
                && runs[meter] >= SHORTEST_RUN + (long) TIMES_LONGEST_RUN * longestRuns[meter]) {
            frozen.set(meter);
        }
    }

    private void endRun(int meter) {
        if (!frozen.get(meter)) {
            repeats[meter] += runs[meter];
            longestRuns[meter] = Math.max(longestRuns[meter], runs[meter]);
        }
        frozen.clear(meter);
        runs[meter] = 0;
        surprise[meter] = 0;
    }

    /** Returns the live set of meters that are frozen now. */
    BitSet frozen() {
        return frozen;
    }

    /** Returns how many of a meter's latest rows repeat the one before. */
    int run(int meter) {
        return runs[meter];
    }

    void archive(Archive archive) {
        rows = archive.keep(rows);
        Stream.of(last, finestStep, usualStep, unchanged, repeats, surprise).forEach(archive::keep);
        archive.keep(runs);
        archive.keep(longestRuns);
        archive.keep(frozen);
    }
}
