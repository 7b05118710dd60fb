package org.gridvigil.io.table;

import java.util.List;
import java.util.Optional;

/** The columns of the long form, which has one row a reading. -1 stands for none. */
record LongColumns(int tag, int value, int quality, int unit) {
    private static final int MOST_COLUMNS = 64;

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

    static Optional<LongColumns> find(List<String> names, Vocabulary vocabulary) {
        if (names.size() > MOST_COLUMNS || names.stream().anyMatch(vocabulary::wants)) {
            return Optional.empty();
        }
        List<String> keys =
                names.stream().map(name -> Table.key(Label.of(name).name())).toList();
        LongColumns columns =
                new LongColumns(first(keys, TAGS), first(keys, VALUES), first(keys, QUALITIES), first(keys, UNITS));
        return columns.tag >= 0 && columns.value >= 0 && names.size() > 2 ? Optional.of(columns) : Optional.empty();
    }

    private static int first(List<String> keys, List<String> wanted) {
        return wanted.stream()
                .mapToInt(keys::indexOf)
                .filter(column -> column >= 0)
                .findFirst()
                .orElse(-1);
    }
}
