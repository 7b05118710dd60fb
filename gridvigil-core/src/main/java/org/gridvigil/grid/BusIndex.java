package org.gridvigil.grid;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.gridvigil.BadInputException;

/** Finds buses by what people call them. */
final class BusIndex {
    private final Map<String, Integer> byId = new HashMap<>();
    private final Map<String, List<Integer>> byLooseId = new HashMap<>();
    private final Map<String, List<Integer>> byAlias = new HashMap<>();

    BusIndex(List<Bus> buses) {
        for (int index = 0; index < buses.size(); index++) {
            Bus bus = buses.get(index);
            if (byId.put(bus.id(), index) != null) {
                throw new BadInputException("bus " + bus.id() + " is listed twice. Give each bus its own number.");
            }
            enter(byLooseId, bus.id(), index);
            for (String alias : bus.aliases()) {
                enter(byAlias, alias, index);
            }
        }
    }

    private static void enter(Map<String, List<Integer>> index, String name, int bus) {
        List<Integer> buses = index.computeIfAbsent(loosen(name), key -> new ArrayList<>(1));
        if (buses.isEmpty() || buses.get(buses.size() - 1) != bus) {
            buses.add(bus);
        }
    }

    private static String loosen(String name) {
        StringBuilder loose = new StringBuilder();
        name.chars()
                .filter(letter -> !Character.isWhitespace(letter) && !Character.isSpaceChar(letter))
                .forEach(letter -> loose.append(letter == '\u2013' ? '-' : (char) letter));
        return loose.toString().toLowerCase(Locale.ROOT);
    }

    List<Integer> withId(String id) {
        Integer exact = byId.get(id);
        return exact != null ? List.of(exact) : List.copyOf(byLooseId.getOrDefault(loosen(id), List.of()));
    }

    List<Integer> withAlias(String alias) {
        return List.copyOf(byAlias.getOrDefault(loosen(alias), List.of()));
    }
}
