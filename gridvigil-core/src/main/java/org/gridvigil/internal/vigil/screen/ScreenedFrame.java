package org.gridvigil.internal.vigil.screen;

import java.util.BitSet;
import java.util.List;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.model.StatusChange;

/**
 * What the screen stage hands on. The residual stage takes what it has learned of the meters out of the readings. Later stages only read it, and keep nothing of it. The next frame overwrites it, so
 * that a clean frame allocates no memory.
 */
public final class ScreenedFrame {
    private final Frame readings;
    private final RecentRows recentRows;
    private final List<StatusChange> statusChanges;
    private final List<Rejection> rejections;
    private final BitSet frozen;
    private final HeldValues heldValues;
    private long number;
    private boolean allZero;
    private long startedStep;
    private boolean afterGap;

    ScreenedFrame(
            Frame readings,
            RecentRows recentRows,
            List<StatusChange> statusChanges,
            List<Rejection> rejections,
            BitSet frozen,
            HeldValues heldValues) {
        this.heldValues = heldValues;
        this.readings = readings;
        this.recentRows = recentRows;
        this.statusChanges = statusChanges;
        this.rejections = rejections;
        this.frozen = frozen;
    }

    void begin(long newNumber, long newStartedStep, boolean isAfterGap, boolean isAllZero) {
        allZero = isAllZero;
        number = newNumber;
        startedStep = newStartedStep;
        afterGap = isAfterGap;
    }

    /** Returns the frame's number, counted from 1. */
    public long number() {
        return number;
    }

    /** Returns the step whose first frame this is, or 0 for a later frame of a step. */
    public long startedStep() {
        return startedStep;
    }

    /** Returns whether time is missing before it, so that the state may have moved any distance. */
    public boolean afterGap() {
        return afterGap;
    }

    /** Returns each meter's mean and scatter, with the baseline's offsets and gains taken out. */
    public Frame readings() {
        return readings;
    }

    /** Returns the single rows of this frame and of the last few. */
    public RecentRows recentRows() {
        return recentRows;
    }

    /** Returns the changes of reported branch statuses, in their order. */
    public List<StatusChange> statusChanges() {
        return statusChanges;
    }

    /** Returns the readings that are impossible or frozen. */
    public List<Rejection> rejections() {
        return rejections;
    }

    /** Returns all meters that are frozen, with those that have no reading in this frame. */
    public BitSet frozen() {
        return frozen;
    }

    /** Returns the deadbands, and the meters and devices that repeat their values. */
    public HeldValues heldValues() {
        return heldValues;
    }

    /** Returns whether every reading was exactly zero. The frame then has no readings. */
    public boolean isAllZero() {
        return allZero;
    }
}
