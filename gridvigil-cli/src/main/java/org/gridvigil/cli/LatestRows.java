package org.gridvigil.cli;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.gridvigil.io.internal.recording.Recording;

/** The latest rows of a recording, and the gaps between them. */
final class LatestRows implements Recording.Rows {
    private final Deque<double[]> rows = new ArrayDeque<>();
    private final Deque<Boolean> afterGap = new ArrayDeque<>();
    private final long most;
    private final Hints hints;

    private boolean cut;

    /** Keeps so many rows. {@code hints} sees the very first ones, whether or not they are kept. */
    LatestRows(long most, Hints hints) {
        this.most = most;
        this.hints = hints;
    }

    @Override
    public void accept(String time, double[] row, boolean followsGap) {
        hints.add(row);
        rows.add(row.clone());
        afterGap.add(followsGap);
        if (rows.size() > most) {
            rows.remove();
            afterGap.remove();
            cut = true;
        }
    }

    boolean isCut() {
        return cut;
    }

    List<double[]> rows() {
        return List.copyOf(rows);
    }

    /** Returns the position of each row that follows a gap. */
    BitSet gaps() {
        BitSet gaps = new BitSet();
        int row = 0;
        for (boolean follows : afterGap) {
            gaps.set(row++, follows);
        }
        return gaps;
    }
}
