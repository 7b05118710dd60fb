package org.gridvigil.io.internal.table;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.jspecify.annotations.Nullable;

/** Rows in which a reading has its quality in a column of its own. A bad reading comes out as an empty cell. */
final class FlaggedRows implements Rows {
    private static final Pattern SUFFIX = Pattern.compile(
            "(.*?)\\W*(?:(?:data|opc)?qual(?:ity|ität|ité)?(?:code|flag)?|status(?:code)?|flags?|validity)\\W*");
    private static final Pattern VALUE_SUFFIX = Pattern.compile("\\W*(?:value|val|wert)$");

    private final Header header;
    private final Rows source;
    private final Map<Integer, Integer> flagOfReading;
    private final Qualities qualities;
    private final BitSet bad = new BitSet();
    private final Cells cleaned = new Cells();

    private FlaggedRows(Header header, Rows source, Map<Integer, Integer> flagOfReading, Dialect dialect) {
        this.header = header;
        this.source = source;
        this.flagOfReading = flagOfReading;
        qualities = new Qualities(dialect.goodQualities(), "");
    }

    /** Returns the rows as they are, unless the header has such columns. */
    static Rows of(Header header, Lookahead rows, Vocabulary vocabulary, Dialect dialect) {
        List<String> names = header.names();
        Map<String, Integer> columnOfStem = new HashMap<>();
        Map<Integer, Integer> flagOfReading = new TreeMap<>();
        for (int column = 0; column < names.size(); column++) {
            String key = Table.key(Label.withoutUnit(names.get(column)));
            Matcher flag = SUFFIX.matcher(key);
            if (!flag.matches() || vocabulary.indexOf(names.get(column)) >= 0) {
                columnOfStem.put(VALUE_SUFFIX.matcher(key).replaceFirst(""), column);
                continue;
            }
            // A lone column at the end may speak of the whole row.
            boolean bare =
                    flag.group(1).isEmpty() && names.indexOf(names.get(column)) != names.lastIndexOf(names.get(column));
            int reading = bare ? column - 1 : columnOfStem.getOrDefault(flag.group(1), -1);
            // A status may as well be a breaker's.
            Cells first = rows.peek(0);
            if (reading >= 0
                    && !header.time().include(reading)
                    && (Qualities.isInName(key)
                            || !dialect.goodQualities().isEmpty()
                            || (first != null && Qualities.isVerdict(first.text(column))))) {
                flagOfReading.put(reading, column);
            }
        }
        return flagOfReading.isEmpty() ? rows : new FlaggedRows(header, rows, flagOfReading, dialect);
    }

    /** Returns the columns of the qualities. */
    BitSet columns() {
        return flagOfReading.values().stream().collect(BitSet::new, BitSet::set, BitSet::or);
    }

    @Override
    public @Nullable Cells next() {
        Cells row = source.next();
        if (row == null) {
            return null;
        }
        // A number's meaning may show only further along the row.
        flagOfReading.values().forEach(flag -> at(row, flag, () -> qualities.code(row.text(flag))));
        bad.clear();
        flagOfReading.forEach((reading, flag) -> at(row, flag, () -> {
            qualities.requireSettled(true);
            bad.set(reading, !qualities.isGood(qualities.code(row.text(flag))));
        }));
        if (bad.isEmpty()) {
            return row;
        }
        cleaned.clear(row.line());
        cleaned.follow(row.emptyRowsBefore());
        IntStream.range(0, row.count())
                .forEach(cell -> cleaned.add(bad.get(cell) ? "" : row.text(cell), row.isExact(cell)));
        return cleaned;
    }

    private void at(Cells row, int column, Runnable reading) {
        try {
            reading.run();
        } catch (BadInputException e) {
            throw e.at(header.place(row.line(), column));
        }
    }
}
