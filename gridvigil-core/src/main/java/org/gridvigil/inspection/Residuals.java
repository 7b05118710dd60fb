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

/** The residuals' structure when every meter reports, which says which meters check which. */
final class Residuals {
    private static final int PROBES = 12;

    /** Two residuals that are correlated beyond about 0.999 are the same evidence. */
    private static final double SAME = 0.045;

    private Residuals() {}

    /** Returns the sets of tested meters whose residuals are multiples of each other, by projecting random errors. */
    static List<List<Integer>> groups(GainMatrix gain, int meters, IntPredicate tested) {
        SplittableRandom random = new SplittableRandom(1);
        double[][] prints = new double[meters][PROBES];
        for (int probe = 0; probe < PROBES; probe++) {
            double[] errors = IntStream.range(0, meters)
                    .mapToDouble(meter ->
                            gain.weight(meter) == 0 ? 0 : random.nextGaussian() / Math.sqrt(gain.weight(meter)))
                    .toArray();
            gain.project(errors);
            for (int meter = 0; meter < meters; meter++) {
                prints[meter][probe] = errors[meter];
            }
        }
        for (double[] print : prints) {
            double length =
                    Math.sqrt(Arrays.stream(print).map(value -> value * value).sum());
            Arrays.setAll(print, probe -> print[probe] / length);
        }
        List<Integer> order = IntStream.range(0, meters)
                .filter(tested)
                .boxed()
                .sorted(Comparator.comparingDouble(meter -> Math.abs(prints[meter][0])))
                .toList();
        BitSet grouped = new BitSet();
        List<List<Integer>> groups = new ArrayList<>();
        for (int index = 0; index < order.size(); index++) {
            double[] first = prints[order.get(index)];
            List<Integer> group = grouped.get(order.get(index))
                    ? List.of()
                    : order.subList(index, order.size()).stream()
                            .takeWhile(meter -> Math.abs(prints[meter][0]) - Math.abs(first[0]) < SAME)
                            .filter(meter -> !grouped.get(meter) && areParallel(first, prints[meter]))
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
        return 1 - product * product < SAME * SAME;
    }
}
