package org.gridvigil.grid;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.gridvigil.BadInputException;

/** Finds buses by id or by alias, ignoring letter case and spaces if there is no exact match. */
final class BusIndex {
    private final Map<String, Integer> byId = new HashMap<>();
    private final Map<String, List<Integer>> byNormalisedId = new HashMap<>();
    private final Map<String, List<Integer>> byAlias = new HashMap<>();

    BusIndex(List<Bus> buses) {
        for (int index = 0; index < buses.size(); index++) {
            Bus bus = buses.get(index);
            if (byId.put(bus.id(), index) != null) {
                throw new BadInputException("bus " + bus.id() + " is listed twice. Give each bus its own number.");
            }
            addName(byNormalisedId, bus.id(), index);
            for (String alias : bus.aliases()) {
                addName(byAlias, alias, index);
            }
        }
    }

    private static void addName(Map<String, List<Integer>> index, String name, int bus) {
        List<Integer> buses = index.computeIfAbsent(normalise(name), key -> new ArrayList<>(1));
        if (buses.isEmpty() || buses.get(buses.size() - 1) != bus) {
            buses.add(bus);
        }
    }

    private static String normalise(String name) {
        StringBuilder normalised = new StringBuilder();
        name.chars()
                .filter(letter -> !Character.isWhitespace(letter) && !Character.isSpaceChar(letter))
                .forEach(letter -> normalised.append(letter == '\u2013' ? '-' : (char) letter));
        return normalised.toString().toLowerCase(Locale.ROOT);
    }

    List<Integer> withId(String id) {
        Integer exact = byId.get(id);
        return exact != null ? List.of(exact) : List.copyOf(byNormalisedId.getOrDefault(normalise(id), List.of()));
    }

    List<Integer> withAlias(String alias) {
        return List.copyOf(byAlias.getOrDefault(normalise(alias), List.of()));
    }
}
