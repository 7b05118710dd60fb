package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_COMPANIONS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_NAMED_METERS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_COMPANIONS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_FREEDOM_FOR_NOISE_LEVEL;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.NOISE_LEVEL_COST;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.SHORTLIST_GAIN_DIVISOR;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.SHORTLIST_LOOK_AHEAD;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.SHORTLIST_SIZE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A quick, greedy pass over all meters that picks those worth a careful search. It also asks whether noise that is larger
 * everywhere explains the residuals better, so that a widespread disturbance does not accuse its few largest residuals.
 */
final class Shortlist {
    private final ResidualSpace space;
    private final double entryCost;
    private final double freedom;
    private final List<Double> pickedSquares = new ArrayList<>();

    /** Two lists for each pick: the meters that gained most then, and those whose residuals are most like the pick's. */
    private final List<int[]> companions = new ArrayList<>();

    private double bestCost = Double.POSITIVE_INFINITY;
    private int bestCount;
    private double noiseRatio = 1;

    /** Makes the shortlist of a space whose vectors each have {@code freedom} degrees of freedom. */
    Shortlist(ResidualSpace space, double freedom, double entryCost) {
        this.space = space;
        this.freedom = freedom;
        this.entryCost = entryCost;
        if (space.vectors().isEmpty()) {
            return;
        }
        double squares = space.vectors().stream()
                .flatMapToDouble(Arrays::stream)
                .map(u -> u * u)
                .sum();
        RemainingResiduals remaining = new RemainingResiduals(space);
        ratePicks(squares);
        while (pickedSquares.size() < Math.min(MAX_NAMED_METERS, bestCount + SHORTLIST_LOOK_AHEAD)) {
            int[] strongest = largest(remaining::gain);
            if (strongest.length == 0 || remaining.gain(strongest[0]) < entryCost / SHORTLIST_GAIN_DIVISOR) {
                break;
            }
            int pick = strongest[0];
            double[] covariances = remaining.covariances(pick);
            companions.add(strongest);
            companions.add(largest(other -> remaining.squaredCorrelation(pick, other, covariances[other])));
            pickedSquares.add(remaining.meanSquare(pick));
            remaining.add(pick, remaining.bestExtraVariance(pick));
            ratePicks(Math.max(0, squares - remaining.explainedSquares()));
        }
    }

    /** Finds the cost of the picks so far, with the rest as noise of the stated level and as noise of its best level. */
    private void ratePicks(double remainingSquares) {
        int vectors = space.vectors().size();
        double remainingFreedom = vectors * Math.max(0, freedom - pickedSquares.size());
        double bestRatio = remainingFreedom < 1 || freedom < MIN_FREEDOM_FOR_NOISE_LEVEL
                ? 1
                : Math.max(1, remainingSquares / remainingFreedom);
        for (double ratio : new double[] {1, bestRatio}) {
            // −ln L = ½ (d ln ρ + χ²/ρ) for the rest, and T/2 · (1 + ln q) for each pick over T vectors
            double cost = (remainingFreedom * Math.log(ratio) + remainingSquares / ratio) / 2
                    + (ratio > 1 ? NOISE_LEVEL_COST : 0);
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

    /** Returns the few meters with the largest positive values, the largest first. */
    private int[] largest(IntToDoubleFunction value) {
        return largest(value, space.size(), MAX_COMPANIONS);
    }

    /** Returns at most {@code count} of so many meters: those with the largest positive values, the largest first. */
    static int[] largest(IntToDoubleFunction value, int meters, int count) {
        int[] top = new int[count];
        double[] values = new double[count];
        int found = 0;
        for (int meter = 0; meter < meters; meter++) {
            double candidate = value.applyAsDouble(meter);
            if (candidate > values[count - 1]) {
                int place = count - 1;
                for (; place > 0 && candidate > values[place - 1]; place--) {
                    values[place] = values[place - 1];
                    top[place] = top[place - 1];
                }
                values[place] = candidate;
                top[place] = meter;
                found++;
            }
        }
        return Arrays.copyOf(top, Math.min(found, count));
    }

    /** Returns the picks and their companions. A meter may come more than once. */
    IntStream meters() {
        int each = Math.max(MIN_COMPANIONS, SHORTLIST_SIZE / Math.max(1, companions.size()));
        return companions.stream().flatMapToInt(list -> Arrays.stream(list).limit(each));
    }

    /** Returns the variance of the unexplained residuals over the stated one. It is exactly 1 unless it is plainly more. */
    double noiseRatio() {
        return noiseRatio;
    }
}
