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
final class QualityFilteredRows implements Rows {
    private static final Pattern SUFFIX = Pattern.compile(
            "(.*?)\\W*(?:(?:data|opc)?qual(?:ity|ität|ité)?(?:code|flag)?|status(?:code)?|flags?|validity)\\W*");
    private static final Pattern VALUE_SUFFIX = Pattern.compile("\\W*(?:value|val|wert)$");

    private final Header header;
    private final Rows source;
    private final Map<Integer, Integer> flagOfReading;
    private final QualityCodes qualities;
    private final BitSet bad = new BitSet();
    private final Cells cleaned = new Cells();

    private QualityFilteredRows(Header header, Rows source, Map<Integer, Integer> flagOfReading, Dialect dialect) {
        this.header = header;
        this.source = source;
        this.flagOfReading = flagOfReading;
        qualities = new QualityCodes(dialect.goodQualities(), "");
    }

    /** Returns the rows as they are, unless the header has such columns. */
    static Rows of(Header header, PeekableRows rows, KnownColumnNames knownNames, Dialect dialect) {
        List<String> names = header.names();
        Map<String, Integer> columnOfStem = new HashMap<>();
        Map<Integer, Integer> flagOfReading = new TreeMap<>();
        for (int column = 0; column < names.size(); column++) {
            String key = Table.key(Label.withoutUnit(names.get(column)));
            Matcher flag = SUFFIX.matcher(key);
            if (!flag.matches() || knownNames.indexOf(names.get(column)) >= 0) {
                columnOfStem.put(VALUE_SUFFIX.matcher(key).replaceFirst(""), column);
                continue;
            }
            // Repeated columns with a bare name, such as "Quality", each belong to the column before them. A single one
            // may describe the whole row.
            boolean bare =
                    flag.group(1).isEmpty() && names.indexOf(names.get(column)) != names.lastIndexOf(names.get(column));
            int reading = bare ? column - 1 : columnOfStem.getOrDefault(flag.group(1), -1);
            // A column called status may hold a breaker's position, so something else must show that it is a quality.
            Cells first = rows.peek(0);
            if (reading >= 0
                    && !header.time().include(reading)
                    && (QualityCodes.isInName(key)
                            || !dialect.goodQualities().isEmpty()
                            || (first != null && QualityCodes.isGoodOrBadWord(first.text(column))))) {
                flagOfReading.put(reading, column);
            }
        }
        return flagOfReading.isEmpty() ? rows : new QualityFilteredRows(header, rows, flagOfReading, dialect);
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
        // Register all the row's codes first. A later one may show which convention the earlier ones follow.
        flagOfReading.values().forEach(flag -> at(row, flag, () -> qualities.code(row.text(flag))));
        bad.clear();
        flagOfReading.forEach((reading, flag) -> at(row, flag, () -> {
            qualities.requireUnambiguous(true);
            bad.set(reading, !qualities.isGood(qualities.code(row.text(flag))));
        }));
        if (bad.isEmpty()) {
            return row;
        }
        cleaned.clear(row.line());
        cleaned.setEmptyRowsBefore(row.emptyRowsBefore());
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
