package org.gridvigil.io.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** Lists the values that a tap changer, a phase shifter or a group of shunts can take. An empty list means not known. */
final class Steps {
    /** More positions than this lie closer than any meter resolves, and would only cost memory. */
    static final int MAX_POSITIONS = 1000;

    /** Files give about five digits, so values that differ by less are one position. */
    private static final double SAME = 1e-5;

    private Steps() {}

    /** Returns so many evenly spaced values, or none if the range is no real one. */
    static List<Double> between(double least, double greatest, long count) {
        if (!(greatest > least) || !Double.isFinite(greatest - least) || count < 2) {
            return List.of();
        }
        int kept = (int) Math.min(count, MAX_POSITIONS);
        return IntStream.range(0, kept)
                .mapToObj(index -> least + (greatest - least) * index / (kept - 1))
                .toList();
    }

    /** Returns the values that two devices give together. If there are too many, an even choice of them is kept. */
    static List<Double> combined(List<Double> ones, List<Double> others, DoubleBinaryOperator together) {
        TreeSet<Double> all = new TreeSet<>();
        for (double one : thinned(ones)) {
            thinned(others).forEach(other -> all.add(together.applyAsDouble(one, other)));
        }
        List<Double> distinct = new ArrayList<>();
        for (double value : all) {
            if (distinct.isEmpty() || value - distinct.get(distinct.size() - 1) > SAME) {
                distinct.add(value);
            }
        }
        return thinned(distinct);
    }

    private static List<Double> thinned(List<Double> values) {
        return values.size() <= MAX_POSITIONS
                ? values
                : IntStream.range(0, MAX_POSITIONS)
                        .mapToObj(index -> values.get((int) ((long) index * (values.size() - 1) / (MAX_POSITIONS - 1))))
                        .toList();
    }

    static boolean has(List<Double> positions, double value) {
        return positions.stream().anyMatch(position -> Math.abs(position - value) <= SAME);
    }

    /** Returns the finite positions with exactly the stated value among them. A solved case may have it between steps. */
    static List<Double> including(List<Double> positions, double stated) {
        List<Double> all = new ArrayList<>(positions);
        all.removeIf(position -> !Double.isFinite(position) || Math.abs(position - stated) <= SAME);
        all.add(stated);
        return all;
    }
}
