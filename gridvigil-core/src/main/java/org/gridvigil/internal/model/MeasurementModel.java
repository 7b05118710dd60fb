package org.gridvigil.internal.model;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.sparse.RowPattern;

/** The function h from a state to every meter's reading, for the branches now closed. Not thread-safe. */
public abstract sealed class MeasurementModel permits DcModel, AcModel {
    /**
     * A smaller impedance is raised to this, per unit. The difference is too small to measure, and the gain matrix
     * stays solvable.
     */
    static final double MIN_IMPEDANCE = 1e-6;

    final Layout layout;
    final RowPattern pattern;
    final double[] jacobian;
    private final boolean[] closed;
    private final int[] pinnedEntries;
    private long topologyVersion;

    MeasurementModel(Layout layout) {
        this.layout = layout;
        pattern = layout.pattern();
        jacobian = new double[pattern.entries()];
        closed = new boolean[layout.grid().branches().size()];
        for (int branch = 0; branch < closed.length; branch++) {
            closed[branch] = layout.grid().isLive(branch);
        }
        pinnedEntries = IntStream.range(0, jacobian.length)
                .filter(entry -> layout.isPinned(layout.pattern().column(entry)))
                .toArray();
    }

    public Layout layout() {
        return layout;
    }

    /** Overwrites {@code readings} with h(state). */
    public abstract void evaluate(double[] state, double[] readings);

    /** Returns the live values of H at the state last evaluated, with the columns of pinned states zero. */
    public double[] jacobian() {
        return jacobian;
    }

    /** Recomputes the coefficients from the branches now closed. */
    abstract void connect();

    final void clearPinnedColumns() {
        for (int entry : pinnedEntries) {
            jacobian[entry] = 0;
        }
    }

    public final boolean isClosed(int branch) {
        return closed[branch];
    }

    public final void setClosed(int branch, boolean isClosed) {
        if (closed[branch] != isClosed) {
            closed[branch] = isClosed;
            topologyVersion++;
            connect();
        }
    }

    /** Sets every branch at once, and recomputes the coefficients once. */
    public final void setClosed(IntPredicate isClosed) {
        boolean changed = false;
        for (int branch = 0; branch < closed.length; branch++) {
            boolean wanted = isClosed.test(branch);
            changed |= closed[branch] != wanted;
            closed[branch] = wanted;
        }
        if (changed) {
            topologyVersion++;
            connect();
        }
    }

    /** Returns a number that changes whenever a branch is switched. */
    public final long topologyVersion() {
        return topologyVersion;
    }

    public final void archive(Archive archive) {
        archive.section("branches", 1, version -> {
            archive.keep(closed);
            topologyVersion = archive.keep(topologyVersion);
            if (archive.isRestoring()) {
                connect();
            }
        });
    }
}
