package org.gridvigil.io.internal.pmu;

/**
 * One data frame's values, in the order of its configuration's columns: volts, amperes, degrees and hertz. NaN is
 * missing.
 */
public final class Sample {
    private final Configuration configuration;
    private final long micros;
    private final double[] values;
    private final boolean usable;
    private final int changingStations;

    Sample(Configuration configuration, long micros, double[] values, boolean usable, int changingStations) {
        this.configuration = configuration;
        this.micros = micros;
        this.values = values;
        this.usable = usable;
        this.changingStations = changingStations;
    }

    public Configuration configuration() {
        return configuration;
    }

    /** Returns the device's time, in microseconds since 1970. */
    public long micros() {
        return micros;
    }

    public double value(int column) {
        return values[column];
    }

    /** Returns whether no station's readings are marked invalid or unsynchronised. */
    public boolean isUsable() {
        return usable;
    }

    /** Returns how many stations raise the configuration-change flag. */
    public int changingStations() {
        return changingStations;
    }
}
