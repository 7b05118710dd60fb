package org.gridvigil.internal.vigil;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;

/**
 * Finds the set of meters that best explains the residuals, where each member must gain more log-likelihood than its
 * entry cost. One bad meter smears over its neighbours, so the strongest suspect may be innocent: members are put back,
 * swapped and barred in turn until nothing improves.
 */
final class SubsetSearch {
    /** A rival is ruled out once it explains the evidence this many nats worse. */
    private static final double TIE = 4;
    /** A rival must point at the same evidence: this is the least squared correlation. */
    private static final double MIN_LIKENESS = 0.5;

    private static final int MAX_SWEEPS = 4;
    private static final int MAX_MEMBERS_TO_BAR = 12;

    private final ResidualSpace space;
    private final Map<Integer, Double> given;
    private final IntToDoubleFunction entryCost;

    /** Prepares a search in which the meters of {@code given} already have that extra variance. */
    SubsetSearch(ResidualSpace space, Map<Integer, Double> given, IntToDoubleFunction entryCost) {
        this.space = space;
        this.given = given;
        this.entryCost = entryCost;
    }

    /** Returns the members, each with its extra variance. */
    Map<Integer, Double> run() {
        Map<Integer, Double> best = new LinkedHashMap<>();
        if (space.vectors().isEmpty()) {
            return best;
        }
        improve(best, -1);
        if (best.size() > MAX_MEMBERS_TO_BAR) {
            return best;
        }
        // Two guilty meters can pass for an innocent one between them, which no single swap undoes.
        for (int barred : List.copyOf(best.keySet())) {
            Map<Integer, Double> trial = new LinkedHashMap<>(best);
            if (trial.remove(barred) != null) {
                improve(trial, barred);
                improve(trial, -1);
                best = worth(trial) > worth(best) + 1e-3 ? trial : best;
            }
        }
        return best;
    }

    private void improve(Map<Integer, Double> members, int barred) {
        for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
            Set<Integer> before = Set.copyOf(members.keySet());
            Explanation explanation = explain(members, -1);
            while (members.size() < Screening.MAX_PICKS) {
                int added = addBest(members, explanation, barred, -1);
                if (added < 0) {
                    break;
                }
                explanation.add(added, explanation.bestExtraVariance(added));
            }
            for (int member : List.copyOf(members.keySet())) {
                members.remove(member);
                addBest(members, explain(members, -1), barred, member);
            }
            if (members.keySet().equals(before)) {
                return;
            }
        }
    }

    /** Adds the meter that gains most over its cost, if any does, and returns it or −1. Ties go to the incumbent. */
    private int addBest(Map<Integer, Double> members, Explanation explanation, int barred, int incumbent) {
        int best = -1;
        double bestProfit = 0;
        for (int meter = 0; meter < space.size(); meter++) {
            double profit = explanation.gain(meter) - entryCost.applyAsDouble(meter) + (meter == incumbent ? 1e-3 : 0);
            if (profit > bestProfit && meter != barred && !members.containsKey(meter)) {
                best = meter;
                bestProfit = profit;
            }
        }
        if (best >= 0) {
            members.put(best, explanation.bestExtraVariance(best));
        }
        return best;
    }

    private Explanation explain(Map<Integer, Double> members, int leftOut) {
        Explanation explanation = new Explanation(space);
        for (Map<Integer, Double> part : List.of(given, members)) {
            part.forEach((meter, variance) -> {
                if (meter != leftOut) {
                    explanation.add(meter, variance);
                }
            });
        }
        return explanation;
    }

    private double worth(Map<Integer, Double> members) {
        return explain(members, -1).logLikelihood()
                - members.keySet().stream()
                        .mapToDouble(entryCost::applyAsDouble)
                        .sum();
    }

    /** Returns the meters that could stand in for a member, each with its whitened size over the member's. */
    Map<Integer, Double> rivals(Map<Integer, Double> members, int member) {
        Explanation without = explain(members, member);
        double[] covariances = without.covariances(member);
        Map<Integer, Double> rivals = new LinkedHashMap<>();
        for (int meter = 0; meter < space.size(); meter++) {
            double likeness = without.likeness(member, meter, covariances[meter]);
            // Rounding can open a gap of many nats between two meters that are the same evidence, if it is enormous.
            boolean tied = without.gain(meter) > without.gain(member) - TIE || likeness > 1 - 1e-5;
            if (tied && likeness > MIN_LIKENESS && !members.containsKey(meter) && !given.containsKey(meter)) {
                rivals.put(meter, covariances[meter] / without.variance(meter));
            }
        }
        return rivals;
    }
}
