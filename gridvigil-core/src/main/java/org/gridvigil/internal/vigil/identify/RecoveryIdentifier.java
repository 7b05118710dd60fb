package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.BRANCH_TIE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.ENTRY_MARGIN;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_SWEEPS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.RECOVERY_LEFT_SHARE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.RECOVERY_LEFT_SQUARES;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.internal.vigil.residual.EvidenceWindow;
import org.gridvigil.internal.vigil.residual.LearnedErrors;
import org.gridvigil.internal.vigil.residual.MeterTolerances;

/**
 * The hypothesis that a mismatch from the start has ended. It may have been an attack, whose end looks like a new attack
 * against the baseline that was learned from it. But then the readings fit the stated model again.
 */
public final class RecoveryIdentifier implements HypothesisKind {
    private final MeterTolerances tolerances;

    public RecoveryIdentifier(MeterTolerances tolerances) {
        this.tolerances = tolerances;
    }

    @Override
    public Optional<Hypothesis> propose(Inquiry inquiry, EvidenceWindow evidence) {
        LearnedErrors learned = evidence.learned();
        if (!(inquiry instanceof Inquiry.OfNetwork ofNetwork) || learned.biases().length == 0) {
            return Optional.empty();
        }
        MeanResiduals residuals = new MeanResiduals(evidence, ofNetwork.ignoredMeters(), tolerances);
        long first = Math.max(inquiry.onset(), evidence.residuals().oldest());
        double scale = residuals.scale(first);
        double[] mean = residuals.mean(first);

        double[] withoutAny = mean.clone();
        Vectors.addScaled(withoutAny, scale, residuals.column(Arrays.copyOf(learned.biases(), mean.length)));
        double[] withoutSome = mean.clone();
        List<Integer> recovered = restoreBestSet(learned, residuals, scale, withoutSome);

        boolean all = recovered.isEmpty()
                || Vectors.dot(withoutAny, withoutAny) < Vectors.dot(withoutSome, withoutSome) + BRANCH_TIE;
        double[] left = all ? withoutAny : withoutSome;
        double gain = (Vectors.dot(mean, mean) - Vectors.dot(left, left)) / 2;
        double worst = residuals.largestSize(left);
        // The noise alone gives χ² the sum of the redundancies.
        double ofNoise = IntStream.range(0, mean.length)
                .mapToDouble(residuals::redundancy)
                .sum();
        double excess = Vectors.dot(mean, mean) - ofNoise;
        boolean explainsMost = excess > ofNoise && Vectors.dot(left, left) - ofNoise < RECOVERY_LEFT_SQUARES * excess;
        boolean explains = gain > ENTRY_MARGIN
                && (explainsMost
                        || worst * worst / 2 < residuals.costOfMeter()
                        || worst < RECOVERY_LEFT_SHARE * residuals.largestSize(mean));
        return explains
                ? Optional.of(new Hypothesis.Recovery(all ? List.of() : recovered, gain / (scale * scale)))
                : Optional.empty();
    }

    /** Adds the biases of those gross meters back to the residuals that this improves, and returns those meters. */
    private static List<Integer> restoreBestSet(
            LearnedErrors learned, MeanResiduals residuals, double scale, double[] left) {
        Set<Integer> restored = new TreeSet<>();
        for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
            for (int meter : learned.gross()) {
                if (residuals.redundancy(meter) > 0) {
                    // Adding c · P_k to u changes χ² by 2 c u_k + c² P_kk.
                    double size = (restored.contains(meter) ? -1 : 1)
                            * scale
                            * learned.biases()[meter]
                            * residuals.root(meter);
                    double change = size * (2 * left[meter] + size * residuals.redundancy(meter));
                    if (change < (restored.contains(meter) ? 0 : -BRANCH_TIE)) {
                        Vectors.addScaled(left, size, residuals.column(meter));
                        if (!restored.remove(meter)) {
                            restored.add(meter);
                        }
                    }
                }
            }
        }
        return List.copyOf(restored);
    }
}
