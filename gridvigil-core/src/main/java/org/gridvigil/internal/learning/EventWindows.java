package org.gridvigil.internal.learning;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.grid.Grid;

/**
 * The times and places at which a history does not fit as it usually does: a split bus, a late status, a spike or an
 * attack. Nothing is learned there. The rest of the grid still counts in those rows.
 */
final class EventWindows {
    /** Standard deviations of one residual from its median. Gaussian noise gives one in 26 million. */
    private static final double OUTLIER_SIGMAS = 5.5;

    /** The rows of a running mean that finds smaller events that last. */
    private static final int MEAN_ROWS = 8;

    /** Standard deviations that the mean must reach. It is hardly lower, because residuals may be correlated. */
    private static final double MEAN_SIGMAS = 4;

    /** The branches that an event of the smallest size reaches across. Each doubling of its size adds one. */
    private static final int MIN_REACH = 2;

    private final HistoryPass pass;
    private final BitSet[] coveredAt;
    private final BitSet rows = new BitSet();
    private final float[] centres;
    private final float[] spreads;

    /** For each row, the meters that stand out in it. */
    private final List<List<Integer>> outliers = new ArrayList<>();

    private EventWindows(HistoryPass pass) {
        this.pass = pass;
        coveredAt = new BitSet[pass.layout.buses()];
        Arrays.setAll(coveredAt, bus -> new BitSet());
        centres = new float[pass.layout.meters()];
        spreads = new float[centres.length];
        IntStream.range(0, pass.rows).forEach(row -> outliers.add(new ArrayList<>()));
    }

    static EventWindows none(HistoryPass pass) {
        return new EventWindows(pass);
    }

    static EventWindows in(HistoryPass pass) {
        EventWindows events = new EventWindows(pass);
        IntStream.range(0, pass.layout.meters()).forEach(events::findOutliers);
        events.rows.stream().forEach(events::cover);
        events.rows.or(pass.unfitted);
        return events;
    }

    private void findOutliers(int meter) {
        double[] values = new double[pass.rows];
        Arrays.setAll(values, row -> pass.standardised(meter, row));
        double[] present = SeriesStatistics.finite(values);
        double centre = SeriesStatistics.quantile(present, 0.5);
        Arrays.setAll(present, index -> Math.abs(present[index] - centre));
        double spread = Math.max(1, SeriesStatistics.MAD_TO_SIGMA * SeriesStatistics.quantile(present, 0.5));
        centres[meter] = (float) centre;
        spreads[meter] = (float) spread;
        BitSet found = new BitSet();
        double sum = 0;
        for (int row = 0; row < values.length && present.length > 0; row++) {
            double size = (values[row] - centre) / spread;
            found.set(row, Math.abs(size) > OUTLIER_SIGMAS);
            // A spike is cut, so that it does not raise the mean by itself.
            values[row] = Double.isNaN(size) ? 0 : Math.max(-OUTLIER_SIGMAS, Math.min(OUTLIER_SIGMAS, size));
            sum += values[row] - (row < MEAN_ROWS ? 0 : values[row - MEAN_ROWS]);
            if (Math.abs(sum) > MEAN_SIGMAS * MEAN_ROWS) {
                found.set(Math.max(0, row + 1 - MEAN_ROWS), row + 1);
            }
        }
        found.stream().forEach(row -> outliers.get(row).add(meter));
        rows.or(found);
    }

    /** Returns how far a residual is from its usual value, in its usual spreads, or 0 if it is missing. */
    double size(int meter, int row) {
        double size = (pass.standardised(meter, row) - centres[meter]) / spreads[meter];
        return Double.isNaN(size) ? 0 : size;
    }

    private void cover(int row) {
        Grid grid = pass.layout.grid();
        int[] reach = new int[coveredAt.length];
        Deque<Integer> waiting = new ArrayDeque<>();
        for (int meter : outliers.get(row)) {
            int bus = pass.layout.site(meter).bus();
            int doublings = Math.max(0, Math.getExponent(size(meter, row) / OUTLIER_SIGMAS));
            reach[bus] = Math.max(reach[bus], 1 + MIN_REACH + doublings);
            waiting.add(bus);
        }
        while (!waiting.isEmpty()) {
            int bus = waiting.remove();
            coveredAt[bus].set(row);
            for (int branch : grid.branchesAt(bus)) {
                int far = grid.branches().get(branch).other(bus);
                if (reach[far] < reach[bus] - 1) {
                    reach[far] = reach[bus] - 1;
                    waiting.add(far);
                }
            }
        }
    }

    /** Returns whether an event reaches a meter in a row. */
    boolean covers(int meter, int row) {
        return coveredAt[pass.layout.site(meter).bus()].get(row);
    }

    /** Returns the rows with an event anywhere. */
    BitSet rows() {
        return (BitSet) rows.clone();
    }

    /** Returns the meters that stand out in a row. */
    List<Integer> outliers(int row) {
        return outliers.get(row);
    }

    /** Returns the statistics of each meter's standardised residuals outside the events. */
    List<SeriesStatistics> residuals(int meters) {
        return IntStream.range(0, meters)
                .mapToObj(meter -> {
                    float[] values = new float[pass.rows];
                    for (int row = 0; row < values.length; row++) {
                        values[row] = covers(meter, row) ? Float.NaN : pass.standardised(meter, row);
                    }
                    return new SeriesStatistics(values, pass.history.gaps());
                })
                .toList();
    }
}
