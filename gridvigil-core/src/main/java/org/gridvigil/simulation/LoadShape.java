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
    private static final int ROWS_A_DAY = 288;

    private static final int SYNTHETIC_ZONES = 8;
    private static final double MEAN_LEVEL = 0.84;
    private static final double DAILY_SWING = 0.12;
    private static final double WANDER = 0.015;
    private static final double WANDER_MEMORY = 0.99;

    private final int zones;
    private final Function<SplittableRandom, Supplier<double[]>> runs;

    private LoadShape(int zones, Function<SplittableRandom, Supplier<double[]>> runs) {
        this.zones = zones;
        this.runs = runs;
    }

    /** Returns a daily cycle of 288 rows, about which each of eight zones wanders. */
    public static LoadShape synthetic() {
        return new LoadShape(SYNTHETIC_ZONES, random -> {
            double[] wander = new double[SYNTHETIC_ZONES];
            double[] levels = new double[SYNTHETIC_ZONES];
            long[] row = {0};
            double step = WANDER * Math.sqrt(1 - WANDER_MEMORY * WANDER_MEMORY);
            return () -> {
                double phase = 2 * Math.PI * (row[0]++ % ROWS_A_DAY) / ROWS_A_DAY;
                for (int zone = 0; zone < levels.length; zone++) {
                    wander[zone] = WANDER_MEMORY * wander[zone] + step * random.nextGaussian();
                    levels[zone] = MEAN_LEVEL - DAILY_SWING * Math.cos(phase - 0.02 * zone) + wander[zone];
                }
                return levels;
            };
        });
    }

    /**
     * Returns recorded loads, one array a row and one entry a zone, each zone scaled so that its peak is the grid file's
     * load. A run that outlasts them goes back through them in reverse, so that the load never jumps.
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
