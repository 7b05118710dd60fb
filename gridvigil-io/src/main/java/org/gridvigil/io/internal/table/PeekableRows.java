package org.gridvigil.io.internal.table;

import java.util.ArrayList;
import java.util.List;
import org.gridvigil.BadInputException;
import org.jspecify.annotations.Nullable;

/** Rows that can be looked at before they are taken. An error in them is thrown only after the rows before it. */
final class PeekableRows implements Rows {
    /** The memory for rows that are held ahead. Four rows are always allowed, however large. */
    private static final long MAX_BYTES = 16L << 20;

    private final Rows source;
    private final List<Cells> ahead = new ArrayList<>();
    private long bytes;
    private boolean ended;
    private @Nullable BadInputException deferredError;

    PeekableRows(Rows source) {
        this.source = source;
    }

    /** Returns a coming row, counted from 0, or null if there is none or it is too far ahead to hold. */
    @Nullable
    Cells peek(int index) {
        while (index >= ahead.size() && !ended && (bytes < MAX_BYTES || ahead.size() < 4)) {
            try {
                Cells row = source.next();
                ended = row == null;
                if (row != null) {
                    Cells copy = row.copy();
                    ahead.add(copy);
                    bytes += copy.size();
                }
            } catch (BadInputException e) {
                deferredError = e;
                ended = true;
            }
        }
        return index < ahead.size() ? ahead.get(index) : null;
    }

    @Override
    public @Nullable Cells next() {
        if (!ahead.isEmpty()) {
            bytes -= ahead.get(0).size();
            return ahead.remove(0);
        }
        if (deferredError != null) {
            throw deferredError;
        }
        Cells row = ended ? null : source.next();
        ended = row == null;
        return row;
    }
}
