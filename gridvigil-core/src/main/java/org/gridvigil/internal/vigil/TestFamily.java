package org.gridvigil.internal.vigil;

import org.gridvigil.detect.Archive;
import org.gridvigil.internal.sparse.GainMatrix;

/** CUSUMs for one kind of alternative at a few strengths, which share a threshold. */
abstract class TestFamily {
    private final String name;
    private final double share;

    /** Takes the family's share of all false alarms. */
    TestFamily(String name, double share) {
        this.name = name;
        this.share = share;
    }

    final String name() {
        return name;
    }

    final double share() {
        return share;
    }

    /** Returns whether the scatter within frames is part of its evidence. */
    boolean readsScatter() {
        return false;
    }

    /** Returns the sum of the members' constants C, so that the family alarms about C·e^(−threshold) times a frame. */
    abstract double rateConstant();

    /** Adds one frame, and returns the largest statistic. */
    abstract double update(Evidence evidence, long frame);

    /** Returns the first frame of the change that the largest statistic points to. */
    abstract long onset(History history, GainMatrix gain);

    abstract void reset();

    abstract void archive(Archive archive);
}
