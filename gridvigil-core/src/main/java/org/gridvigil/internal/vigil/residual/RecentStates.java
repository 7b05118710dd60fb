package org.gridvigil.internal.vigil.residual;

import static org.gridvigil.internal.vigil.residual.ResidualTuning.KEPT_STATES;

import java.util.Arrays;
import java.util.Optional;
import org.gridvigil.detect.Archive;

/** The states of the last few frames. They show what the grid was doing just before an alarm. */
final class RecentStates {
    private final double[][] states;

    RecentStates(int size) {
        this(new double[KEPT_STATES][size]);
    }

    private RecentStates(double[][] states) {
        this.states = states;
    }

    /** Keeps a frame's state. A doubtful state is not kept: the one before it takes its place. */
    void add(long frame, double[] state, boolean doubtful) {
        System.arraycopy(doubtful && frame > 1 ? of(frame - 1) : state, 0, of(frame), 0, state.length);
    }

    Optional<double[]> before(long onset, long newest) {
        return onset > 1 && newest - onset < KEPT_STATES
                ? Optional.of(of(onset - 1).clone())
                : Optional.empty();
    }

    RecentStates copy() {
        return new RecentStates(Arrays.stream(states).map(double[]::clone).toArray(double[][]::new));
    }

    private double[] of(long frame) {
        return states[(int) (frame % KEPT_STATES)];
    }

    void archive(Archive archive) {
        archive.section("recent-states", 1, version -> Arrays.stream(states).forEach(archive::keep));
    }
}
