package org.gridvigil.io.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the header among titles and notes: it is the row above the data with the most names that mean something here, or
 * failing that with the most cells. The search stops at the first row of data, so a live stream is not held up.
 */
final class HeaderSearch {
    private static final int MAX_ROWS = 200;
    private static final int NUMBER_ROWS_THAT_END_IT = 3;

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
        private boolean beats(@Nullable Found other) {
            if (other == null || known != other.known) {
                return other == null || known > other.known;
            }
            // Decimal commas split a row of data into more cells than the header has.
            boolean comparable = index == other.index || 2 * cells.figures() < cells.filled();
            return comparable && cells.filled() > other.cells.filled();
        }
    }

    /** {@code rows} gives each row in the same few ways of splitting it, and then an empty list. */
    static Optional<Found> find(Supplier<List<Cells>> rows, Vocabulary vocabulary) {
        Found best = null;
        List<List<Cells>> above = new ArrayList<>();
        int numberRows = 0;
        for (int index = 0; index < MAX_ROWS && numberRows < NUMBER_ROWS_THAT_END_IT; index++) {
            List<Cells> splits = rows.get();
            if (splits.isEmpty() || (best != null && isData(splits.get(best.split), best, vocabulary))) {
                break;
            }
            Found candidate = null;
            for (int split = 0; split < splits.size(); split++) {
                Cells cells = splits.get(split);
                Found found = new Found(index, split, cells, List.copyOf(above), vocabulary.score(cells));
                candidate = found.beats(candidate) ? found : candidate;
            }
            if (candidate != null && splits.stream().noneMatch(Cells::isBlank)) {
                best = candidate.beats(best) ? candidate : best;
                Cells cells = candidate.cells;
                numberRows = cells.figures() == cells.filled() && cells.filled() > 1 ? numberRows + 1 : 0;
            }
            above.add(splits);
        }
        return Optional.ofNullable(best);
    }

    /** A note such as {@code Rate,30} has a figure too, but only one, and it begins with a word. */
    private static boolean isData(Cells row, Found header, Vocabulary vocabulary) {
        if (header.known == 0 || row.figures() == 0 || row.count() < header.cells.width()) {
            return false;
        }
        return row.isFigure(0)
                || row.figures() > 1
                || IntStream.range(0, header.cells.width())
                        .noneMatch(column -> !row.isFigure(column)
                                && !Markers.isMissing(row.text(column))
                                && vocabulary.knows(header.cells.text(column)));
    }
}
