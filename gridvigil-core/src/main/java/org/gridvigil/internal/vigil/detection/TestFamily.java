package org.gridvigil.internal.vigil.detection;

import java.util.BitSet;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.NormalizedResiduals;

/**
 * Tests of the normalised residuals for one kind of change, at a few strengths, which share a threshold. A family reads
 * the fit and keeps its own statistics. It changes nothing else, and accuses nobody.
 *
 * <p>To add one, give it a {@link TestName} and a share in {@link FalseAlarmBudget}, and list it in {@link TestBank}.
 */
interface TestFamily {
    TestName name();

    /** Returns the constant C with which the family alarms about C·e^(−threshold) times a frame on clean data. */
    double rateConstant();

    /** Adds a frame, and returns the largest statistic, in nats. */
    double update(NormalizedResiduals residuals, long frame);

    /** Returns the first frame of the change that the largest statistic points to. */
    long onset(FittedFrame fit);

    /** Starts again from zero. */
    void reset();

    /** Starts again from zero for these meters. A family that does not keep meters apart starts again as a whole. */
    default void reset(BitSet meters) {
        reset();
    }

    /** Adds the meters whose own statistics have reached a threshold to a set. */
    default void addMetersAt(double threshold, BitSet meters) {}

    /** Saves or restores its statistics, in a section that has the test's name. */
    void archive(Archive archive);

    /** Returns whether it adds up all meters, so that its alarm points at none of them. */
    default boolean isGridWide() {
        return false;
    }

    /** Returns whether it compares a frame with the one before, so that what it finds cannot have begun earlier. */
    default boolean seesOnlyJumps() {
        return false;
    }

    /** Returns whether the scatter within frames is part of its evidence. */
    default boolean readsScatter() {
        return false;
    }

    /** Time is missing before the next frame, so that frame must not be compared with the last. */
    default void forgetLastFrame() {}
}
