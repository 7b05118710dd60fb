package org.gridvigil.simulation.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.simulation.Field;

/** The load of each zone at any scan, before the day as well as in it. Immutable. */
public final class LoadCurve {
    /** The mean load, as a share of the grid file's. With the swing, the daily peak stays just below the file's load. */
    public static final double MEAN_LEVEL = 0.84;

    /** The amplitude of the daily cycle, as a share of the grid file's load. */
    public static final double DAILY_SWING = 0.12;

    /** The zones whose loads drift independently, so that the flows do not all change in proportion. */
    public static final int SYNTHETIC_ZONES = 8;

    /** The standard deviation of a zone's random drift, as a share of the grid file's load. */
    public static final double DRIFT_SIGMA = 0.015;

    /** How far each zone's daily cycle lags the previous zone's, in radians: about five minutes. */
    public static final double ZONE_PHASE_LAG = 0.02;

    /** Scans between the turning points of the drift: a few hours, as with the weather. */
    private static final int DRIFT_SCANS = 180;

    /** The daily cycle. It is lowest at scan 0. */
    public static final LoadCurve SYNTHETIC = new LoadCurve(List.of(), 1);

    private final List<double[]> recorded;
    private final double scansPerRow;
    private final double middle;
    private final double swing;

    /** Takes recorded shares of the grid file's load, one array a row. Beyond either end they are run through in reverse. */
    public LoadCurve(List<double[]> recorded, double scansPerRow) {
        this.recorded = recorded;
        this.scansPerRow = scansPerRow;
        double[] means = recorded.stream().mapToDouble(LoadCurve::mean).toArray();
        double low = Arrays.stream(means).min().orElse(MEAN_LEVEL - DAILY_SWING);
        double high = Arrays.stream(means).max().orElse(MEAN_LEVEL + DAILY_SWING);
        middle = (low + high) / 2;
        swing = Math.max(DAILY_SWING, (high - low) / 2);
    }

    private static double mean(double[] levels) {
        return Arrays.stream(levels).average().orElseThrow();
    }

    /** Returns this curve with so many scans to each recorded row. */
    public LoadCurve withScansPerRow(double scans) {
        return new LoadCurve(recorded, scans);
    }

    /** Returns each zone's load, as a share of the grid file's. */
    double[] levels(long scan, Draws draws) {
        if (recorded.isEmpty()) {
            double phase = 2 * Math.PI * Math.floorMod(scan, Field.SCANS_PER_DAY) / Field.SCANS_PER_DAY;
            return IntStream.range(0, SYNTHETIC_ZONES)
                    .mapToDouble(zone -> MEAN_LEVEL
                            - DAILY_SWING * Math.cos(phase - ZONE_PHASE_LAG * zone)
                            + DRIFT_SIGMA * draws.at(zone).drift(scan, DRIFT_SCANS))
                    .toArray();
        }
        int last = recorded.size() - 1;
        double row = last - Math.abs(last - Math.abs(scan / scansPerRow) % (2.0 * last));
        int below = Math.min((int) row, last - 1);
        double[] from = recorded.get(below);
        double[] to = recorded.get(below + 1);
        return IntStream.range(0, from.length)
                .mapToDouble(zone -> from[zone] + (row - below) * (to[zone] - from[zone]))
                .toArray();
    }

    /** Returns how high these levels are, from about −1 in the trough to 1 at the peak. */
    double height(double[] levels) {
        return (mean(levels) - middle) / swing;
    }
}
