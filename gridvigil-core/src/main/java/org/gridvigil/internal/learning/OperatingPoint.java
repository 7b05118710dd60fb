package org.gridvigil.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridvigil.internal.learning.HistoryPass.Block;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;

/** Blocks of a history with similar flows, and the model linearised at their mean. */
final class OperatingPoint {
    /** The rounds of k-means. The groups only need to be fairly tight. */
    private static final int GROUPING_ROUNDS = 6;

    final List<Block> blocks;
    final BitSet closed;
    final double[] state;
    final double[] readings;
    final MeasurementModel model;

    private final HistoryPass pass;

    /** Takes the mean over the blocks that have the most usual topology among these. */
    OperatingPoint(HistoryPass pass, List<Block> blocks) {
        this.pass = pass;
        this.blocks = blocks;
        Map<BitSet, List<Block>> byTopology = new LinkedHashMap<>();
        blocks.forEach(block -> byTopology
                .computeIfAbsent(block.closed, key -> new ArrayList<>())
                .add(block));
        List<Block> usual = byTopology.values().stream()
                .max(Comparator.comparingInt(OperatingPoint::fittedRows))
                .orElseThrow();
        closed = usual.get(0).closed;
        state = new double[pass.layout.states()];
        double share = 1.0 / fittedRows(usual);
        usual.forEach(block -> Arrays.setAll(state, index -> state[index] + share * block.stateSum[index]));
        model = pass.layout.newModel();
        model.setClosed(closed::get);
        pass.positions.forEach((place, byRow) -> model.setPosition(
                place.kind(),
                place.element(),
                rowsOf(usual).mapToDouble(row -> byRow[row]).average().orElseThrow()));
        readings = new double[pass.layout.meters()];
        model.evaluate(state, readings);
    }

    private static int fittedRows(List<Block> blocks) {
        return blocks.stream().mapToInt(block -> block.fitted).sum();
    }

    private static IntStream rowsOf(List<Block> blocks) {
        return blocks.stream().flatMapToInt(block -> IntStream.range(block.first, block.end));
    }

    int[] rows() {
        return rowsOf(blocks).toArray();
    }

    /** Returns the weight of one reading of a meter, without regard to any distrust of it. */
    double weight(int meter) {
        double share = blocks.stream()
                .mapToDouble(block -> block.shares[meter])
                .average()
                .orElseThrow();
        return share / pass.variance(meter, readings[meter]);
    }

    /** Returns the factored gain matrix of a usual row, which has the meters that are present in most rows. */
    GainMatrix usualGain() {
        int[] rows = rows();
        GainMatrix gain = pass.layout.newGain();
        gain.factor(
                model.jacobian(),
                IntStream.range(0, readings.length)
                        .mapToDouble(meter -> {
                            long present = Arrays.stream(rows)
                                    .filter(row -> !Float.isNaN(pass.residuals[meter][row]))
                                    .count();
                            return 2 * present > fittedRows(blocks) ? pass.trust[meter] * weight(meter) : 0;
                        })
                        .toArray());
        return gain;
    }

    /** Sorts a pass's blocks into at most this many groups, by k-means on the fitted values in standard deviations. */
    static List<OperatingPoint> of(HistoryPass pass, int count, int meters) {
        List<Block> blocks = pass.blocks;
        int[] compared = IntStream.range(0, meters)
                .filter(meter -> pass.layout.isModelled(meter)
                        && !pass.layout.quantity(meter).isAngle())
                .toArray();
        double[][] values = blocks.stream()
                .map(block -> Arrays.stream(compared)
                        .mapToDouble(meter -> block.readings[meter] / Math.sqrt(pass.variance(meter, 0)))
                        .toArray())
                .toArray(double[][]::new);
        int[] groups = IntStream.range(0, values.length)
                .map(block -> block * count / values.length)
                .toArray();
        for (int round = 0; round < GROUPING_ROUNDS && compared.length > 0; round++) {
            List<double[]> centres = centres(values, groups, count);
            Arrays.setAll(groups, block -> nearest(centres, values[block]));
        }
        return IntStream.range(0, count)
                .mapToObj(group -> IntStream.range(0, groups.length)
                        .filter(block -> groups[block] == group)
                        .mapToObj(blocks::get)
                        .toList())
                .filter(members -> !members.isEmpty())
                .map(members -> new OperatingPoint(pass, members))
                .toList();
    }

    private static List<double[]> centres(double[][] values, int[] groups, int count) {
        List<double[]> centres = new ArrayList<>();
        for (int group = 0; group < count; group++) {
            int own = group;
            int[] members = IntStream.range(0, groups.length)
                    .filter(block -> groups[block] == own)
                    .toArray();
            double[] centre = new double[values[0].length];
            for (int block : members) {
                Arrays.setAll(centre, index -> centre[index] + values[block][index] / members.length);
            }
            if (members.length > 0) {
                centres.add(centre);
            }
        }
        return centres;
    }

    private static int nearest(List<double[]> centres, double[] values) {
        int nearest = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int group = 0; group < centres.size(); group++) {
            double[] centre = centres.get(group);
            double distance = 0;
            for (int index = 0; index < values.length; index++) {
                distance += (values[index] - centre[index]) * (values[index] - centre[index]);
            }
            if (distance < least) {
                least = distance;
                nearest = group;
            }
        }
        return nearest;
    }
}
