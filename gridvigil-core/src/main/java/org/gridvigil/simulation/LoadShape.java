package org.gridvigil.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;

/** How the load of each zone rises and falls, as a share of the grid file's load. Immutable. */
public final class LoadShape {
    /** A row of the synthetic shape stands for five minutes. */
    private static final int ROWS_PER_DAY = 288;

    /** The zones whose loads drift independently, so that the flows do not all change in proportion. */
    private static final int SYNTHETIC_ZONES = 8;

    /**
     * The mean load, as a share of the grid file's. With the swing, the daily peak stays just below the file's load.
     */
    private static final double MEAN_LEVEL = 0.84;

    /** The amplitude of the daily cycle, as a share of the grid file's load. */
    private static final double DAILY_SWING = 0.12;

    /** The standard deviation of a zone's random drift, as a share of the grid file's load. */
    private static final double DRIFT_SIGMA = 0.015;

    /** The drift's correlation from row to row. It gives a time constant of 100 rows, or about eight hours. */
    private static final double DRIFT_CORRELATION = 0.99;

    /** How far each zone's daily cycle lags the previous zone's, in radians: about five minutes. */
    private static final double ZONE_PHASE_LAG = 0.02;

    private final int zones;
    private final Function<SplittableRandom, Supplier<double[]>> runs;

    private LoadShape(int zones, Function<SplittableRandom, Supplier<double[]>> runs) {
        this.zones = zones;
        this.runs = runs;
    }

    /** Returns a daily cycle of 288 rows. Each of eight zones drifts slowly and at random around it. */
    public static LoadShape synthetic() {
        return new LoadShape(SYNTHETIC_ZONES, random -> {
            double[] drift = new double[SYNTHETIC_ZONES];
            double[] levels = new double[SYNTHETIC_ZONES];
            long[] row = {0};
            double step = DRIFT_SIGMA * Math.sqrt(1 - DRIFT_CORRELATION * DRIFT_CORRELATION);
            return () -> {
                double phase = 2 * Math.PI * (row[0]++ % ROWS_PER_DAY) / ROWS_PER_DAY;
                for (int zone = 0; zone < levels.length; zone++) {
                    drift[zone] = DRIFT_CORRELATION * drift[zone] + step * random.nextGaussian();
                    levels[zone] = MEAN_LEVEL - DAILY_SWING * Math.cos(phase - ZONE_PHASE_LAG * zone) + drift[zone];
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
        return new LoadShape(peaks.length, random -> {
            long[] row = {0};
            return () -> shares.get(last - Math.abs(last - (int) (row[0]++ % (2L * last))));
        });
    }

    int zones() {
        return zones;
    }

    /** Returns a source of each row's levels, in an array that callers must not change or keep. */
    Supplier<double[]> start(SplittableRandom random) {
        return runs.apply(random);
    }
}
