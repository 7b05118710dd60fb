package org.gridvigil.internal.vigil.screen;

/** The tuning constants of the screen stage. */
final class ScreenTuning {
    /** Per unit. On the usual base this is a million megawatts, so no real power, voltage or current comes near it. */
    static final double MAX_POSSIBLE_READING = 1e4;

    /** Rows. One or two equal readings happen by chance on any meter that rounds, however rare the odds make them seem. */
    static final int MIN_FROZEN_ROWS = 3;

    /**
     * A factor on a meter's longest honest run of equal readings. A meter that reports only on change repeats itself in
     * long runs, which the odds of single repeats do not predict.
     */
    static final int FROZEN_RUN_FACTOR = 5;

    /**
     * Standard deviations. The peak of a normal density is 1/(2.5σ), so a reading repeats with a probability of at most
     * its resolution over this many.
     */
    static final double REPEAT_SPREAD = 2.5;

    /** Steps. Shorter losses are routine in telemetry, and are not reported however short the false-alarm period is. */
    static final int MIN_SILENT_STEPS = 10;

    /** A share of the readings. The wait for silence is so long that random losses up to this keep the false-alarm period. */
    static final double TOLERATED_DROPOUT_SHARE = 0.1;

    /** A factor on a meter's usual gap between readings. A slowly scanned meter may miss two scans and is not yet silent. */
    static final int SILENT_GAP_FACTOR = 3;

    /** Readings. A row in which so many are exactly zero, and none is anything else, is a dead feed and not an idle grid. */
    static final int MIN_ZERO_READINGS = 2;

    // The constants from here on set how many values a checkpoint holds. To change one, raise the version of its
    // section, and go on reading the old version with the old value.

    /** Frames. Scatter within frames shows in a few of them, so more raw rows would only cost memory. */
    static final int MAX_RECENT_FRAMES = 32;

    /** Readings. It keeps the raw rows under 8 MB on a large grid, where fewer frames are then kept. */
    static final int MAX_RECENT_READINGS = 1 << 20;

    private ScreenTuning() {}
}
