package org.gridvigil.io.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the header among titles and notes. It is the row above the data with the most known column names, or else with
 * the most cells. The search stops at the first row of data, so that a live stream is not held up.
 */
final class HeaderSearch {
    /** The most rows that are searched. They are all held in memory. */
    private static final int MAX_ROWS = 200;

    /** The search ends after this many consecutive rows of numbers only, because the data must have begun. */
    private static final int MAX_NUMERIC_ROWS = 3;

    private HeaderSearch() {}

    /**
     * A header.
     *
     * @param index its place among the rows that were offered
     * @param split which way of splitting them it uses
     * @param above the rows before it, each in all its splits
     * @param known how many of its names mean something
     */
    record Found(int index, int split, Cells cells, List<List<Cells>> above, int known) {
        private boolean isBetterThan(@Nullable Found other) {
            if (other == null || known != other.known) {
                return other == null || known > other.known;
            }
            // Decimal commas split a row of data into more cells than the header has.
            boolean comparable = index == other.index || 2 * cells.numericCells() < cells.filled();
            return comparable && cells.filled() > other.cells.filled();
        }
    }

    /** {@code rows} gives each row in the same few ways of splitting it, and then an empty list. */
    static Optional<Found> find(Supplier<List<Cells>> rows, KnownColumnNames knownNames) {
        Found best = null;
        List<List<Cells>> above = new ArrayList<>();
        int numberRows = 0;
        for (int index = 0; index < MAX_ROWS && numberRows < MAX_NUMERIC_ROWS; index++) {
            List<Cells> splits = rows.get();
            if (splits.isEmpty() || (best != null && isData(splits.get(best.split), best, knownNames))) {
                break;
            }
            Found candidate = null;
            for (int split = 0; split < splits.size(); split++) {
                Cells cells = splits.get(split);
                Found found = new Found(index, split, cells, List.copyOf(above), knownNames.score(cells));
                candidate = found.isBetterThan(candidate) ? found : candidate;
            }
            if (candidate != null && splits.stream().noneMatch(Cells::isBlank)) {
                best = candidate.isBetterThan(best) ? candidate : best;
                Cells cells = candidate.cells;
                numberRows = cells.numericCells() == cells.filled() && cells.filled() > 1 ? numberRows + 1 : 0;
            }
            above.add(splits);
        }
        return Optional.ofNullable(best);
    }

    /**
     * Returns whether a row is data. A note such as {@code Rate,30} is not: it has only one number, and begins with a
     * word.
     */
    private static boolean isData(Cells row, Found header, KnownColumnNames knownNames) {
        if (header.known == 0 || row.numericCells() == 0 || row.count() < header.cells.width()) {
            return false;
        }
        return row.startsLikeNumber(0)
                || row.numericCells() > 1
                || IntStream.range(0, header.cells.width())
                        .noneMatch(column -> !row.startsLikeNumber(column)
                                && !CellKeywords.isMissing(row.text(column))
                                && knownNames.knows(header.cells.text(column)));
    }
}
