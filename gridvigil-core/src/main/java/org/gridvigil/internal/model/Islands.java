package org.gridvigil.internal.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;

/** The connected parts of a grid, each with the bus that its angles are measured from. Immutable. */
public final class Islands {
    private final int[] islandOfBus;
    private final List<Integer> references = new ArrayList<>();
    private final List<Integer> sizes = new ArrayList<>();

    /** Finds the islands that the branches accepted by {@code joins} make. */
    public Islands(Grid grid, IntPredicate joins) {
        islandOfBus = new int[grid.buses().size()];
        Arrays.fill(islandOfBus, -1);
        double[] rank = referenceRanks(grid);
        Deque<Integer> waiting = new ArrayDeque<>();
        for (int seed = 0; seed < islandOfBus.length; seed++) {
            if (islandOfBus[seed] >= 0) {
                continue;
            }
            int reference = seed;
            int size = 0;
            islandOfBus[seed] = references.size();
            waiting.add(seed);
            while (!waiting.isEmpty()) {
                int bus = waiting.remove();
                size++;
                if (rank[bus] > rank[reference] || (rank[bus] == rank[reference] && bus < reference)) {
                    reference = bus;
                }
                for (int branch : grid.branchesAt(bus)) {
                    int far = grid.branches().get(branch).other(bus);
                    if (islandOfBus[far] < 0 && joins.test(branch)) {
                        islandOfBus[far] = references.size();
                        waiting.add(far);
                    }
                }
            }
            references.add(reference);
            sizes.add(size);
        }
    }

    /** The file's reference bus comes first; an island without one takes its largest generator. */
    private static double[] referenceRanks(Grid grid) {
        double[] rank = new double[grid.buses().size()];
        for (Generator generator : grid.generators()) {
            if (generator.inService()) {
                rank[generator.bus()] += 1 + Math.abs(generator.output().active());
            }
        }
        for (int bus = 0; bus < rank.length; bus++) {
            if (grid.buses().get(bus).type() == Bus.Type.REFERENCE) {
                rank[bus] = Double.POSITIVE_INFINITY;
            }
        }
        return rank;
    }

    public int count() {
        return references.size();
    }

    public int of(int bus) {
        return islandOfBus[bus];
    }

    public int size(int island) {
        return sizes.get(island);
    }

    public int reference(int island) {
        return references.get(island);
    }

    public int referenceOf(int bus) {
        return references.get(islandOfBus[bus]);
    }
}
