package org.gridvigil.io.internal.pmu;

/**
 * The times at which a stream reports: {@code frames} in every {@code seconds}, evenly spaced from the top of a second.
 * Times are in µs.
 */
public record ReportingRate(int frames, int seconds) {
    public static final long SECOND = 1_000_000;

    /** Reads DATA_RATE, which is frames a second, or if negative, seconds a frame. */
    static ReportingRate of(int dataRate) {
        return dataRate > 0 ? new ReportingRate(dataRate, 1) : new ReportingRate(1, -dataRate);
    }

    public double rate() {
        return (double) frames / seconds;
    }

    public long period() {
        return seconds * SECOND / frames;
    }

    /** Returns the reporting time that is nearest, since time bases round it in different ways. */
    long nearest(long time) {
        long cycle = seconds * SECOND;
        long frame = Math.round((double) Math.floorMod(time, cycle) * frames / cycle);
        return Math.floorDiv(time, cycle) * cycle + Math.round((double) frame * cycle / frames);
    }

    long after(long time) {
        long near = nearest(time);
        return near > time ? near : nearest(near + period());
    }
}
