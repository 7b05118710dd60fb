package org.gridvigil.cli;

import java.util.Locale;

/** How results are printed. */
enum OutputFormat {
    TEXT,
    JSONL;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
