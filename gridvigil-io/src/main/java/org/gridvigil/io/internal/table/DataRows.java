package org.gridvigil.io.internal.table;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.io.internal.text.Text;
import org.jspecify.annotations.Nullable;

/** The rows of a table that hold readings, without the totals, notes and repeated headers among them. */
final class DataRows implements Rows {
    /** The most skipped rows that get a warning, so that a table with many subtotals does not flood the output. */
    private static final int MAX_WARNINGS = 3;

    private static final Pattern TOTALS = Pattern.compile(
            "(?iu)(?:grand |sub-?)?(?:totals?|sum|summe|gesamt|average|avg|mean|mittelwert|median|min|minimum|max|maximum|count|std|stdev|stddev)(?![\\p{L}\\d_.]).*");

    private final PeekableRows source;
    private final Header header;
    private final Consumer<String> warnings;
    private final boolean endsInValues;
    private final List<String> keys;
    private final Set<String> readingKeys;
    private final int keyColumn;
    private boolean belowHeader = true;
    private boolean sawUntimed;
    private int skipped;
    private int shortestLastCell = Integer.MAX_VALUE;

    /** {@code endsInValues} says whether the last column may hold readings. */
    DataRows(PeekableRows source, Header header, boolean endsInValues, Consumer<String> warnings) {
        this.endsInValues = endsInValues;
        this.source = source;
        this.header = header;
        this.warnings = warnings;
        keys = header.names().stream().map(Table::key).toList();
        readingKeys = keys.stream()
                .filter(key -> !key.isEmpty() && !TimeColumns.isTimeName(key))
                .collect(Collectors.toSet());
        keyColumn = Math.max(0, header.time().main());
    }

    @Override
    public @Nullable Cells next() {
        for (Cells row = source.next(); row != null; row = source.next()) {
            if (!row.startsLikeNumber(keyColumn)
                    || row.holds(keyColumn, header.names().get(keyColumn))) {
                // The checks may look ahead, which would overwrite the row.
                row = row.copy();
                if (isHeading(row) || isTotalOrNote(row)) {
                    continue;
                }
            }
            belowHeader = false;
            header.requireNoMore(row);
            header.requireNoFewer(row);
            dropTruncatedLastCell(row);
            return row;
        }
        return null;
    }

    private boolean isHeading(Cells row) {
        if (header.isRepeatedBy(row)) {
            belowHeader = true;
            return true;
        }
        if (belowHeader && header.isUnits(row)) {
            IntStream.range(0, header.names().size())
                    .filter(column -> !header.time().include(column)
                            && !Label.spelling(row.text(column))
                                    .equalsIgnoreCase(header.units().apply(column)))
                    .findFirst()
                    .ifPresent(column -> {
                        throw header.badInput(
                                row,
                                column,
                                "the units differ from those above. Split the file here, or convert one part.");
                    });
            return true;
        }
        boolean sameKeyColumnName =
                row.length(keyColumn) > 0 && Table.key(row.text(keyColumn)).equals(keys.get(keyColumn));
        if (row.numericCells() == 0
                ? (sameKeyColumnName && row.filled() > 1) || repeatsName(row)
                : sameKeyColumnName && repeatsName(row)) {
            throw header.badInput(
                    row,
                    0,
                    "this is a second header, and it differs from that on line " + header.line()
                            + ". Split the file here, or export both parts with the same columns in the same order.");
        }
        return false;
    }

    /**
     * Returns whether a row holds a column's name. Directly below the header, a description may repeat its own
     * column's.
     */
    private boolean repeatsName(Cells row) {
        return IntStream.range(0, row.width()).anyMatch(column -> {
            String key = Table.key(row.text(column));
            return readingKeys.contains(key) && !(belowHeader && column < keys.size() && key.equals(keys.get(column)));
        });
    }

    private boolean isTotalOrNote(Cells row) {
        String time = header.time().text(row);
        if (header.time().isIn(row)) {
            return false;
        }
        String label =
                row.texts().stream().filter(text -> !text.isEmpty()).findFirst().orElse("");
        boolean skip = TOTALS.matcher(label).matches() || TOTALS.matcher(time).matches() || isNote(row, label, time);
        if (!skip && header.timed() && CellKeywords.isMissing(time) && !sawUntimed) {
            // Totals below a table often have no label. A data row that only lacks its time has more rows after it.
            Cells following = source.peek(0);
            skip = following == null || (!header.time().isIn(following) && source.peek(3) == null);
            sawUntimed = !skip;
        }
        if (skip && ++skipped <= MAX_WARNINGS) {
            warnings.accept(header.source() + ", line " + row.line() + ": skipping the row that begins "
                    + Text.quote(label) + ", since it looks like a total or a note and not like readings."
                    + (skipped == MAX_WARNINGS ? " Further such rows are skipped without a warning." : ""));
        }
        return skip;
    }

    private boolean isNote(Cells row, String label, String time) {
        List<String> texts = row.texts();
        boolean wordsOnly = row.numericCells() == 0
                && !texts.stream()
                        .allMatch(text -> CellKeywords.isMissing(text)
                                || CellKeywords.status(text).isPresent());
        if ((label.startsWith("#") || label.startsWith("```")) && !CellKeywords.isMissing(label)) {
            return true;
        }
        if (!header.timed()) {
            return wordsOnly && row.count() == 1 && header.names().size() > 1;
        }
        return wordsOnly || (!CellKeywords.isMissing(time) && !Header.hasDigit(time));
    }

    /**
     * Empties the file's very last cell if it may be cut off. A truncated number still parses, and would look like an
     * attack.
     */
    private void dropTruncatedLastCell(Cells row) {
        int last = header.names().size() - 1;
        int length = row.length(last);
        if (length == 0 || !endsInValues || header.time().include(last)) {
            return;
        }
        if (row.isUnfinished()
                && length < shortestLastCell
                && shortestLastCell < Integer.MAX_VALUE
                && row.startsLikeNumber(last)) {
            warnings.accept(
                    header.place(row.line(), last)
                            + ": the file stops without a line end, on a cell shorter than any above it. It may be cut off, so it counts as missing.");
            row.erase(last);
        }
        shortestLastCell = Math.min(shortestLastCell, length);
    }
}
