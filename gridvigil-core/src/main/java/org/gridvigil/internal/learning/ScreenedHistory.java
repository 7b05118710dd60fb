package org.gridvigil.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.DeadbandLearner;
import org.gridvigil.internal.model.Layout;

/** A history's rows, with what they show without a grid model: the deadbands, and the devices that were stale. */
final class ScreenedHistory {
    /** The most rows at which the bands are noted. Their median is kept, because a running estimate wanders. */
    private static final int BAND_SAMPLES = 32;

    /**
     * A device is stale if its meters' shares of repeats give so long a hold a chance below e to the minus this. It is
     * wide, because holds are longer than those shares say while the load is flat.
     */
    private static final double MIN_STALE_SURPRISE = 20;

    /** Rows. A shorter hold leaves too small an error to matter. */
    private static final int MIN_STALE_ROWS = 5;

    /** The fewest changes of a meter that say how wide its band can be. */
    private static final int MIN_CHANGES = 10;

    /** The share by which two changes of one last digit may differ, after their conversion to per unit. */
    private static final double SAME_CHANGE = 0.01;

    /** A band is at most this many times the median change. Polls send smaller changes than the band does. */
    private static final double MAX_BAND_OVER_CHANGE = 2.5;

    private final List<double[]> rows;
    private final BitSet gaps;
    private final double[] bands;
    private final BitSet[] stale;
    private final BitSet constant = new BitSet();

    ScreenedHistory(Setup stated, List<double[]> rows, BitSet gaps) {
        this.rows = rows;
        this.gaps = gaps;
        bands = new double[stated.meters().size()];
        learnBands(stated, meter -> 1);
        stale = new BitSet[bands.length];
        Arrays.setAll(stale, meter -> new BitSet());
        Map<String, List<Integer>> devices = new LinkedHashMap<>();
        for (int meter = 0; meter < bands.length; meter++) {
            if (Layout.isModelled(stated, meter)) {
                devices.computeIfAbsent(stated.meters().get(meter).device(stated.grid()), name -> new ArrayList<>())
                        .add(meter);
            }
        }
        devices.values().forEach(this::findStaleRows);
    }

    /** Learns the bands in corrected units, for meters with these gains. */
    void learnBands(Setup stated, IntToDoubleFunction gain) {
        DeadbandLearner learner = new DeadbandLearner(stated);
        List<double[]> samples = new ArrayList<>();
        int meters = stated.meters().size();
        double[] gains = IntStream.range(0, meters).mapToDouble(gain).toArray();
        double[] corrected = new double[meters];
        for (int row = 0; row < rows.size(); row++) {
            double[] readings = rows.get(row);
            Arrays.setAll(corrected, meter -> readings[meter] / gains[meter]);
            learner.add(corrected);
            if ((row + 1) % Math.max(1, rows.size() / BAND_SAMPLES) == 0) {
                samples.add(
                        IntStream.range(0, meters).mapToDouble(learner::band).toArray());
            }
        }
        for (int meter = 0; meter < meters; meter++) {
            int own = meter;
            double band = SeriesStatistics.quantile(
                    samples.stream().mapToDouble(sample -> sample[own]).toArray(), 0.5);
            boolean isStated = stated.meters().get(meter).telemetry().deadband() > 0;
            bands[meter] = isStated || band == 0 ? band : Math.min(band, widestBand(meter) / Math.abs(gains[meter]));
        }
    }

    /**
     * Returns the widest band that a meter's changes allow. A learned band is a multiple of the stated σ, which may be far
     * too large. A meter that mostly changes by one and the same amount only rounds its readings, and has none.
     */
    private double widestBand(int meter) {
        double[] changes = IntStream.range(1, rows.size())
                .mapToDouble(row -> Math.abs(rows.get(row)[meter] - rows.get(row - 1)[meter]))
                .filter(change -> change > 0)
                .toArray();
        if (changes.length < MIN_CHANGES) {
            return Double.POSITIVE_INFINITY;
        }
        double usual = SeriesStatistics.quantile(changes, 0.5);
        long same = Arrays.stream(changes)
                .filter(change -> Math.abs(change / usual - 1) < SAME_CHANGE)
                .count();
        return 2 * same > changes.length ? 0 : MAX_BAND_OVER_CHANGE * usual;
    }

    private void findStaleRows(List<Integer> device) {
        BitSet changes = new BitSet();
        double surprisePerRow = 0;
        for (int meter : device) {
            int repeats = 0;
            int changed = 0;
            for (int row = 1; row < rows.size(); row++) {
                double change = Math.abs(rows.get(row)[meter] - rows.get(row - 1)[meter]);
                repeats += change == 0 ? 1 : 0;
                if (change > 0) {
                    changed++;
                    changes.set(row);
                }
            }
            constant.set(meter, changed == 0 && repeats > 0);
            surprisePerRow -= Math.log((repeats + 1.0) / (repeats + changed + 1.0));
        }
        changes.set(rows.size());
        for (int first = 1; first < rows.size(); ) {
            int end = changes.nextSetBit(first);
            if (end - first >= MIN_STALE_ROWS && (end - first) * surprisePerRow > MIN_STALE_SURPRISE) {
                for (int meter : device) {
                    stale[meter].set(first, end);
                }
            }
            first = end + 1;
        }
    }

    int size() {
        return rows.size();
    }

    /** Returns the rows that follow a gap in time. */
    BitSet gaps() {
        return gaps;
    }

    /** Returns a meter's deadband, per unit, or 0. */
    double band(int meter) {
        return bands[meter];
    }

    /** Returns whether a meter never changed its reading. */
    boolean isConstant(int meter) {
        return constant.get(meter);
    }

    double reading(int row, int meter) {
        return rows.get(row)[meter];
    }

    /** Overwrites the start of {@code target} with a row, in which stale readings are missing. */
    void copyRow(int row, double[] target) {
        double[] readings = rows.get(row);
        for (int meter = 0; meter < stale.length; meter++) {
            target[meter] = stale[meter].get(row) ? Double.NaN : readings[meter];
        }
    }
}
