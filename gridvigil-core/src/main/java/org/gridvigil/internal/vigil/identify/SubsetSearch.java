package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_BARRED_WITH_ABSENCES;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_MEMBERS_TO_BAR;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_NAMED_METERS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_SWEEPS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_ALTERNATIVE_CORRELATION;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_IMPROVEMENT;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.SAME_EVIDENCE_CORRELATION;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.TIE_MARGIN;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds the set of meters that best explains the residuals, where each member must gain more log-likelihood than its
 * entry cost. One bad meter spreads residuals over its neighbours, so the largest residual may be an innocent meter's.
 * Members are therefore taken out, swapped and barred in turn, until nothing improves.
 */
final class SubsetSearch {
    private static final int NONE = -1;

    private final ResidualSpace space;
    private final @Nullable IncompleteFrames frames;
    private final Map<Integer, Double> given;
    private final IntToDoubleFunction entryCost;

    /** Prepares a search in which the meters of {@code given} already have that extra variance. */
    SubsetSearch(ResidualSpace space, Map<Integer, Double> given, IntToDoubleFunction entryCost) {
        this(space, null, given, entryCost);
    }

    /** Prepares a search of frames in which readings are missing. */
    SubsetSearch(ResidualSpace space, IncompleteFrames frames, IntToDoubleFunction entryCost) {
        this(space, frames, Map.of(), entryCost);
    }

    private SubsetSearch(
            ResidualSpace space,
            @Nullable IncompleteFrames frames,
            Map<Integer, Double> given,
            IntToDoubleFunction entryCost) {
        this.space = space;
        this.frames = frames;
        this.given = given;
        this.entryCost = entryCost;
    }

    /** Returns the members, each with its extra variance. */
    Map<Integer, Double> run() {
        Map<Integer, Double> best = new LinkedHashMap<>();
        if (space.vectors().isEmpty()) {
            return best;
        }
        improve(best, NONE);
        if (best.size() > (frames == null ? MAX_MEMBERS_TO_BAR : MAX_BARRED_WITH_ABSENCES)) {
            return best;
        }
        // Two bad meters can look like one bad meter between them, and no single swap undoes that choice.
        for (int barred : List.copyOf(best.keySet())) {
            Map<Integer, Double> trial = new LinkedHashMap<>(best);
            if (trial.remove(barred) != null) {
                improve(trial, barred);
                improve(trial, NONE);
                best = netLogLikelihood(trial) > netLogLikelihood(best) + MIN_IMPROVEMENT ? trial : best;
            }
        }
        return best;
    }

    /** Returns the log-likelihood that some members gain over the given meters alone, less their entry costs. */
    double score(Map<Integer, Double> members) {
        return members.isEmpty() ? 0 : netLogLikelihood(members) - netLogLikelihood(Map.of());
    }

    private void improve(Map<Integer, Double> members, int barred) {
        for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
            Set<Integer> before = Set.copyOf(members.keySet());
            SubsetEvidence remaining = evidenceAfter(members, NONE);
            while (members.size() < MAX_NAMED_METERS) {
                int added = addBest(members, remaining, barred, NONE);
                if (added == NONE) {
                    break;
                }
                remaining.add(added, remaining.bestExtraVariance(added));
            }
            for (int member : List.copyOf(members.keySet())) {
                members.remove(member);
                addBest(members, evidenceAfter(members, NONE), barred, member);
            }
            if (members.keySet().equals(before)) {
                return;
            }
        }
    }

    /** Adds the meter that gains most over its cost, if any does, and returns it. A tie goes to the member just taken out. */
    private int addBest(Map<Integer, Double> members, SubsetEvidence remaining, int barred, int takenOut) {
        int best = NONE;
        double bestProfit = 0;
        for (int meter = 0; meter < space.size(); meter++) {
            double profit =
                    remaining.gain(meter) - entryCost.applyAsDouble(meter) + (meter == takenOut ? MIN_IMPROVEMENT : 0);
            if (profit > bestProfit && meter != barred && !members.containsKey(meter)) {
                best = meter;
                bestProfit = profit;
            }
        }
        if (best != NONE) {
            members.put(best, remaining.bestExtraVariance(best));
        }
        return best;
    }

    /** Returns what remains when all members but one have their extra variance. */
    RemainingResiduals remainingAfter(Map<Integer, Double> members, int leftOut) {
        RemainingResiduals remaining = new RemainingResiduals(space);
        for (Map<Integer, Double> part : List.of(given, members)) {
            part.forEach((meter, variance) -> {
                if (meter != leftOut) {
                    remaining.add(meter, variance);
                }
            });
        }
        return remaining;
    }

    private SubsetEvidence evidenceAfter(Map<Integer, Double> members, int leftOut) {
        return frames == null ? remainingAfter(members, leftOut) : frames.after(members, leftOut);
    }

    private double netLogLikelihood(Map<Integer, Double> members) {
        return evidenceAfter(members, NONE).logLikelihood()
                - members.keySet().stream()
                        .mapToDouble(entryCost::applyAsDouble)
                        .sum();
    }

    /** Returns the meters that could take a member's place, each with its whitened size over the member's. */
    Map<Integer, Double> alternatives(Map<Integer, Double> members, int member) {
        SubsetEvidence without = evidenceAfter(members, member);
        double[] covariances = without.covariances(member);
        Map<Integer, Double> alternatives = new LinkedHashMap<>();
        for (int meter = 0; meter < space.size(); meter++) {
            double correlation = without.squaredCorrelation(member, meter, covariances[meter]);
            boolean tied =
                    without.gain(meter) > without.gain(member) - TIE_MARGIN || correlation > SAME_EVIDENCE_CORRELATION;
            if (tied
                    && correlation > MIN_ALTERNATIVE_CORRELATION
                    && !members.containsKey(meter)
                    && !given.containsKey(meter)) {
                alternatives.put(meter, covariances[meter] / without.variance(meter));
            }
        }
        return alternatives;
    }
}
