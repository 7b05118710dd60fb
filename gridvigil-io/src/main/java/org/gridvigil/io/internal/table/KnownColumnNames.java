package org.gridvigil.io.internal.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The column names that a reader of a table recognises: the listed ones, meter names, and words for time. */
final class KnownColumnNames {
    private static final Pattern METER = Pattern.compile("(?i)'?(?:[PQVAIS]|IA|TAP|SHIFT|SHUNT)\\h*+:\\h*+\\S");

    private final List<String> listed;
    private final Map<String, Integer> indexOfKey = new HashMap<>();

    KnownColumnNames(List<String> listed) {
        this.listed = List.copyOf(listed);
        for (int index = 0; index < listed.size(); index++) {
            indexOfKey.put(Table.key(listed.get(index)), index);
        }
        for (int index = 0; index < listed.size(); index++) {
            indexOfKey.putIfAbsent(Table.key(Label.withoutUnit(listed.get(index))), index);
        }
    }

    List<String> listed() {
        return listed;
    }

    /** Returns a name's place in the list, or -1. */
    int indexOf(String name) {
        if (listed.isEmpty()) {
            return -1;
        }
        Integer index = indexOfKey.get(Table.key(name));
        return index != null ? index : indexOfKey.getOrDefault(Table.key(Label.withoutUnit(name)), -1);
    }

    /** Returns whether a name is listed or, where there is no list, has the form of a meter name. */
    boolean isWanted(String name) {
        return listed.isEmpty() ? METER.matcher(name).lookingAt() : indexOf(name) >= 0;
    }

    boolean knows(String name) {
        return isWanted(name) || TimeColumns.isTimeName(name);
    }

    /**
     * Returns how many different known names a row has. A single one beside a date or a number is a note, and scores 0.
     */
    int score(Cells row) {
        List<String> names = row.texts();
        int known = (int) names.stream().filter(this::knows).distinct().count();
        if (LongColumns.find(names, this).isPresent()) {
            return known + 2;
        }
        boolean note = known == 1
                && row.filled() < 4
                && names.stream()
                        .filter(name -> !knows(name))
                        .anyMatch(name -> Timestamp.read(name).isPresent());
        return note ? 0 : known;
    }
}
