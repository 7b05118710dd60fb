package org.gridvigil.io.report;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Places a graph's nodes so that distances on the page follow distances in the graph, by stochastic descent on the
 * stress Σ (|p_i − p_j| − d_ij)² / d_ij². It is seeded, so a grid always looks the same, unlike with a browser's layouts.
 */
final class StressLayout {
    private static final int ROUNDS = 30;
    private static final double LAST_RATE = 0.05;

    private StressLayout() {}

    /** Returns each node's x and y, with a link about 1 long and the longer extent across. */
    static double[][] of(int nodes, List<int[]> links) {
        int[][] distances = distances(nodes, links);
        int farthest =
                Arrays.stream(distances).flatMapToInt(Arrays::stream).max().orElse(0) + 1;
        SplittableRandom random = new SplittableRandom(1);
        double[][] places = new double[nodes][];
        Arrays.setAll(places, node -> random.doubles(2).toArray());
        double firstRate = (double) farthest * farthest;
        for (int round = 0; round < ROUNDS; round++) {
            double rate = firstRate * Math.pow(LAST_RATE / firstRate, round / (ROUNDS - 1.0));
            for (int pair = 0; pair < nodes * nodes; pair++) {
                int one = random.nextInt(nodes);
                int other = random.nextInt(nodes);
                if (one != other) {
                    // Parts with no path between them lie about as far apart as the largest is wide.
                    pull(
                            places[one],
                            places[other],
                            distances[one][other] < 0 ? 0.8 * farthest + 1 : distances[one][other],
                            rate);
                }
            }
        }
        turnLevel(places);
        return places;
    }

    private static void pull(double[] one, double[] other, double wanted, double rate) {
        double across = one[0] - other[0];
        double down = one[1] - other[1];
        double length = Math.max(1e-9, Math.sqrt(across * across + down * down));
        double move = Math.min(1, rate / (wanted * wanted)) * (length - wanted) / (2 * length);
        one[0] -= move * across;
        one[1] -= move * down;
        other[0] += move * across;
        other[1] += move * down;
    }

    /** Returns the number of links between each two nodes, or −1 where there is no path. */
    private static int[][] distances(int nodes, List<int[]> links) {
        List<List<Integer>> neighbours =
                Stream.<List<Integer>>generate(ArrayList::new).limit(nodes).toList();
        for (int[] link : links) {
            neighbours.get(link[0]).add(link[1]);
            neighbours.get(link[1]).add(link[0]);
        }
        int[][] distances = new int[nodes][nodes];
        for (int start = 0; start < nodes; start++) {
            int[] from = distances[start];
            Arrays.fill(from, -1);
            from[start] = 0;
            for (Deque<Integer> waiting = new ArrayDeque<>(List.of(start)); !waiting.isEmpty(); ) {
                int node = waiting.remove();
                for (int next : neighbours.get(node)) {
                    if (from[next] < 0) {
                        from[next] = from[node] + 1;
                        waiting.add(next);
                    }
                }
            }
        }
        return distances;
    }

    /** Turns the principal axis level, to suit a page that is wider than it is tall. */
    private static void turnLevel(double[][] places) {
        double meanX =
                Arrays.stream(places).mapToDouble(place -> place[0]).average().orElse(0);
        double meanY =
                Arrays.stream(places).mapToDouble(place -> place[1]).average().orElse(0);
        double difference = 0;
        double product = 0;
        for (double[] place : places) {
            place[0] -= meanX;
            place[1] -= meanY;
            difference += place[0] * place[0] - place[1] * place[1];
            product += place[0] * place[1];
        }
        double angle = Math.atan2(2 * product, difference) / 2;
        for (double[] place : places) {
            double across = place[0] * Math.cos(angle) + place[1] * Math.sin(angle);
            place[1] = place[1] * Math.cos(angle) - place[0] * Math.sin(angle);
            place[0] = across;
        }
    }
}
