package org.gridvigil.internal.vigil.screen;

import java.util.BitSet;
import java.util.List;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.model.StatusChange;

/**
 * What the screen stage hands on. Later stages only read it, and keep nothing of it: the next frame overwrites its parts.
 *
 * @param number counted from 1
 * @param startedStep the step whose first frame this is, or 0 for a later frame of a step
 * @param afterGap whether time is missing before it, so that the state may have moved any distance
 * @param readings each meter's mean and scatter, with the baseline's offsets and gains taken out
 * @param recentRows the single rows of this frame and the last few
 * @param statusChanges the changes of reported branch statuses, in their order
 * @param rejections the readings that are impossible or frozen
 * @param frozen all meters that are frozen, with those that have no reading in this frame
 */
public record ScreenedFrame(
        long number,
        long startedStep,
        boolean afterGap,
        Frame readings,
        RecentRows recentRows,
        List<StatusChange> statusChanges,
        List<Rejection> rejections,
        BitSet frozen) {}
