package org.gridvigil.io.internal.table;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The columns of the long form, which has one row a reading. -1 stands for none. */
record LongColumns(int tag, int value, int quality, int unit) {
    /** A table with more columns than this is taken to have a column for each meter. */
    private static final int MAX_COLUMNS = 64;

    // Each is in order of preference, for a header that has several.
    private static final List<String> TAGS = List.of(
            ("tag tagname tagid tagpath point pointname pointtag signal signalname channel meter column name pointid signalid"
                            + " item itemid variable sensor messstelle field measurement metric key id")
                    .split(" "));
    private static final List<String> VALUES = List.of("value", "val", "reading", "wert", "messwert", "valeur", "load");
    private static final List<String> QUALITIES = List.of(
            "quality qualitycode dataquality opcquality qual qualität qualité q statuscode status flag flags good isgood valid questionable"
                    .split(" "));
    private static final List<String> UNITS = List.of("unit", "units", "uom", "engunits", "einheit");

    static Optional<LongColumns> find(List<String> names, KnownColumnNames knownNames) {
        if (names.size() > MAX_COLUMNS || names.stream().anyMatch(knownNames::isWanted)) {
            return Optional.empty();
        }
        List<String> keys =
                names.stream().map(name -> Table.key(Label.of(name).name())).toList();
        LongColumns columns =
                new LongColumns(first(keys, TAGS), first(keys, VALUES), first(keys, QUALITIES), first(keys, UNITS));
        return columns.tag >= 0 && columns.value >= 0 && names.size() > 2 ? Optional.of(columns) : Optional.empty();
    }

    /** Returns the columns that have no known job. */
    IntStream others(Header header) {
        return IntStream.range(0, header.names().size())
                .filter(column -> !header.time().include(column)
                        && !List.of(tag, value, quality, unit).contains(column));
    }

    /** Finds a quality that has none of the usual names, by a part of its name or by what the first row holds. */
    LongColumns withQualityIn(Header header, @Nullable Cells first) {
        int found = quality >= 0
                ? quality
                : others(header)
                        .filter(column -> QualityCodes.isInName(header.names().get(column))
                                || (first != null && QualityCodes.isGoodOrBadWord(first.text(column))))
                        .findFirst()
                        .orElse(-1);
        return new LongColumns(tag, value, found, unit);
    }

    private static int first(List<String> keys, List<String> wanted) {
        return wanted.stream()
                .mapToInt(keys::indexOf)
                .filter(column -> column >= 0)
                .findFirst()
                .orElse(-1);
    }
}
