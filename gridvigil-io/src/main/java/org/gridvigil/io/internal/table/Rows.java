package org.gridvigil.io.internal.table;

import org.jspecify.annotations.Nullable;

/** One stage in reading a table. */
@FunctionalInterface
interface Rows {
    /** Returns the next row that is not blank, which the following call may overwrite, or null at the end. */
    @Nullable
    Cells next();
}
