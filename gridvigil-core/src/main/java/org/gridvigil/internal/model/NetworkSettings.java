package org.gridvigil.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.gridvigil.detect.Archive;

/**
 * All in which a model's network differs from the grid file, but for switched branches. Immutable.
 *
 * @param positions the taps, shifts and shunts that have been set
 * @param sections the split buses
 */
public record NetworkSettings(Map<Place, Double> positions, List<BusSection> sections) {
    /** The network as the grid file has it. */
    public static final NetworkSettings STATED = new NetworkSettings(Map.of(), List.of());

    /** Saves these settings and returns them, or returns the saved ones. */
    NetworkSettings archive(Archive archive) {
        List<Map.Entry<Place, Double>> entries = new ArrayList<>(new TreeMap<>(positions).entrySet());
        archive.keepAll(
                entries,
                () -> Map.entry(Place.BLANK, 0.0),
                entry -> Map.entry(entry.getKey().archive(archive), archive.keep((double) entry.getValue())));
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
