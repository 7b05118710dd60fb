package org.gridvigil.internal.sparse;

import edu.emory.mathcs.csparsej.tdouble.Dcs_amd;
import edu.emory.mathcs.csparsej.tdouble.Dcs_common.Dcs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The symbolic half of factoring HᵀWH as LDLᵀ: a fill-reducing order, the pattern of L, and where each product of two
 * entries of H lands in it. It depends on H's pattern alone, so it is made once and shared. Immutable.
 */
public final class FactorPattern {
    final RowPattern rows;
    /** The state at each position of the elimination order. */
    final int[] order;
    /** The position of each state. */
    final int[] position;

    /** L by columns, rows ascending. A column's first slot is its diagonal. */
    final int[] columnStart;

    final int[] rowOfSlot;
    /** L by rows, without the diagonal: each entry's column and slot. */
    final int[] rowStart;

    final int[] rowColumn;
    final int[] rowSlot;
    final Products products;
    final FrontalIndex frontalIndex;

    /** Whether positions 2i and 2i + 1 hold two states with the same neighbours. */
    final boolean paired;

    /**
     * With {@code paired}, column i of the first half (an angle) stays next to column i of the second (its magnitude).
     */
    public FactorPattern(RowPattern rows, boolean paired) {
        this.rows = rows;
        this.paired = paired;
        int size = rows.columns();
        int half = size / 2;
        int[][] neighbours = neighbours(rows);
        if (paired) {
            int[][] ofPairs = ofPairs(neighbours);
            int[] pairOrder = minimumDegreeOrder(ofPairs);
            order = IntStream.range(0, size)
                    .map(index -> pairOrder[index / 2] + index % 2 * half)
                    .toArray();
            for (int pair = 0; pair < half; pair++) {
                neighbours[pair] = IntStream.concat(
                                Arrays.stream(ofPairs[pair]),
                                Arrays.stream(ofPairs[pair]).map(other -> other + half))
                        .toArray();
                neighbours[pair + half] = neighbours[pair];
            }
        } else {
            order = minimumDegreeOrder(neighbours);
        }
        position = new int[size];
        for (int index = 0; index < size; index++) {
            position[order[index]] = index;
        }
        RowPattern byRows = new RowPattern(fill(neighbours), size);
        rowStart = byRows.start;
        rowColumn = byRows.column;
        rowSlot = new int[rowColumn.length];
        columnStart = new int[size + 1];
        for (int column : rowColumn) {
            columnStart[column + 1]++;
        }
        for (int column = 0; column < size; column++) {
            columnStart[column + 1] += columnStart[column] + 1;
        }
        rowOfSlot = new int[columnStart[size]];
        int[] next = columnStart.clone();
        for (int row = 0; row < size; row++) {
            rowOfSlot[next[row]++] = row;
            for (int entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
                rowSlot[entry] = next[rowColumn[entry]]++;
                rowOfSlot[rowSlot[entry]] = row;
            }
        }
        products = new Products(rows, this::slotOf);
        frontalIndex = new FrontalIndex(columnStart, rowOfSlot, paired ? 2 : 1);
    }

    /** Returns, for each column of H, the columns that share a row with it. */
    private static int[][] neighbours(RowPattern rows) {
        List<List<Integer>> rowsOfColumn = Stream.<List<Integer>>generate(ArrayList::new)
                .limit(rows.columns())
                .toList();
        for (int row = 0; row < rows.rows(); row++) {
            for (int entry = rows.start(row); entry < rows.end(row); entry++) {
                rowsOfColumn.get(rows.column(entry)).add(row);
            }
        }
        int[][] neighbours = new int[rows.columns()][];
        int[] seenBy = new int[rows.columns()];
        int[] found = new int[rows.columns()];
        for (int column = 0; column < neighbours.length; column++) {
            int count = 0;
            for (int row : rowsOfColumn.get(column)) {
                for (int entry = rows.start(row); entry < rows.end(row); entry++) {
                    if (seenBy[rows.column(entry)] != column + 1) {
                        seenBy[rows.column(entry)] = column + 1;
                        found[count++] = rows.column(entry);
                    }
                }
            }
            neighbours[column] = Arrays.copyOf(found, count);
        }
        return neighbours;
    }

    private static int[][] ofPairs(int[][] neighbours) {
        int half = neighbours.length / 2;
        return IntStream.range(0, half)
                .mapToObj(pair -> Stream.of(new int[] {pair}, neighbours[pair], neighbours[pair + half])
                        .flatMapToInt(Arrays::stream)
                        .map(column -> column % half)
                        .distinct()
                        .toArray())
                .toArray(int[][]::new);
    }

    private static int[] minimumDegreeOrder(int[][] neighbours) {
        int size = neighbours.length;
        RowPattern graph = new RowPattern(neighbours, size);
        if (size < 3 || graph.entries() == 0) {
            return IntStream.range(0, size).toArray();
        }
        Dcs matrix = new Dcs();
        matrix.m = size;
        matrix.n = size;
        matrix.p = graph.start;
        matrix.i = graph.column;
        matrix.nzmax = graph.entries();
        matrix.nz = -1;
        return Arrays.copyOf(Dcs_amd.cs_amd(1, matrix), size);
    }

    /** Row i of L holds every node on the elimination tree's paths from i's earlier neighbours up to i. */
    private int[][] fill(int[][] neighbours) {
        int size = order.length;
        int[][] filled = new int[size][];
        int[] parent = new int[size];
        Arrays.fill(parent, size);
        int[] seenBy = new int[size];
        int[] found = new int[size];
        for (int row = 0; row < size; row++) {
            int count = 0;
            for (int neighbour : neighbours[order[row]]) {
                for (int node = position[neighbour]; node < row && seenBy[node] != row; node = parent[node]) {
                    seenBy[node] = row;
                    found[count++] = node;
                    parent[node] = Math.min(parent[node], row);
                }
            }
            filled[row] = Arrays.copyOf(found, count);
        }
        return filled;
    }

    private int slotOf(int state, int other) {
        int low = Math.min(position[state], position[other]);
        int high = Math.max(position[state], position[other]);
        return Arrays.binarySearch(rowOfSlot, columnStart[low], columnStart[low + 1], high);
    }
}
