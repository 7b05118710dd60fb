package org.gridvigil.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.gridvigil.detect.Archive;
import org.gridvigil.grid.Control;

/**
 * All in which a model's network differs from the grid file, but for switched branches. Immutable.
 *
 * @param positions the taps, shifts and shunts that have been set
 * @param sections the split buses
 */
public record NetworkSettings(Map<Place, Double> positions, List<BusSection> sections) {
    /** The network as the grid file has it. */
    public static final NetworkSettings STATED = new NetworkSettings(Map.of(), List.of());

    /** The tap or the shift of a branch, or the shunt of a bus. */
    public record Place(Control.Kind kind, int element) implements Comparable<Place> {
        public static Place of(Control control) {
            return new Place(control.kind(), control.element());
        }

        @Override
        public int compareTo(Place other) {
            return kind == other.kind ? Integer.compare(element, other.element) : kind.compareTo(other.kind);
        }
    }

    /** Saves these settings and returns them, or returns the saved ones. */
    NetworkSettings archive(Archive archive) {
        List<Map.Entry<Place, Double>> entries = new ArrayList<>(new TreeMap<>(positions).entrySet());
        archive.keepAll(
                entries,
                () -> Map.entry(new Place(Control.Kind.TAP, 0), 0.0),
                entry -> Map.entry(
                        new Place(
                                Control.Kind.valueOf(
                                        archive.keep(entry.getKey().kind().name())),
                                archive.keep(entry.getKey().element())),
                        archive.keep((double) entry.getValue())));
        List<BusSection> split = new ArrayList<>(sections);
        archive.keepAll(split, () -> new BusSection(0, List.of(), 1, 0), section -> {
            List<Integer> branches = new ArrayList<>(section.branches());
            archive.keepAll(branches, () -> 0, branch -> archive.keep((int) branch));
            return new BusSection(
                    archive.keep(section.bus()),
                    List.copyOf(branches),
                    archive.keep(section.ratio()),
                    archive.keep(section.angle()));
        });
        return new NetworkSettings(
                entries.stream().collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue)),
                List.copyOf(split));
    }
}
