package org.gridvigil.detect;

import java.util.Objects;

/**
 * The rows of readings that make one step, per unit and in radians. A missing reading is NaN; every other one is
 * finite. The object is refilled for each step, so a detector copies what it wants to keep. Not thread-safe.
 */
public final class Interval {
    /** Larger readings are cut to this, per unit. Every test rejects such a value, and its square cannot overflow. */
    public static final double LARGEST_READING = 1e12;

    private final double[][] rows;
    private final boolean[] afterGap;
    private int size;
    private int lastGap = -1;
    private boolean gapAhead;

    /** Makes an empty interval for a set-up's meters and samples. */
    public Interval(Setup setup) {
        rows = new double[setup.samples()][setup.meters().size()];
        afterGap = new boolean[rows.length];
    }

    /** Notes that time is missing before the next row, so that the state may have moved any distance. */
    public void gap() {
        gapAhead = true;
    }

    /** Copies in one row, in the order of the set-up's meters. NaN and infinities are missing readings. */
    public void add(double[] readings) {
        if (isFull()) {
            throw new IllegalStateException("the interval already has its " + size + " rows");
        }
        double[] row = rows[size];
        if (readings.length != row.length) {
            throw new IllegalArgumentException("expected " + row.length + " readings, not " + readings.length);
        }
        for (int meter = 0; meter < row.length; meter++) {
            double reading = readings[meter];
            row[meter] = Math.abs(reading) > LARGEST_READING ? bounded(reading) : reading;
        }
        afterGap[size] = gapAhead;
        lastGap = gapAhead ? size : lastGap;
        gapAhead = false;
        size++;
    }

    /** Returns a reading as an interval holds it. */
    public static double bounded(double reading) {
        if (Math.abs(reading) <= LARGEST_READING) {
            return reading;
        }
        return Double.isFinite(reading) ? Math.copySign(LARGEST_READING, reading) : Double.NaN;
    }

    /** Empties it for the next step. */
    public void clear() {
        size = 0;
        lastGap = -1;
    }

    /** Returns whether time is missing just before a row. */
    public boolean followsGap(int row) {
        return afterGap[Objects.checkIndex(row, size)];
    }

    /** Returns the last row that follows a gap, or −1. Earlier rows and intervals say nothing of the state from there on. */
    public int lastGap() {
        return lastGap;
    }

    /** Returns how many rows it holds now. */
    public int rows() {
        return size;
    }

    /** Returns whether it has as many rows as the set-up's samples. */
    public boolean isFull() {
        return size == rows.length;
    }

    /** Returns a reading, per unit or in radians, or NaN if it is missing. Both positions count from 0. */
    public double reading(int row, int meter) {
        return rows[Objects.checkIndex(row, size)][meter];
    }

    /** Returns whether any row has a reading of a meter. */
    public boolean hasReading(int meter) {
        for (int row = 0; row < size; row++) {
            if (!Double.isNaN(rows[row][meter])) {
                return true;
            }
        }
        return false;
    }

    /** Overwrites the start of {@code target} with a row's readings. */
    public void copyRow(int row, double[] target) {
        System.arraycopy(rows[Objects.checkIndex(row, size)], 0, target, 0, Math.min(target.length, rows[row].length));
    }

    /** Keeps the rows gathered so far, for a checkpoint taken inside an interval. */
    public void archive(Archive archive) {
        size = archive.keep(size);
        for (int row = 0; row < size; row++) {
            archive.keep(rows[row]);
            afterGap[row] = archive.keep(afterGap[row]);
        }
        lastGap = archive.keep(lastGap);
        gapAhead = archive.keep(gapAhead);
    }
}
