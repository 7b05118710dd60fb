package org.gridvigil.inspection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.Vectors;

/** Finds the critical sets: meters whose residuals are multiples of each other, so that an error cannot be located. */
final class CriticalSets {
    /**
     * The random error vectors that are projected. Unrelated residuals almost never look parallel in so many
     * dimensions.
     */
    private static final int RANDOM_PROJECTIONS = 12;

    /** The largest sine of the angle between two residuals that count as parallel. It is a correlation of 0.999. */
    private static final double MAX_SINE = 0.045;

    private CriticalSets() {}

    /** Returns the sets of tested meters whose residuals are multiples of each other, by projecting random errors. */
    static List<List<Integer>> groups(GainMatrix gain, int meters, IntPredicate tested) {
        SplittableRandom random = new SplittableRandom(1);
        double[][] signatures = new double[meters][RANDOM_PROJECTIONS];
        for (int projection = 0; projection < RANDOM_PROJECTIONS; projection++) {
            double[] errors = IntStream.range(0, meters)
                    .mapToDouble(meter ->
                            gain.weight(meter) == 0 ? 0 : random.nextGaussian() / Math.sqrt(gain.weight(meter)))
                    .toArray();
            gain.project(errors);
            for (int meter = 0; meter < meters; meter++) {
                signatures[meter][projection] = errors[meter];
            }
        }
        for (double[] signature : signatures) {
            double length = Math.sqrt(
                    Arrays.stream(signature).map(value -> value * value).sum());
            Arrays.setAll(signature, projection -> signature[projection] / length);
        }
        List<Integer> order = IntStream.range(0, meters)
                .filter(tested)
                .boxed()
                .sorted(Comparator.comparingDouble(meter -> Math.abs(signatures[meter][0])))
                .toList();
        BitSet grouped = new BitSet();
        List<List<Integer>> groups = new ArrayList<>();
        for (int index = 0; index < order.size(); index++) {
            double[] first = signatures[order.get(index)];
            List<Integer> group = grouped.get(order.get(index))
                    ? List.of()
                    : order.subList(index, order.size()).stream()
                            .takeWhile(meter -> Math.abs(signatures[meter][0]) - Math.abs(first[0]) < MAX_SINE)
                            .filter(meter -> !grouped.get(meter) && areParallel(first, signatures[meter]))
                            .sorted()
                            .toList();
            if (group.size() > 1) {
                group.forEach(grouped::set);
                groups.add(group);
            }
        }
        groups.sort(Comparator.comparing(group -> group.get(0)));
        return groups;
    }

    private static boolean areParallel(double[] one, double[] other) {
        double product = Vectors.dot(one, other);
        return 1 - product * product < MAX_SINE * MAX_SINE;
    }
}
