package org.gridvigil.io.internal.table;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The words and numbers that a user has named as standing for a missing reading. */
public final class MissingMarks {
    private final Set<String> texts;
    private final double[] values;

    public MissingMarks(List<String> marks) {
        texts = marks.stream().map(Table::key).collect(Collectors.toSet());
        values = marks.stream()
                .flatMap(text -> Numeral.of(text).stream())
                .mapToDouble(numeral -> numeral.value(numeral.mark()))
                .toArray();
    }

    boolean isEmpty() {
        return texts.isEmpty();
    }

    public boolean has(String text) {
        return texts.contains(Table.key(text));
    }

    public boolean has(double value) {
        for (double mark : values) {
            if (value == mark) {
                return true;
            }
        }
        return false;
    }
}
