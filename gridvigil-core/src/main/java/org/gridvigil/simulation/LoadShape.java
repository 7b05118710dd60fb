package org.gridvigil.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.simulation.internal.LoadCurve;

/** How the load of each zone rises and falls, as a share of the grid file's load. Immutable. */
public final class LoadShape {
    /** A row of the synthetic shape stands for five minutes. */
    private static final int ROWS_PER_DAY = 288;

    /** The drift's correlation from row to row. It gives a time constant of 100 rows, or about eight hours. */
    private static final double DRIFT_CORRELATION = 0.99;

    private final LoadCurve curve;
    private final Function<SplittableRandom, Supplier<double[]>> runs;

    private LoadShape(LoadCurve curve, Function<SplittableRandom, Supplier<double[]>> runs) {
        this.curve = curve;
        this.runs = runs;
    }

    /** Returns a daily cycle of 288 rows, or 1,440 in a {@link Field}. Each of eight zones drifts slowly and at random around it. */
    public static LoadShape synthetic() {
        return new LoadShape(LoadCurve.SYNTHETIC, random -> {
            double[] drift = new double[LoadCurve.SYNTHETIC_ZONES];
            double[] levels = new double[LoadCurve.SYNTHETIC_ZONES];
            long[] row = {0};
            double step = LoadCurve.DRIFT_SIGMA * Math.sqrt(1 - DRIFT_CORRELATION * DRIFT_CORRELATION);
            return () -> {
                double phase = 2 * Math.PI * (row[0]++ % ROWS_PER_DAY) / ROWS_PER_DAY;
                for (int zone = 0; zone < levels.length; zone++) {
                    drift[zone] = DRIFT_CORRELATION * drift[zone] + step * random.nextGaussian();
                    levels[zone] = LoadCurve.MEAN_LEVEL
                            - LoadCurve.DAILY_SWING * Math.cos(phase - LoadCurve.ZONE_PHASE_LAG * zone)
                            + drift[zone];
                }
                return levels;
            };
        });
    }

    /**
     * Returns recorded loads, one array a row and one entry a zone, each zone scaled so that its peak is the grid
     * file's load. A run that outlasts them goes back through them in reverse, so that the load never jumps.
     */
    public static LoadShape recorded(List<double[]> rows) {
        if (rows.size() < 2 || rows.get(0).length == 0) {
            throw new BadInputException("a load shape needs at least two rows and one zone. Add more.");
        }
        double[] peaks = new double[rows.get(0).length];
        rows.forEach(row -> Arrays.setAll(peaks, zone -> Math.max(peaks[zone], Math.abs(row[zone]))));
        List<double[]> shares = rows.stream()
                .map(row -> IntStream.range(0, peaks.length)
                        .mapToDouble(zone -> peaks[zone] > 0 ? row[zone] / peaks[zone] : 1)
                        .toArray())
                .toList();
        int last = shares.size() - 1;
        return new LoadShape(new LoadCurve(shares, 1), random -> {
            long[] row = {0};
            return () -> shares.get(last - Math.abs(last - (int) (row[0]++ % (2L * last))));
        });
    }

    /**
     * Returns recorded loads with the time between their rows. In a {@link Field}, each scan's load is then interpolated.
     * Without it, a row is taken as one scan.
     */
    public LoadShape spacedBy(double rowSeconds) {
        if (!(rowSeconds > 0) || Double.isInfinite(rowSeconds)) {
            throw new IllegalArgumentException("rowSeconds must be finite and positive: " + rowSeconds);
        }
        return new LoadShape(curve.withScansPerRow(rowSeconds / Field.SCAN_SECONDS), runs);
    }

    LoadCurve curve() {
        return curve;
    }

    /** Returns a source of each row's levels, in an array that callers must not change or keep. */
    Supplier<double[]> start(SplittableRandom random) {
        return runs.apply(random);
    }
}
