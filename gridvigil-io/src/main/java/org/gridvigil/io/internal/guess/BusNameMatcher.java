package org.gridvigil.io.internal.guess;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gridvigil.grid.Grid;

/** Finds a grid's buses among the words of a column's name. Immutable. */
final class BusNameMatcher {
    private static final int AMBIGUOUS = -1;

    private final Map<List<String>, Integer> busByWords = new HashMap<>();
    private final int longest;

    /**
     * A name taken apart.
     *
     * @param buses in the order in which they are named
     * @param circuit which of parallel branches is named, or 0
     * @param forward whether "from" comes only before the first bus, and "to" only between that and the second
     * @param rest the other words
     */
    record Parts(List<Integer> buses, int circuit, boolean forward, List<String> rest) {}

    BusNameMatcher(Grid grid) {
        for (int bus = 0; bus < grid.buses().size(); bus++) {
            busByWords.merge(ColumnKeywords.of(grid.buses().get(bus).id()), bus, (one, other) -> AMBIGUOUS);
        }
        Map<List<String>, Integer> byAlias = new HashMap<>();
        for (int bus = 0; bus < grid.buses().size(); bus++) {
            for (String alias : grid.buses().get(bus).aliases()) {
                List<String> words = ColumnKeywords.of(alias);
                // Skip aliases such as "Bus 4" or "Load". They would match words that have a meaning of their own.
                if (!words.stream().allMatch(word -> ColumnKeywords.isKnown(word) || ColumnKeywords.isNumber(word))) {
                    byAlias.merge(words, bus, (one, other) -> one.equals(other) ? one : AMBIGUOUS);
                }
            }
        }
        byAlias.forEach(busByWords::putIfAbsent);
        longest = busByWords.keySet().stream().mapToInt(List::size).max().orElse(0);
    }

    Parts split(List<String> words) {
        List<Integer> buses = new ArrayList<>();
        List<String> rest = new ArrayList<>();
        int circuit = 0;
        boolean forward = true;
        int next = 0;
        while (next < words.size()) {
            String word = words.get(next);
            String following = next + 1 < words.size() ? words.get(next + 1) : "";
            int length = busLength(words, next);
            if (buses.size() == 2 && ColumnKeywords.CIRCUIT.contains(word) && following.matches("[0-9]{1,3}")) {
                circuit = Integer.parseInt(following);
                length = 2;
            } else if (length > 0) {
                buses.add(busByWords.getOrDefault(words.subList(next, next + length), AMBIGUOUS));
            } else {
                forward &= word.equals("to") ? buses.size() == 1 : !word.equals("from") || buses.isEmpty();
                rest.add(word);
                length = 1;
            }
            next += length;
        }
        return new Parts(buses.contains(AMBIGUOUS) ? List.of() : buses, circuit, forward, rest);
    }

    /** Returns the number of words in the longest bus name that starts at one, or 0. */
    private int busLength(List<String> words, int first) {
        int length = Math.min(longest, words.size() - first);
        while (length > 0 && !busByWords.containsKey(words.subList(first, first + length))) {
            length--;
        }
        return length;
    }
}
