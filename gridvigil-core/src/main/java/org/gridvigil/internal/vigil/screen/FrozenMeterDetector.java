package org.gridvigil.internal.vigil.screen;

import static org.gridvigil.internal.vigil.screen.ScreenTuning.FROZEN_RUN_FACTOR;
import static org.gridvigil.internal.vigil.screen.ScreenTuning.MIN_FROZEN_ROWS;
import static org.gridvigil.internal.vigil.screen.ScreenTuning.REPEAT_SPREAD;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Equations;
import org.gridvigil.internal.model.Layout;

/**
 * Finds meters that repeat one value for longer than their own past makes likely. A meter that rounds coarsely, or that
 * is sent only on change, repeats itself often and is allowed longer runs. A reading of exactly zero never counts,
 * because an idle feeder reads that.
 */
final class FrozenMeterDetector {
    /** Each meter's noise, or 0 for one that the model does not use. */
    private final double[] sigmas;

    private final double[] last;

    /** The smallest change that each meter has shown, which is taken for its resolution. */
    private final double[] resolutions;

    /** A change larger than this needs no more work than to remember the reading. It is infinite during a run. */
    private final double[] fastPathLimits;

    /** The rows in which a meter's reading was the same as before, or missing. */
    private final double[] unchanged;

    /** The repeats in a meter's earlier runs, not counting those that were frozen. */
    private final double[] repeats;

    /** −ln of the probability of the present run. */
    private final double[] surprise;

    private final int[] runs;
    private final int[] longestRuns;
    private final BitSet frozen = new BitSet();
    private final double threshold;
    private long rows;

    FrozenMeterDetector(Setup setup, double period, double share) {
        sigmas = IntStream.range(0, Equations.metersAmong(setup.meters()))
                .mapToDouble(meter -> Layout.isModelled(setup, meter)
                        ? setup.meters().get(meter).sigma()
                        : 0)
                .toArray();
        last = new double[sigmas.length];
        resolutions = new double[sigmas.length];
        Arrays.fill(last, Double.NaN);
        Arrays.fill(resolutions, Double.POSITIVE_INFINITY);
        fastPathLimits = resolutions.clone();
        unchanged = new double[sigmas.length];
        repeats = new double[sigmas.length];
        surprise = new double[sigmas.length];
        runs = new int[sigmas.length];
        longestRuns = new int[sigmas.length];
        // Every reading of every meter can start a run, and only one in period / share steps may be called frozen.
        threshold = Math.log(period * setup.samples() * sigmas.length / share);
    }

    void add(double[] row) {
        rows++;
        for (int meter = skipPlainChanges(row, 0); meter < last.length; meter = skipPlainChanges(row, meter + 1)) {
            examine(meter, row[meter]);
        }
    }

    /** Returns the next meter that needs more than the fast path. Nearly every reading ends here, so it calls nothing. */
    private int skipPlainChanges(double[] row, int first) {
        int meter = first;
        for (; meter < last.length && Math.abs(row[meter] - last[meter]) > fastPathLimits[meter]; meter++) {
            last[meter] = row[meter];
        }
        return meter;
    }

    private void examine(int meter, double reading) {
        double change = Math.abs(reading - last[meter]);
        if (change > 0) {
            resolutions[meter] = Math.min(change, resolutions[meter]);
            endRun(meter);
        } else {
            unchanged[meter]++;
            if (change == 0 && reading != 0 && sigmas[meter] > 0) {
                extendRun(meter);
            }
        }
        last[meter] = Double.isNaN(reading) ? last[meter] : reading;
        fastPathLimits[meter] = runs[meter] == 0 ? resolutions[meter] : Double.POSITIVE_INFINITY;
    }

    // P(repeat) = max((repeats + ½) / (readings + 1), resolution / 2.5σ). The first is the Krichevsky-Trofimov
    // estimate.
    private void extendRun(int meter) {
        double changes = (double) rows - unchanged[meter];
        double repeated = repeats[meter] + runs[meter];
        double chance = Math.max(
                (repeated + 0.5) / (changes + repeated + 1),
                Math.min(1, resolutions[meter] / (REPEAT_SPREAD * sigmas[meter])));
        surprise[meter] -= Math.log(chance);
        runs[meter] += runs[meter] < Integer.MAX_VALUE ? 1 : 0;
        if (surprise[meter] >= threshold
                && runs[meter] >= MIN_FROZEN_ROWS + (long) FROZEN_RUN_FACTOR * longestRuns[meter]) {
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
    int repeatedRows(int meter) {
        return runs[meter];
    }

    void archive(Archive archive) {
        archive.section("frozen-meters", 1, version -> {
            rows = archive.keep(rows);
            Stream.of(last, resolutions, fastPathLimits, unchanged, repeats, surprise)
                    .forEach(archive::keep);
            archive.keep(runs);
            archive.keep(longestRuns);
            archive.keep(frozen);
        });
    }
}
