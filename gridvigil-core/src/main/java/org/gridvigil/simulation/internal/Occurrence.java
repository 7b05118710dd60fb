package org.gridvigil.simulation.internal;

/**
 * One event of a kind that comes once in each period, at a random time. It ends within its period, so none is under way
 * when a day begins.
 *
 * @param period the number of its period; that which begins with the day is 0
 * @param draws the random numbers for its place and size
 */
record Occurrence(long period, long first, long last, Draws draws) {
    /** The scans at each end of a period that are kept free, so that a late status has arrived before the next event. */
    private static final int MARGIN = 5;

    /** Returns the event of the period that a scan lies in. */
    static Occurrence around(long scan, int periodScans, int length, Draws kind) {
        long period = Math.floorDiv(scan, periodScans);
        Draws draws = kind.at(period);
        long first = period * periodScans + MARGIN + draws.random().nextInt(periodScans - length - 2 * MARGIN);
        return new Occurrence(period, first, first + length - 1, draws.of("place"));
    }

    boolean covers(long scan) {
        return scan >= first && scan <= last;
    }
}
