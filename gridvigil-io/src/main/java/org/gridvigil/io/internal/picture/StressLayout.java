package org.gridvigil.io.internal.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Places a graph's nodes so that distances on the page follow distances in the graph, by stochastic descent on the
 * stress Σ (|p_i − p_j| − d_ij)² / d_ij². It is seeded, so a grid always looks the same, unlike with a browser's
 * layouts.
 */
final class StressLayout {
    /** The passes over the pairs of nodes. The step size falls by the same factor in each. */
    private static final int ROUNDS = 30;

    /** The share of a link's error in length that the last pass corrects. It is small, so that the layout settles. */
    private static final double FINAL_STEP_SIZE = 0.05;

    /** Above this many nodes, each is placed against its nearest few and some landmarks, and not against all. */
    private static final int MAX_FOR_ALL_PAIRS = 400;

    /** The neighbours of each node that set the local shape of a large graph. */
    private static final int NEAREST = 40;

    /** Roughly the number of nodes that set its overall shape. */
    private static final int LANDMARKS = 100;

    /** A distance from one node that another should keep. It is −1 where there is no path. */
    private record Term(int node, int other, int distance, boolean isLandmark) {}

    private StressLayout() {}

    /** Returns each node's x and y, with a link about 1 long and the longer extent across. */
    static double[][] of(int nodes, List<int[]> links) {
        List<Term> terms = terms(nodes, links);
        int farthest = terms.stream().mapToInt(Term::distance).max().orElse(0) + 1;
        SplittableRandom random = new SplittableRandom(1);
        double[][] places = new double[nodes][];
        Arrays.setAll(places, node -> random.doubles(2).toArray());
        double firstRate = (double) farthest * farthest;
        for (int round = 0; round < ROUNDS; round++) {
            double rate = firstRate * Math.pow(FINAL_STEP_SIZE / firstRate, round / (ROUNDS - 1.0));
            for (int count = 0; count < terms.size(); count++) {
                Term term = terms.get(random.nextInt(terms.size()));
                // Parts with no path between them lie about as far apart as the largest is wide.
                double wanted = term.distance < 0 ? 0.8 * farthest + 1 : term.distance;
                // A landmark stands for the nodes around it, and is not moved by those that it places.
                pull(
                        places[term.node],
                        term.isLandmark ? places[term.other].clone() : places[term.other],
                        wanted,
                        term.isLandmark ? rate * nodes / LANDMARKS : rate);
            }
        }
        rotateToHorizontal(places);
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

    private static List<Term> terms(int nodes, List<int[]> links) {
        List<List<Integer>> neighbours =
                Stream.<List<Integer>>generate(ArrayList::new).limit(nodes).toList();
        for (int[] link : links) {
            neighbours.get(link[0]).add(link[1]);
            neighbours.get(link[1]).add(link[0]);
        }
        List<Term> terms = new ArrayList<>();
        boolean allPairs = nodes <= MAX_FOR_ALL_PAIRS;
        for (int start = 0; start < nodes; start++) {
            boolean isLandmark = !allPairs && start % (nodes / LANDMARKS) == 0;
            int[] distances = distances(neighbours, start, allPairs || isLandmark ? nodes : NEAREST);
            for (int node = 0; node < nodes; node++) {
                if (distances[node] > 0 || (distances[node] < 0 && (allPairs || isLandmark))) {
                    terms.add(new Term(
                            node, start, distances[node], isLandmark && distances[node] != 1 && distances[node] != 2));
                }
            }
        }
        return terms;
    }

    /** Returns the number of links to about {@code maxNodes} nearest nodes, and −1 for the others. */
    private static int[] distances(List<List<Integer>> neighbours, int start, int maxNodes) {
        int[] from = new int[neighbours.size()];
        Arrays.fill(from, -1);
        from[start] = 0;
        List<Integer> reached = new ArrayList<>(List.of(start));
        for (int index = 0; index < reached.size() && reached.size() < maxNodes; index++) {
            int node = reached.get(index);
            for (int next : neighbours.get(node)) {
                if (from[next] < 0) {
                    from[next] = from[node] + 1;
                    reached.add(next);
                }
            }
        }
        return from;
    }

    /** Turns the principal axis level, to suit a page that is wider than it is tall. */
    private static void rotateToHorizontal(double[][] places) {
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
