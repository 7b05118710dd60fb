package org.gridvigil.io.internal.pmu;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.internal.text.Text;

/** Puts the values of a scan into a row whose columns have given names. Not thread-safe. */
public final class ColumnMapping {
    /** Bounds the cache for one stream, in case a device keeps changing its configuration. */
    private static final int MAX_CACHED_CONFIGURATIONS = 4;

    private final Map<String, Integer> positions = new HashMap<>();
    private final Map<StreamQueue, Map<Configuration, int[]>> targets = new HashMap<>();
    private final Map<Integer, Integer> owners = new HashMap<>();
    private final Set<Integer> ambiguous = new HashSet<>();
    private final List<String> names;
    private final Consumer<String> warnings;

    public ColumnMapping(List<String> names, Consumer<String> warnings) {
        this.names = List.copyOf(names);
        this.warnings = warnings;
        for (int index = 0; index < names.size(); index++) {
            positions.put(Table.key(names.get(index)), index);
        }
    }

    /** Returns the names of these streams' columns: every phasor's first. Stations of one name get their ID codes. */
    public static List<String> names(Collection<Configuration> configurations) {
        List<Configuration.Column> columns =
                configurations.stream().flatMap(one -> one.columns().stream()).toList();
        Map<String, Set<Integer>> ids = columns.stream()
                .collect(Collectors.groupingBy(
                        column -> Table.key(column.station()),
                        Collectors.mapping(Configuration.Column::stationId, Collectors.toSet())));
        Set<String> keys = new HashSet<>();
        return columns.stream()
                .sorted(Comparator.comparing(column -> !column.isPhasor()))
                .map(column ->
                        ids.getOrDefault(Table.key(column.station()), Set.of()).size() > 1
                                ? column.qualifiedName()
                                : column.name())
                .filter(name -> keys.add(Table.key(name)))
                .toList();
    }

    /** Returns a new row, with NaN where no sample has a value. */
    public double[] row(Scan scan) {
        double[] row = new double[names.size()];
        Arrays.fill(row, Double.NaN);
        scan.samples().forEach((queue, sample) -> {
            int[] target = targets(queue, sample.configuration());
            for (int column = 0; column < target.length; column++) {
                if (target[column] >= 0 && Double.isNaN(row[target[column]])) {
                    row[target[column]] = sample.value(column);
                }
            }
        });
        ambiguous.forEach(position -> row[position] = Double.NaN);
        return row;
    }

    /** Returns the names that no sample so far has had. */
    public List<String> unmatched() {
        return IntStream.range(0, names.size())
                .filter(position -> !owners.containsKey(position))
                .mapToObj(names::get)
                .toList();
    }

    private int[] targets(StreamQueue queue, Configuration configuration) {
        Map<Configuration, int[]> known = targets.computeIfAbsent(queue, key -> new HashMap<>());
        if (known.size() > MAX_CACHED_CONFIGURATIONS) {
            known.clear();
        }
        return known.computeIfAbsent(
                configuration,
                key -> key.columns().stream().mapToInt(this::positionOf).toArray());
    }

    /**
     * Returns a column's position in the row, or -1. The same station may arrive in two streams. If two different
     * stations have one name, the position is marked as ambiguous, so that their values are never mixed.
     */
    private int positionOf(Configuration.Column column) {
        int position = positions.getOrDefault(
                Table.key(column.qualifiedName()), positions.getOrDefault(Table.key(column.name()), -1));
        if (position >= 0
                && owners.computeIfAbsent(position, key -> column.stationId()) != column.stationId()
                && ambiguous.add(position)) {
            warnings.accept("two stations send " + Text.quote(column.name())
                    + ", so it counts as missing. Name the one that you mean with its ID code, as in "
                    + Text.quote(column.qualifiedName()) + ".");
        }
        return position;
    }
}
