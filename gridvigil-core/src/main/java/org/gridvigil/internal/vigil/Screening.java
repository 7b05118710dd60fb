package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A greedy pass over all meters, which shortlists those worth a careful search. It also asks whether the residuals are
 * better explained by noise that is larger everywhere, so that a widespread disturbance does not accuse its loudest few.
 */
final class Screening {
    static final int MAX_PICKS = 64;

    private static final int LOOK_AHEAD = 8;
    private static final int MAX_COMPANIONS = 8;
    private static final int SHORTLIST_BUDGET = 128;
    /** The log-likelihood that a larger noise level must gain to be believed. */
    private static final double SCALE_COST = 6;

    /** With fewer degrees of freedom, "everywhere" is only a few meters, and they can be named. */
    private static final double MIN_FOR_SCALE = 4.5;

    private final ResidualSpace space;
    private final double entryCost;
    private final double freedom;
    private final List<Double> pickedSquares = new ArrayList<>();
    private final List<int[]> companions = new ArrayList<>();
    private double bestCost = Double.POSITIVE_INFINITY;
    private int bestCount;
    private double noiseRatio = 1;

    /** Screens a space whose vectors each have {@code freedom} degrees of freedom. */
    Screening(ResidualSpace space, double freedom, double entryCost) {
        this.space = space;
        this.freedom = freedom;
        this.entryCost = entryCost;
        if (space.vectors().isEmpty()) {
            return;
        }
        double energy = space.vectors().stream()
                .flatMapToDouble(Arrays::stream)
                .map(u -> u * u)
                .sum();
        Explanation explanation = new Explanation(space);
        weigh(energy);
        while (pickedSquares.size() < Math.min(MAX_PICKS, bestCount + LOOK_AHEAD)) {
            int[] strongest = largest(explanation::gain);
            if (strongest.length == 0 || explanation.gain(strongest[0]) < entryCost / 3) {
                break;
            }
            int pick = strongest[0];
            double[] covariances = explanation.covariances(pick);
            companions.add(strongest);
            companions.add(largest(other -> explanation.likeness(pick, other, covariances[other])));
            pickedSquares.add(explanation.meanSquare(pick));
            explanation.add(pick, explanation.bestExtraVariance(pick));
            weigh(Math.max(0, energy - explanation.explainedEnergy()));
        }
    }

    /** Prices the picks so far, with the remaining energy as noise of the stated level and of its best level. */
    private void weigh(double remainingEnergy) {
        int vectors = space.vectors().size();
        double remainingFreedom = vectors * Math.max(0, freedom - pickedSquares.size());
        double fitted =
                remainingFreedom < 1 || freedom < MIN_FOR_SCALE ? 1 : Math.max(1, remainingEnergy / remainingFreedom);
        for (double ratio : new double[] {1, fitted}) {
            double cost =
                    (remainingFreedom * Math.log(ratio) + remainingEnergy / ratio) / 2 + (ratio > 1 ? SCALE_COST : 0);
            for (double square : pickedSquares) {
                cost += vectors * (1 + Math.log(Math.max(square, ratio))) / 2 + entryCost;
            }
            if (cost < bestCost) {
                bestCost = cost;
                bestCount = pickedSquares.size();
                noiseRatio = ratio;
            }
        }
    }

    private int[] largest(IntToDoubleFunction value) {
        int[] top = new int[MAX_COMPANIONS];
        double[] values = new double[MAX_COMPANIONS];
        int found = 0;
        for (int meter = 0; meter < space.size(); meter++) {
            double candidate = value.applyAsDouble(meter);
            if (candidate > values[MAX_COMPANIONS - 1]) {
                int place = MAX_COMPANIONS - 1;
                for (; place > 0 && candidate > values[place - 1]; place--) {
                    values[place] = values[place - 1];
                    top[place] = top[place - 1];
                }
                values[place] = candidate;
                top[place] = meter;
                found++;
            }
        }
        return Arrays.copyOf(top, Math.min(found, MAX_COMPANIONS));
    }

    /** Returns the picks, each with its closest rivals in strength and in direction. */
    IntStream shortlist() {
        int each = Math.max(3, SHORTLIST_BUDGET / Math.max(1, companions.size()));
        return companions.stream().flatMapToInt(list -> Arrays.stream(list).limit(each));
    }

    /** Returns the variance of the unexplained residuals over the stated one; exactly 1 unless it is plainly more. */
    double noiseRatio() {
        return noiseRatio;
    }
}
