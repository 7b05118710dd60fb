package org.gridvigil.io.internal.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;

/** The tags of the long form, numbered in order of appearance, or for a live stream in the order of the meter file. */
final class TagIndex {
    private final KnownColumnNames knownNames;
    private final List<String> names = new ArrayList<>();
    private final List<String> units = new ArrayList<>();
    private final Map<String, Integer> numberOfText = new HashMap<>();
    private final Map<String, Integer> numberOfKey = new HashMap<>();
    private final Consumer<String> onUnlistedTag;
    private final boolean fixed;
    private boolean sawUnlistedTag;

    /** If the tags are {@code fixed} as those listed, {@code onUnlistedTag} is told of the first other one. */
    TagIndex(KnownColumnNames knownNames, boolean fixed, Consumer<String> onUnlistedTag) {
        this.knownNames = knownNames;
        this.fixed = fixed;
        this.onUnlistedTag = onUnlistedTag;
        if (fixed) {
            knownNames.listed().forEach(this::add);
        }
    }

    /** Returns a tag's number, or -1 for one that has no column. */
    int number(String text) {
        Integer known = numberOfText.get(text);
        if (known != null) {
            return known;
        }
        String name = TableWriter.unescapeFormula(text);
        int number = fixed ? knownNames.indexOf(name) : numberOfKey.computeIfAbsent(Table.key(name), key -> add(name));
        if (number < 0 && !sawUnlistedTag) {
            sawUnlistedTag = true;
            onUnlistedTag.accept(name);
        }
        if (numberOfText.size() < Cells.MAX_COLUMNS / 10) {
            numberOfText.put(text, number);
        }
        return number;
    }

    private int add(String name) {
        if (names.size() + 1 == Cells.MAX_COLUMNS) {
            throw new BadInputException("the file has " + Text.count(Cells.MAX_COLUMNS, "tag")
                    + ", which is over the limit. Check that this column holds the tags.");
        }
        names.add(name);
        units.add("");
        return names.size() - 1;
    }

    void stateUnit(int tag, String text) {
        String earlier = units.get(tag);
        if (text.isEmpty() || text.equals(earlier)) {
            return;
        }
        if (!earlier.isEmpty() && !Label.spelling(earlier).equalsIgnoreCase(Label.spelling(text))) {
            throw new BadInputException("the unit of " + Text.quote(names.get(tag)) + " changes from "
                    + Text.quote(earlier) + " to " + Text.quote(text) + ". Export each tag in one unit.");
        }
        units.set(tag, text);
    }

    List<String> names() {
        return names;
    }

    String unit(int tag) {
        return Label.spelling(units.get(tag));
    }
}
