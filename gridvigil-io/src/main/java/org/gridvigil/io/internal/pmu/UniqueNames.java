package org.gridvigil.io.internal.pmu;

import java.util.HashMap;
import java.util.Map;
import org.gridvigil.io.internal.table.Table;

/** Keeps names apart, in the form in which tables compare them. */
final class UniqueNames {
    private final Map<String, Integer> uses = new HashMap<>();

    /** Returns the name, with #2, #3 and so on after it if it has been given before. */
    String unique(String name) {
        int count = uses.merge(Table.key(name), 1, Integer::sum);
        return count == 1 ? name : unique(name + "#" + count);
    }
}
